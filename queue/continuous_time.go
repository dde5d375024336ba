package queue

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// maxDecades is how many powers of ten the tail of a time may fall.
const maxDecades = 1e17

// A TimeDistribution is the law of a wait or a delay X in continuous time. It has a
// density, but for an atom at its least value: a wait may be 0, and then a deterministic
// service makes the delay 1.
type TimeDistribution struct {
	mean, variance precise.Real
	least          int64        // the least value of X
	atom           precise.Real // P[X = least]
	// beyond returns P[X > least + t], for t ≥ 0.
	beyond func(t *big.Rat) Quantity
	// decay is a rate δ such that the far tail is about e^(−δ·t), or nil if it is not known.
	decay precise.Real
	// scale is the C of the approximation C·e^(−δ·t) to the tail at least + t, or nil.
	scale precise.Real
	// unsolved is set if only the mean is known, and says why.
	unsolved error
}

// Mean returns E[X].
func (d *TimeDistribution) Mean() Quantity { return exactly(d.mean) }

// Variance returns E[X²] − E[X]².
func (d *TimeDistribution) Variance() Quantity { return exactly(d.variance) }

// PMF returns P[X = t], which is 0 except at the atom.
func (d *TimeDistribution) PMF(t *big.Rat) (Quantity, error) {
	excess, err := d.excess(t)
	if err != nil {
		return Quantity{}, err
	}
	if excess.Sign() != 0 {
		return exactly(wholeNumber(0)), nil
	}
	return exactly(d.atom), nil
}

// Tail returns P[X > t], at any t where that is above 10^−10^17. In the M/D/c queue its
// approximation Pole is C·ζ^(−c·w) at a wait of w, where P[q ≥ n] ≈ C·ζ^−n.
func (d *TimeDistribution) Tail(t *big.Rat) (Quantity, error) {
	excess, err := d.excess(t)
	if err != nil {
		return Quantity{}, err
	}
	if excess.Sign() < 0 {
		return exactly(wholeNumber(1)), nil
	}
	return d.beyond(excess), nil
}

// excess returns t less the least value.
func (d *TimeDistribution) excess(t *big.Rat) (*big.Rat, error) {
	switch {
	case t == nil || t.Sign() < 0:
		return nil, invalid("at", "the time is negative or missing: give 0 or more")
	case d.unsolved != nil:
		return nil, d.unsolved
	}
	return new(big.Rat).Sub(t, big.NewRat(d.least, 1)), nil
}

// withinRange returns tail, but refuses it if e^(−decay·t) is too small for a ball.
func withinRange(tail, decay precise.Real, t *big.Rat) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		rate, err := decay(ctx, prec)
		if err == nil && precise.Float(maxDecades*math.Ln10, prec).Less(rate.MulRat(t)) {
			err = invalid("at", "the tail there is past the limit of 1e-%.0f: give a shorter time", maxDecades)
		}
		if err != nil {
			return precise.Unknown(), err
		}
		return tail(ctx, prec)
	}
}

// meanOnly returns a law of which only the mean is solved, given that of the wait.
func meanOnly(of Variable, meanWait precise.Real, model string) *TimeDistribution {
	unsolved := invalid("of", "the law of the %s is not supported for %s: ask for its mean, or give exponential service", of, model)
	d := &TimeDistribution{mean: meanWait, variance: refusing(unsolved), unsolved: unsolved}
	if of == Delay {
		d.mean, _ = DeterministicService().delayMoments(meanWait, nil)
	}
	return d
}
