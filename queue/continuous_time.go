package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
)

// maxServiceTurns limits the number of servers times the whole units of time
// that a tail looks ahead: it is a number of cells in the queue.
const maxServiceTurns int64 = fifo.MaxPoint / 10

// A TimeDistribution is the law of the wait or the delay X in an M/D/c queue.
// It has an atom where the wait is 0, and a density beyond.
type TimeDistribution struct {
	slotted *FIFO
	waiting *Distribution // of the number of cells in the queue
	pole    precise.Real
	offset  int64 // X less the wait
}

// Time returns the law of Wait or Delay, in units of one service.
func (c *Continuous) Time(of Variable) (*TimeDistribution, error) {
	if of != Wait && of != Delay {
		return nil, invalid("of", "%q is not a time: give wait or delay", of)
	}
	waiting, err := c.slotted.Distribution(Queue)
	if err != nil {
		return nil, err
	}
	pole, err := c.slotted.Pole()
	if err != nil {
		return nil, err
	}
	d := &TimeDistribution{slotted: c.slotted, waiting: waiting, pole: pole.Real}
	if of == Delay {
		d.offset = 1
	}
	return d, nil
}

// Mean returns E[X]. By Little's law the mean wait is E[q]/λ, for a queue q and
// arrivals at the rate λ.
func (d *TimeDistribution) Mean() Quantity {
	gap := new(big.Rat).Inv(d.slotted.arrivals.Mean())
	return exactly(mapped(d.waiting.Mean().Real, func(mean precise.Ball) precise.Ball { return mean.MulRat(gap).AddInt(d.offset) }))
}

// Variance returns E[X²] − E[X]². The queue that a cell leaves behind as it enters
// service is the arrivals during its wait, so the variance is (Var[q] − E[q])/λ².
func (d *TimeDistribution) Variance() Quantity {
	gap := new(big.Rat).Inv(d.slotted.arrivals.Mean())
	return exactly(combined(d.waiting.Variance().Real, d.waiting.Mean().Real, func(variance, mean precise.Ball) precise.Ball {
		return variance.Sub(mean).MulRat(gap).MulRat(gap)
	}))
}

// PMF returns P[X = t], which is 0 except at the atom.
func (d *TimeDistribution) PMF(t *big.Rat) (Quantity, error) {
	wait, err := d.waitAt(t)
	if err != nil {
		return Quantity{}, err
	}
	if wait.Sign() != 0 {
		return exactly(precise.Exactly(new(big.Rat))), nil
	}
	return exactly(mapped(d.waitTail(wait), func(tail precise.Ball) precise.Ball { return tail.Neg().AddInt(1) })), nil
}

// Tail returns P[X > t]. Its approximation Pole is C·ζ^(−c·w) at a wait of w,
// where P[q ≥ n] ≈ C·ζ^−n.
func (d *TimeDistribution) Tail(t *big.Rat) (Quantity, error) {
	wait, err := d.waitAt(t)
	if err != nil {
		return Quantity{}, err
	}
	if wait.Sign() < 0 {
		return exactly(precise.Exactly(big.NewRat(1, 1))), nil
	}
	if wait.Cmp(d.longestWait()) > 0 {
		return Quantity{}, invalid("at", "%s is past the limit of %d for the time multiplied by the servers: give less", briefRat(t), maxServiceTurns)
	}
	tail := exactly(d.waitTail(wait))
	if scale, ok := d.slotted.poleScale(d.pole); ok {
		tail = tail.with(Pole, combined(scale, d.decayRate(), func(scale, rate precise.Ball) precise.Ball {
			return scale.Mul(rate.MulRat(wait).Neg().Exp())
		}))
	}
	return tail, nil
}

func (d *TimeDistribution) waitAt(t *big.Rat) (*big.Rat, error) {
	if t == nil || t.Sign() < 0 {
		return nil, invalid("at", "the time is negative or missing: give 0 or more")
	}
	return new(big.Rat).Sub(t, big.NewRat(d.offset, 1)), nil
}

func (d *TimeDistribution) longestWait() *big.Rat {
	return big.NewRat(maxServiceTurns, int64(d.slotted.servers))
}

// decayRate returns c·log ζ.
func (d *TimeDistribution) decayRate() precise.Real {
	return mapped(d.pole, func(zeta precise.Ball) precise.Ball { return zeta.Log().MulInt(int64(d.slotted.servers)) })
}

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
