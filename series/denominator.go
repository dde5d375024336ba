package series

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A growth bounds the denominator of any product of coefficients ψⱼ, given the
// sum n of their indices. Its bases are coprime, and each ψⱼ has a denominator
// that divides ∏ base^⌊σj⌋. That of the product then divides ∏ base^⌊σn⌋.
//
// The bases need not be primes. They are found by GCDs alone, so large prime
// factors cost no more than small ones.
type growth []slope

// A slope is a base with its σ = count/index.
type slope struct {
	base         *big.Int
	count, index int64
}

// denominatorGrowth takes a ψ whose constant term is an integer.
func denominatorGrowth(ctx context.Context, psi fractions) (growth, error) {
	// The least common denominator of ψ₀ … ψⱼ is gains[1]···gains[j] = psi.den/common.
	gains, common := make([]*big.Int, psi.len()), psi.den
	var bases []*big.Int
	for j := 1; j < len(gains); j++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next := new(big.Int).GCD(nil, nil, common, psi.num[j])
		gains[j], common = new(big.Int).Quo(common, next), next
		bases = withFactorsOf(bases, gains[j])
	}
	g := make(growth, len(bases))
	for i, base := range bases {
		g[i] = slope{base, 0, 1}
		var count int64
		for j := 1; j < len(gains) && ctx.Err() == nil; j++ {
			var times int64
			gains[j], times = divideOut(gains[j], base)
			if count += times; count*g[i].index > g[i].count*int64(j) {
				g[i].count, g[i].index = count, int64(j)
			}
		}
	}
	return g, ctx.Err()
}

// withFactorsOf refines coprime bases above 1 until x, like each of the old
// bases, is a product of powers of the new ones.
func withFactorsOf(bases []*big.Int, x *big.Int) []*big.Int {
	for i := 0; i < len(bases) && x.BitLen() > 1; i++ {
		base := bases[i]
		x, _ = divideOut(x, base)
		if common := new(big.Int).GCD(nil, nil, x, base); common.BitLen() > 1 {
			// common is a proper divisor of base, so the product of all the numbers falls.
			bases = withFactorsOf(slices.Delete(bases, i, i+1), common)
			return withFactorsOf(withFactorsOf(bases, new(big.Int).Quo(base, common)), x)
		}
	}
	if x.BitLen() > 1 {
		bases = append(bases, x)
	}
	return bases
}

// divideOut returns x/base^times for the greatest power of base > 1 that divides x > 0.
func divideOut(x, base *big.Int) (rest *big.Int, times int64) {
	if x.Cmp(base) < 0 {
		return x, 0
	}
	quotient, remainder := new(big.Int).QuoRem(x, base, new(big.Int))
	if remainder.Sign() != 0 {
		return x, 0
	}
	rest, times = divideOut(quotient, new(big.Int).Mul(base, base))
	if last, _ := new(big.Int).QuoRem(rest, base, remainder); remainder.Sign() == 0 {
		return last, 2*times + 2
	}
	return rest, 2*times + 1
}

// bits estimates the length of the bound at n.
func (g growth) bits(n int) (bits float64) {
	for _, s := range g {
		bits += precise.BigInt(s.base, 64).Log2() * float64(s.power(n))
	}
	return bits
}

func (s slope) power(n int) int64 { return int64(n) * s.count / s.index }

// steps returns the bound at each i < n, divided by the one before.
func (g growth) steps(n int) []*big.Int {
	steps := make([]*big.Int, n)
	for i := range steps {
		steps[i] = big.NewInt(1)
		for _, s := range g {
			if times := s.power(i) - s.power(max(i-1, 0)); times > 0 {
				steps[i].Mul(steps[i], new(big.Int).Exp(s.base, big.NewInt(times), nil))
			}
		}
	}
	return steps
}
