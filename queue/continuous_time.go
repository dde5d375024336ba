package queue

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
)

// A TimeDistribution is the law of the wait or the delay X in an M/D/c queue.
// It has an atom where the wait is 0, and a density beyond.
type TimeDistribution struct {
	slotted *FIFO
	waiting *Distribution // of the number of cells in the queue
	pole    precise.Real
	offset  int64 // X less the wait

	farScales memo.Cache[uint, precise.Ball]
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

// Tail returns P[X > t], at any t where that is above 10^−10^17. Its approximation
// Pole is C·ζ^(−c·w) at a wait of w, where P[q ≥ n] ≈ C·ζ^−n.
func (d *TimeDistribution) Tail(t *big.Rat) (Quantity, error) {
	wait, err := d.waitAt(t)
	if err != nil {
		return Quantity{}, err
	}
	if wait.Sign() < 0 {
		return exactly(precise.Exactly(big.NewRat(1, 1))), nil
	}
	tail := exactly(d.waitTail(wait))
	if scale, ok := d.slotted.poleScale(d.pole); ok {
		tail = tail.with(Pole, combined(d.decay(wait), scale, precise.Ball.Mul))
	}
	return tail, nil
}

func (d *TimeDistribution) waitAt(t *big.Rat) (*big.Rat, error) {
	if t == nil || t.Sign() < 0 {
		return nil, invalid("at", "the time is negative or missing: give 0 or more")
	}
	return new(big.Rat).Sub(t, big.NewRat(d.offset, 1)), nil
}

// decayRate returns c·log ζ.
func (d *TimeDistribution) decayRate() precise.Real {
	return mapped(d.pole, func(zeta precise.Ball) precise.Ball { return zeta.Log().MulInt(int64(d.slotted.servers)) })
}
