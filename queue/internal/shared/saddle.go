package shared

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/pgf"
)

// A saddle is an x below the least pole, and the generating function G there.
type saddle struct{ x, value precise.Ball }

// rate estimates log₂ x.
func (s saddle) rate() float64 { return s.x.Log().Float64() / math.Ln2 }

// logBound estimates log₂ of G(x)/xⁿ.
func (s saddle) logBound(n int) float64 { return s.value.Log2() - float64(n)*s.rate() }

// saddle returns, to a few digits, the x at which G(x)/xⁿ is least: among all x > 0,
// which bounds the mass at n, or with tail among x ≥ 1, which bounds all from n on.
func (s *Sum) saddle(ctx context.Context, n int, tail bool) (saddle, error) {
	side := s.Moments().Mean.Cmp(big.NewRat(int64(n), 1))
	if side == 0 || side > 0 && tail {
		return saddle{precise.Int(1, boundBits), precise.Int(1, boundBits)}, nil
	}
	return s.saddles.Get(ctx, n, func() (at saddle, err error) {
		g := func(x precise.Ball) pgf.Product { return s.product(ctx, x) }
		at.value, err = precise.Real(func(ctx context.Context, prec uint) (precise.Ball, error) {
			pole, err := Pole(s.groups)(ctx, prec)
			if err == nil && side < 0 {
				at.x, err = pgf.SaddleAbove(ctx, g, pole, n, prec)
			} else if err == nil {
				at.x, err = pgf.SaddleBelow(ctx, g, n, prec)
			}
			return g(at.x).Value(), err
		}).Refine(ctx, 15, func(value precise.Ball) bool { return min(value.Accuracy(), at.x.Accuracy()) > 2*roundingBits })
		return at, err
	})
}
