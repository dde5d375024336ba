package fifo

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// Chernoff returns Van Mieghem's bound (12) on P[v > n]: the least G(x)/x^(n+1) over
// 1 ≤ x < ζ, where G generates v. For the wait, v and n are those of [Queue.waitEvent].
//
// The logarithm ψ of that ratio is convex in t = log x. So at any t in an interval
// that holds the minimum, the minimum is below ψ(t) by at most |ψ′(t)| times its length.
func (q *Queue) Chernoff(ctx context.Context, v Variable, n int64, prec uint) (precise.Ball, error) {
	if n < 0 {
		return precise.Int(1, prec), nil
	}
	x, _ := q.contents(v)
	if v == Wait {
		x.ahead = true
		x.slots, n = q.waitEvent(n)
	}
	work := prec + powerBits
	mean, _, err := q.walk.closedMoments(ctx, work)
	if err != nil {
		return mean, err
	}
	numerator, err := q.walk.numerator(ctx, work)
	if err != nil {
		return mean, err
	}
	pole, err := q.Pole(ctx, work)
	if err != nil {
		return pole, err
	}
	work += q.walk.guard
	u := q.arrivals.TaylorAtOne(3)
	if mean = mean.MulInt(q.step).Add(precise.Rat(u[1], work).MulInt(x.slots)); x.ahead {
		mean = mean.Add(precise.Rat(new(big.Rat).Quo(u[2], u[1]), work))
	}

	end := pole.Log().Upper().WithPrec(work)
	lo, hi := precise.Int(0, work), end
	t, value, slope := lo, precise.Int(1, work), mean.AddInt(-n-1)
	if slope.Positive() {
		return value, nil
	}
	var lastT, lastFlat, earlierMove precise.Ball
	lastMove := end.Ldexp(1)
	for range 4 * work {
		if slope.ContainsZero() || slope.Mul(hi.Sub(lo)).Log2() < -float64(prec) || ctx.Err() != nil {
			break
		}
		// Secant steps are taken while they stay inside and shrink quickly. They seek
		// the zero of ψ′ with its pole at the end multiplied away.
		flat := slope.Mul(end.Sub(t)).Mid()
		move := flat.Mul(lastT.Sub(t)).Quo(flat.Sub(lastFlat))
		next := t.Add(move).Mid()
		if !lo.Less(next) || !next.Less(hi) || !move.Abs().Ldexp(1).Less(earlierMove.Abs()) {
			next = lo.Add(hi).Ldexp(-1).Mid()
		}
		z := next.Exp()
		g, rate := q.tilted(numerator, x, z)
		if !g.IsFinite() || !rate.IsFinite() || !z.Less(pole) {
			break
		}
		lastT, lastFlat, earlierMove, lastMove = t, flat, lastMove, next.Sub(t)
		t, value, slope = next, g.Quo(z.PowInt(n+1)), rate.AddInt(-n-1)
		if slope.Positive() {
			hi = t
		} else if slope.Negative() {
			lo = t
		}
	}
	return value.Widen(value.Mul(slope).Mul(hi.Sub(lo))), ctx.Err()
}

// tilted returns G(z) for the waiting cells plus x, and z·G′(z)/G(z).
func (q *Queue) tilted(numerator law.Polynomial, x extra, z precise.Ball) (value, rate precise.Ball) {
	w, y := q.walk, z.PowInt(q.step)
	b, slope := w.b.PGF(y)
	lower := y.PowInt(w.c - 1)
	gap := lower.Mul(y).Sub(b)
	top, topSlope := numerator.RealAt(y)
	value = y.AddInt(-1).Mul(top).Quo(gap)
	rate = y.AddInt(-1).Inv().Add(topSlope.Quo(top)).Sub(lower.MulInt(w.c).Sub(slope).Quo(gap))
	a, slope := q.arrivals.PGF(z)
	rate = rate.Mul(y).MulInt(q.step).Add(slope.Mul(z).Quo(a).MulInt(x.slots))
	if x.ahead {
		rate = rate.Add(slope.Quo(a.AddInt(-1)).Sub(z.AddInt(-1).Inv()).Mul(z))
	}
	return value.Mul(extraPGF(x, z, a, precise.Rat(q.arrivals.Mean(), z.Prec()))), rate
}
