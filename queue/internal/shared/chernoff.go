package shared

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/plain"
)

// Chernoff returns the bound (12) on P[X > n]: the least value of Q(x)/xⁿ⁺¹ for x ≥ 1.
// Some link must have a pole.
func (s *Sum) Chernoff(ctx context.Context, n int, prec uint) (precise.Ball, error) {
	if s.Moments().Mean.Cmp(big.NewRat(int64(n+1), 1)) >= 0 {
		return precise.Int(1, prec), nil
	}
	// The search takes two evaluations at full precision, each an exponential for every group.
	if err := plain.CheckWork(float64(len(s.groups))*float64(prec)/16, prec, 0); err != nil {
		return precise.Unknown(), err
	}
	pole, err := Pole(s.groups)(ctx, prec)
	if err != nil {
		return pole, err
	}
	// The minimum is where the mean of the law tilted by x is n + 1. That mean rises
	// without bound toward the pole.
	excess := func(x precise.Ball) (value, slope precise.Ball) {
		_, first, second := s.logDerivatives(ctx, x)
		return x.Mul(first).AddInt(-int64(n + 1)), first.Add(x.Mul(second))
	}
	hi := pole.Lower().Sub(pole.AddInt(-1).Lower().QuoInt(int64(n + 2))).Mid()
	for value, _ := excess(hi); !value.Positive(); value, _ = excess(hi) {
		if !value.IsFinite() {
			return value, ctx.Err()
		}
		hi = hi.Add(pole.Mid()).Ldexp(-1).Upper().WithPrec(prec).Mid()
		if !hi.Less(pole) {
			return precise.Unknown(), nil
		}
	}
	x, err := precise.BracketRoot(ctx, excess, precise.Int(1, prec), hi, prec)
	if err != nil {
		return x, err
	}
	value, _, _ := s.logDerivatives(ctx, x)
	return value.Quo(x.PowInt(int64(n + 1))), ctx.Err()
}

// logDerivatives returns Q(x) and the first two derivatives of log Q, for x between 1
// and the pole. They are unknown once ctx has ended.
func (s *Sum) logDerivatives(ctx context.Context, x precise.Ball) (value, first, second precise.Ball) {
	value = precise.Int(1, x.Prec())
	// include multiplies Q by a power of the function with the Taylor coefficients f.
	include := func(power int, f ...precise.Ball) {
		slope := f[1].Quo(f[0])
		value = value.Mul(f[0].PowInt(int64(power)))
		first = first.Add(slope.MulInt(int64(power)))
		second = second.Add(f[2].Ldexp(1).Quo(f[0]).Sub(slope.Sqr()).MulInt(int64(power)))
	}
	include(countLinks(s.groups), x.AddInt(-1), precise.Int(1, 0), precise.Ball{})
	for _, g := range s.groups {
		if ctx.Err() != nil {
			return precise.Unknown(), precise.Unknown(), precise.Unknown()
		}
		a := g.Law.Taylor(x, 3)
		value = value.Mul(precise.Rat(plain.Idle(g.Law), x.Prec()).PowInt(int64(g.Count)))
		if include(-g.Count, x.Sub(a[0]), a[1].Neg().AddInt(1), a[2].Neg()); s.system {
			include(g.Count, a...)
		}
	}
	return value, first, second
}
