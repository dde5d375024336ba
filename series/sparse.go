package series

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/rational"
)

// The two cases here take a few short operations for each coefficient, which no
// general method can match.

// ofMonomial returns Σ wₖ·uᵏ for a u with one term, where w₀ = 1 and wₖ = wₖ₋₁·ratio(k).
func ofMonomial(ctx context.Context, u rationals, ratio func(k int64) *big.Rat) (Exact, error) {
	degree, _ := support(u)
	y := slices.Repeat([]*big.Rat{ratZero}, u.len())
	y[0] = big.NewRat(1, 1)
	for n := degree; n < len(y); n += degree {
		y[n] = rational.Product(y[n-degree], rational.Product(u.coeffs[degree], ratio(int64(n/degree))))
		if err := cmp.Or(ctx.Err(), checkSize(ctx, len(y), max(y[n].Num().BitLen(), y[n].Denom().BitLen()))); err != nil {
			return Exact{}, err
		}
	}
	return Exact{newRationals(y)}, nil
}

// suitsQuoSparse reports whether f/(1 + u) is a recurrence on integers with few
// terms. Up to 2√n terms count as few, which admits theta functions and Euler's
// pentagonal series. A long denominator in f would cost a GCD for each term.
func suitsQuoSparse(f Exact, u rationals) bool {
	count := int64(terms(u))
	if count*count > 4*int64(u.len()) || !rational.IsOne(u.graded().den) {
		return false
	}
	v, ok := f.v.(rationals)
	return !ok || v.graded().den.BitLen() < longDenominator
}

// quoSparse returns f/(1 + u) for a u with integer coefficients.
func quoSparse(ctx context.Context, f fractions, u rationals) (Exact, error) {
	var indices []int
	for j := range u.coeffs {
		if !u.isZero(j) {
			indices = append(indices, j)
		}
	}
	y, longest := slices.Clone(f.num), 0
	var term big.Int
	for n := indices[0]; n < len(y); n++ {
		y[n] = new(big.Int).Set(y[n])
		for _, j := range indices {
			if j > n {
				break
			}
			y[n].Sub(y[n], term.Mul(u.coeffs[j].Num(), y[n-j]))
		}
		if err := ctx.Err(); err != nil {
			return Exact{}, err
		}
		if y[n].BitLen() > longest {
			longest = y[n].BitLen()
			if err := checkSize(ctx, len(y), longest); err != nil {
				return Exact{}, err
			}
		}
	}
	// Multiplying by 1 + u gives f back, so y has no factor in common with f.den either.
	return Exact{fractions{y, f.den}}, nil
}
