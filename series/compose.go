package series

import (
	"context"
	"fmt"
	"math"
	"math/big"
)

// Compose returns f(g(x)). The constant term of g must be exactly zero.
//
// It is Brent and Kung's method: f is cut into blocks of m ≈ √n terms, each
// block is a linear combination of g⁰ … gᵐ⁻¹, and Horner's rule in gᵐ joins them.
func (f Series[T]) Compose(ctx context.Context, g Series[T]) (Series[T], error) {
	if g.Len() > 0 && g.Valuation() == 0 {
		return Series[T]{}, fmt.Errorf("%w: the inner series of a composition must have the constant term 0", ErrUndefined)
	}
	n := min(f.Len(), g.Len())
	f, g = f.Truncate(n), g.Truncate(n)
	_, count := support(f.vector())
	if count == 0 {
		return f, nil
	}
	c, m := chain[T]{ctx: ctx}, int(math.Sqrt(float64(count)/3))+1
	powers := c.powers(g, m)
	giant := powers[m].Shift(-m) // (g/x)ᵐ
	var sum Series[T]
	for start := (count - 1) / m * m; start >= 0 && c.err == nil; start -= m {
		// This block is later multiplied by g^start, so n-start terms will do.
		parts := append(powers[:m:m], c.mul(sum, giant).window(-m, n-start))
		sum = combine(append(f.window(start, m).Coeffs(), g.field().Int(1)), parts...)
	}
	return c.result(sum)
}

// Euler returns Euler's transform of f with parameter q: the same function,
// expanded in t = x/(1+qx). That is f(t/(1−qt)), whose coefficient of tⁿ⁺¹ is the
// sum over k of C(n,k)·qⁿ⁻ᵏ·fₖ₊₁ (Van Mieghem, equation 32). The classical
// transform has q = 1.
func (f Series[T]) Euler(ctx context.Context, q *big.Rat) (Series[T], error) {
	if q == nil {
		return Series[T]{}, errNil
	}
	if f.Len() <= 1 {
		return f, nil
	}
	// Divided by n!, the sum is a product with exp(qx).
	c, k, n := chain[T]{ctx: ctx}, f.field(), f.Len()-1
	growth := c.exp(Polynomial([]T{k.Int(0), k.Rat(q)}, n))
	if c.err != nil {
		return Series[T]{}, c.err
	}
	factorials := []*big.Rat{big.NewRat(1, 1)}
	for i := 1; i < n; i++ {
		factorials = append(factorials, new(big.Rat).Mul(factorials[i-1], big.NewRat(int64(i), 1)))
	}
	scaled := f.Shift(-1).weigh(func(i int64) *big.Rat { return new(big.Rat).Inv(factorials[i]) })
	sums := c.mul(scaled, growth).weigh(func(i int64) *big.Rat { return factorials[i] })
	return c.result(sums.Shift(1).AddConst(f.Coeff(0)))
}
