package mdc

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
)

// A Wait is the law of the wait in one queue below load 1.
type Wait struct {
	Rate    *big.Rat     // λ
	Servers int64        // c
	Pole    precise.Real // ζ
	// QueueTail returns P[q > n], for n from 0 to MaxPoint.
	QueueTail func(ctx context.Context, n int64, prec uint) (precise.Ball, error)
	MaxPoint  int64

	farScales memo.Cache[uint, precise.Ball]
}

// Tail returns P[wait > t] for t ≥ 0.
func (w *Wait) Tail(ctx context.Context, t *big.Rat, prec uint) (precise.Ball, error) {
	far := w.MaxPoint / w.Servers
	if t.Cmp(big.NewRat(far, 1)) < 0 {
		return w.nearTail(ctx, t, prec, prec)
	}
	decay, err := w.Decay(ctx, t, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	scale, err := w.farScales.Get(ctx, prec, func() (precise.Ball, error) { return w.farScale(ctx, far, prec, prec) })
	return decay.Mul(scale), err
}

// DecayRate returns c·log ζ.
func (w *Wait) DecayRate(ctx context.Context, prec uint) (precise.Ball, error) {
	zeta, err := w.Pole(ctx, prec)
	return zeta.WithPrec(max(prec, zeta.Prec())).Log().MulInt(w.Servers), err
}

// Decay returns ζ^(−c·t).
func (w *Wait) Decay(ctx context.Context, t *big.Rat, prec uint) (precise.Ball, error) {
	const exponentBits = 60 // what an exponential within the range of a ball may lose
	rate, err := w.DecayRate(ctx, prec+exponentBits)
	return rate.MulRat(t).Neg().Exp(), err
}

// nearTail sums P[j]·P[q ≥ k·c − j] until the rest is below 2^−cut of the sum.
func (w *Wait) nearTail(ctx context.Context, t *big.Rat, prec, cut uint) (precise.Ball, error) {
	zeta, err := w.Pole(ctx, prec)
	if err != nil || !zeta.Positive() {
		return precise.Unknown(), err
	}
	k := new(big.Int).Quo(t.Num(), t.Denom()).Int64() + 1
	turns := k * w.Servers
	since := new(big.Rat).Sub(big.NewRat(k, 1), t)
	mu := precise.Rat(since.Mul(since, w.Rate), prec+32)
	// P[q ≥ n] is at most ζ^−n, and at most 1. So term j is at most P[j]·ceiling,
	// where ceiling grows from term to term by a factor of at most growth.
	var sum precise.Ball
	mass, ceiling, growth := mu.Neg().Exp(), zeta.PowInt(-turns), zeta
	for j := int64(0); ctx.Err() == nil; j++ {
		if j == turns {
			ceiling, growth = precise.Int(1, prec), precise.Int(1, prec)
		}
		// From j on, these bounds fall at least by the ratio μ·growth/(j+1).
		if gap := mu.Mul(growth).QuoInt(-j - 1).AddInt(1); gap.Positive() {
			if rest := mass.Mul(ceiling).Quo(gap); rest.Log2() < sum.Log2()-float64(cut) || !rest.IsFinite() {
				return sum.Widen(rest), nil
			}
		}
		blocked, err := w.queueAtLeast(ctx, turns-j, prec)
		if err != nil || !blocked.Positive() {
			return precise.Unknown(), err
		}
		sum = sum.Add(mass.Mul(blocked))
		mass, ceiling = mass.Mul(mu).QuoInt(j+1), ceiling.Mul(growth)
	}
	return precise.Unknown(), ctx.Err()
}

// queueAtLeast returns P[q ≥ n].
func (w *Wait) queueAtLeast(ctx context.Context, n int64, prec uint) (precise.Ball, error) {
	if n <= 0 {
		return precise.Int(1, prec), nil
	}
	return w.QueueTail(ctx, n-1, prec)
}

// farScale encloses G(t) for k−1 ≤ t < k, and so for all t ≥ k−1.
//
// There the sum for near times makes G(t) the mean of g(k·c − j), where
// g(n) = ζ^n·P[q ≥ n] and j is a Poisson number with a mean of at most λ·ζ. So G lies in
// the hull of the first few g, but for the chance of the other j: by Kingman's bound
// every g is between 0 and 1. The hull ends where that chance is below 2^−cut of it.
func (w *Wait) farScale(ctx context.Context, k int64, prec, cut uint) (precise.Ball, error) {
	zeta, err := w.Pole(ctx, prec+64) // a power loses the bits of its exponent
	if err != nil || !zeta.Positive() {
		return precise.Unknown(), err
	}
	turns, mean := k*w.Servers, zeta.MulRat(w.Rate)
	var hull precise.Ball
	mass, power := mean.Neg().Exp(), zeta.PowInt(turns)
	for j := int64(0); ctx.Err() == nil; j++ {
		blocked, err := w.queueAtLeast(ctx, turns-j, prec)
		g := blocked.Mul(power)
		if err != nil || !g.Positive() {
			return precise.Unknown(), err
		}
		if j == 0 {
			hull = g
		}
		hull, mass, power = hull.Union(g), mass.Mul(mean).QuoInt(j+1), power.Quo(zeta)
		// The masses from j+1 on fall at least by the ratio mean/(j+2).
		if gap := mean.QuoInt(-j - 2).AddInt(1); gap.Positive() {
			if rest := mass.Quo(gap); rest.Log2() < hull.Log2()-float64(cut) || !rest.IsFinite() {
				return hull.Widen(rest), nil
			}
		}
	}
	return precise.Unknown(), ctx.Err()
}
