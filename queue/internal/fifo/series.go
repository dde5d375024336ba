package fifo

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/series"
)

// A PoleSeries approximates ζ by 1 + scale·Σ coefficient_n·x^n. The equation numbers are Van Mieghem's.
type PoleSeries struct {
	scale, x     *big.Rat
	coefficients func(ctx context.Context, terms int) ([]*big.Rat, error)
	known        memo.Cache[int, []*big.Rat]
}

// Sum returns the approximation by the given number of terms.
func (s *PoleSeries) Sum(terms int) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		list, err := s.known.Get(ctx, terms, func() ([]*big.Rat, error) { return s.coefficients(ctx, terms) })
		var sum precise.Ball
		for _, c := range slices.Backward(list) {
			sum = sum.MulRat(s.x).Add(precise.Rat(c, prec))
		}
		return sum.MulRat(s.scale).AddInt(1), err
	}
}

// idleShare returns 1 − ρ and (1 − ρ)/ρ.
func idleShare(load *big.Rat) (idle, odds *big.Rat) {
	idle = new(big.Rat).Sub(big.NewRat(1, 1), load)
	odds = new(big.Rat).Inv(load)
	return idle, odds.Sub(odds, big.NewRat(1, 1))
}

// PoissonLagrange returns (37) for Poisson arrivals: 1 + (x/ρ)·Σ b_(n+1)·(−x)^n with x = 1/ρ − 1.
func PoissonLagrange(load *big.Rat) *PoleSeries {
	_, x := idleShare(load)
	return &PoleSeries{scale: new(big.Rat).Quo(x, load), x: new(big.Rat).Neg(x), coefficients: func(ctx context.Context, terms int) ([]*big.Rat, error) {
		b, err := charcoef.B(ctx, terms)
		return b[min(1, len(b)):], err
	}}
}

// PoissonEuler returns (38) for Poisson arrivals: 1 + 2x·Σ c_n·(1 − ρ)^n with x = 1/ρ − 1.
func PoissonEuler(load *big.Rat) *PoleSeries {
	idle, x := idleShare(load)
	return &PoleSeries{scale: x.Add(x, x), x: idle, coefficients: func(ctx context.Context, terms int) ([]*big.Rat, error) {
		return charcoef.C(ctx, terms-1)
	}}
}

// Lagrange returns (25) for one server, given the arrivals in one service time: 1 + (1 − ρ)·Σ g_(n+1)·(1 − ρ)^n.
func Lagrange(b law.Law) *PoleSeries {
	idle := new(big.Rat).Sub(big.NewRat(1, 1), b.Mean())
	return &PoleSeries{scale: idle, x: idle, coefficients: func(ctx context.Context, terms int) ([]*big.Rat, error) {
		g, err := charcoef.G(ctx, series.New(b.TaylorAtOne(terms+2)))
		if err != nil {
			return nil, err
		}
		return g.Coeffs()[1:], nil
	}}
}
