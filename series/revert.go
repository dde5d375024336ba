package series

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/parallel"
)

// Revert returns the series g with f(g(x)) = x. The constant term of f must be
// exactly zero, and the coefficient of x must not be.
//
// With φ = f/x, Lagrange's formula is n·gₙ = [xⁿ⁻¹] φ⁻ⁿ. As in Johansson's "A fast
// algorithm for reversion of power series", the n-th power is split into one of
// about √n small powers and one of about √n large ones, and only one
// coefficient of their product is formed.
func (f Series[T]) Revert(ctx context.Context) (Series[T], error) {
	switch v := f.Valuation(); {
	case v == 0 && f.Len() > 0:
		return Series[T]{}, fmt.Errorf("%w: reversion needs the constant term 0; subtract it first", ErrUndefined)
	case f.Len() <= 1:
		return f, nil
	case v > 1:
		return Series[T]{}, fmt.Errorf("%w: reversion needs a coefficient of x other than 0", ErrUndefined)
	}
	phi := f.Shift(-1)
	if exact, ok := any(phi).(Exact); ok && phi.Len() >= modularLength {
		g, err := revertModular(ctx, exact)
		return any(g).(Series[T]), err
	}
	return lagrange(ctx, phi)
}

// lagrange reverts xφ in the arithmetic of T.
func lagrange[T Number](ctx context.Context, phi Series[T]) (Series[T], error) {
	c, k := chain[T]{ctx: ctx}, phi.field()
	m := int(math.Sqrt(float64(phi.Len())))
	small := c.powers(c.inv(phi), m)
	large := small[0].forSums() // φ⁻ᵗ
	g := window(nil, 0, phi.Len()+1, k.Int(0))
	for t := 0; t < phi.Len() && c.err == nil; t += m {
		c.err = parallel.For(ctx, min(m, phi.Len()-t), func(i int) {
			n := t + i + 1
			g[n] = k.MulRat(large.v.productAt(small[i+1].v, n-1), big.NewRat(1, int64(n)))
		})
		if t+m < phi.Len() {
			large = c.mul(large, small[m])
		}
	}
	return c.result(New(g))
}
