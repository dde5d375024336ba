package queue

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
)

// maxDecades is how many powers of ten the tail of a time may fall.
const maxDecades = 1e17

// waitTail returns P[wait > t] for t ≥ 0.
//
// Let k = ⌊t⌋ + 1 and look back k − t from a cell's arrival. Ahead of it are the
// q cells that were waiting then and the j that came since, a Poisson number
// with mean μ = λ·(k − t). It waits longer than t if these take all the k·c turns
// at the servers up to that time. So the tail is Σ P[j]·P[q ≥ k·c − j], in which
// nothing cancels.
func (d *TimeDistribution) waitTail(t *big.Rat) precise.Real {
	if t.Sign() == 0 && d.slotted.servers == 1 {
		// The server is busy with this chance. A quantile at the edge of the atom needs it exactly.
		return precise.Exactly(d.slotted.Load())
	}
	if far := fifo.MaxPoint / int64(d.slotted.servers); t.Cmp(big.NewRat(far, 1)) >= 0 {
		return combined(d.decay(t), d.farScale(far), precise.Ball.Mul)
	}
	k := new(big.Int).Quo(t.Num(), t.Denom()).Int64() + 1
	turns := k * int64(d.slotted.servers)
	since := new(big.Rat).Sub(big.NewRat(k, 1), t)
	since.Mul(since, d.slotted.arrivals.Mean())
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		zeta, err := d.pole(ctx, prec)
		if err != nil || !zeta.Positive() {
			return precise.Unknown(), err
		}
		// Kingman's bound is P[q ≥ n] ≤ ζ^−n, for every n, and where n ≤ 0 so is 1.
		// Thus term j is at most P[j]·ceiling, and ceiling grows by growth a term.
		mu := precise.Rat(since, prec+32)
		var sum precise.Ball
		mass, ceiling, growth := mu.Neg().Exp(), zeta.PowInt(-turns), zeta
		for j := int64(0); ctx.Err() == nil; j++ {
			if j == turns {
				ceiling, growth = precise.Int(1, prec), precise.Int(1, prec)
			}
			// From j on, these bounds fall at least by the ratio μ·growth/(j+1).
			if gap := mu.Mul(growth).QuoInt(-j - 1).AddInt(1); gap.Positive() {
				if rest := mass.Mul(ceiling).Quo(gap); rest.Log2() < sum.Log2()-float64(prec) || !rest.IsFinite() {
					return sum.Widen(rest), nil
				}
			}
			blocked, err := d.queueAtLeast(ctx, turns-j, prec)
			if err != nil || !blocked.Positive() {
				return precise.Unknown(), err
			}
			sum = sum.Add(mass.Mul(blocked))
			mass, ceiling = mass.Mul(mu).QuoInt(j+1), ceiling.Mul(growth)
		}
		return precise.Unknown(), ctx.Err()
	}
}

// queueAtLeast returns P[q ≥ n].
func (d *TimeDistribution) queueAtLeast(ctx context.Context, n int64, prec uint) (precise.Ball, error) {
	if n <= 0 {
		return precise.Int(1, prec), nil
	}
	tail, err := d.waiting.Tail(n - 1)
	if err != nil {
		return precise.Unknown(), err
	}
	return tail.Real(ctx, prec)
}

// decay returns ζ^(−c·t).
func (d *TimeDistribution) decay(t *big.Rat) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		const exponentBits = 60 // what an exponential within the limit may lose
		rate, err := d.decayRate()(ctx, prec+exponentBits)
		exponent := rate.MulRat(t)
		if err == nil && precise.Float(maxDecades*math.Ln10, prec).Less(exponent) {
			return precise.Unknown(), invalid("at", "the tail there is past the limit of 1e-%.0f: give a shorter time", maxDecades)
		}
		return exponent.Neg().Exp(), err
	}
}

// farScale encloses G(t) = ζ^(c·t)·P[wait > t] for all t ≥ k−1 at once.
//
// A cell follows the one c places ahead of it at a server. So the wait is the maximum
// of a random walk whose steps are at most 1. Its first rise above 0 is some h ≤ 1, and
// the chances of h times ζ^(c·h) sum to 1. So from t = 1 on, G(t) is a weighted
// average of the G(t − h). It is enough to enclose G from k−1 to k.
//
// There the sum of [TimeDistribution.waitTail] makes G(t) the mean of g(k·c − j), where
// g(n) = ζ^n·P[q ≥ n] and j is a Poisson number with a mean of at most λ·ζ. By Kingman's
// bound g is between 0 and 1, so all j beyond some point add at most their chance.
func (d *TimeDistribution) farScale(k int64) precise.Real {
	turns := k * int64(d.slotted.servers)
	enclose := func(ctx context.Context, prec uint) (precise.Ball, error) {
		zeta, err := d.pole(ctx, prec+64) // a power loses the bits of its exponent
		if err != nil || !zeta.Positive() {
			return precise.Unknown(), err
		}
		mean := zeta.MulRat(d.slotted.arrivals.Mean())
		var hull precise.Ball
		mass, power := mean.Neg().Exp(), zeta.PowInt(turns)
		for j := int64(0); ctx.Err() == nil; j++ {
			blocked, err := d.queueAtLeast(ctx, turns-j, prec)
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
				if rest := mass.Quo(gap); rest.Log2() < hull.Log2()-float64(prec) || !rest.IsFinite() {
					return hull.Widen(rest), nil
				}
			}
		}
		return precise.Unknown(), ctx.Err()
	}
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		return d.farScales.Get(ctx, prec, func() (precise.Ball, error) { return enclose(ctx, prec) })
	}
}
