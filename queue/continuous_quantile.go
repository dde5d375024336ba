package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// Quantile returns the least t with P[X > t] ≤ prob, for a prob between 0 and 1.
// Its approximation Pole inverts that of [TimeDistribution.Tail].
func (d *TimeDistribution) Quantile(prob precise.Real) Quantity {
	if d.unsolved != nil {
		return exactly(refusing(d.unsolved))
	}
	checked := precise.Real(func(ctx context.Context, prec uint) (precise.Ball, error) {
		if prob == nil {
			return precise.Unknown(), invalid("prob", "the probability is missing: give one above 0 and below 1")
		}
		p, err := prob(ctx, prec)
		if err == nil && (p.IsZero() || p.Negative() || p.AddInt(-1).IsZero() || p.AddInt(-1).Positive()) {
			err = invalid("prob", "a time has no such quantile: give a probability above 0 and below 1")
		}
		return p, err
	})
	shifted := func(excess precise.Ball) precise.Ball { return excess.AddInt(d.least) }
	quantile := exactly(mapped(d.excessQuantile(checked), shifted))
	if d.scale != nil {
		excess := d.timeToFall(combined(checked, d.scale, precise.Ball.Quo))
		quantile = quantile.with(Pole, mapped(mapped(excess, positivePart), shifted))
	}
	return quantile
}

// timeToFall returns the t at which e^(−δ·t) equals ratio.
func (d *TimeDistribution) timeToFall(ratio precise.Real) precise.Real {
	return combined(ratio, d.decay, func(ratio, rate precise.Ball) precise.Ball { return ratio.Log().Quo(rate).Neg() })
}

// positivePart returns max(x, 0).
func positivePart(x precise.Ball) precise.Ball {
	if x.Negative() {
		return precise.Ball{}
	}
	return x // a ball that is not negative holds 0 if it holds a negative number
}

// excessQuantile returns the quantile less the least value.
func (d *TimeDistribution) excessQuantile(prob precise.Real) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		if _, err := prob(ctx, prec); err != nil {
			return precise.Unknown(), err
		}
		order, err := d.beyond(new(big.Rat)).Cmp(ctx, prob)
		if err != nil || order <= 0 {
			return precise.Ball{}, err
		}
		start, err := d.quantileCeiling(ctx, prob)
		if err != nil {
			return precise.Unknown(), err
		}
		// The tail at start/x rises with x, as a loss ratio does with the load.
		// The target is met at x = 1, so the tail there may stand for all below.
		x, err := MaxLoad(func(x *big.Rat) (precise.Real, error) {
			if x.Cmp(big.NewRat(1, 1)) < 0 {
				return d.beyond(start).Real, nil
			}
			return d.beyond(new(big.Rat).Quo(start, x)).Real, nil
		}, nil, prob)(ctx, prec)
		return x.Inv().MulRat(start), err
	}
}

// quantileCeiling returns a time that is at least the quantile, which must be
// positive, and less than 2^32 times it. That is within the reach of [MaxLoad].
func (d *TimeDistribution) quantileCeiling(ctx context.Context, prob precise.Real) (*big.Rat, error) {
	guess, err := d.quantileGuess(prob).Refine(ctx, 20, func(t precise.Ball) bool { return t.Accuracy() > 32 })
	if err != nil {
		return nil, err
	}
	// The last bits are set so that no time that is tried is a round number,
	// which might be the quantile itself and make a comparison undecidable.
	t := guess.WithPrec(16).Upper().WithPrec(64)
	t = t.Add(t.Ldexp(-14)).Mid()
	missed := func(t precise.Ball) (bool, error) {
		order, err := d.beyond(t.Rat()).Cmp(ctx, prob)
		return order > 0, err
	}
	for {
		if miss, err := missed(t); err != nil {
			return nil, err
		} else if !miss {
			break
		}
		t = t.Ldexp(1)
	}
	// Next to the atom the quantile is far less than the guess.
	for ; ; t = t.Ldexp(-32) {
		if miss, err := missed(t.Ldexp(-32)); err != nil || miss {
			return t.Rat(), err
		}
	}
}

// quantileGuess returns the quantile of an exponential law with the same decay, or
// failing that the mean of the values beyond the atom.
func (d *TimeDistribution) quantileGuess(prob precise.Real) precise.Real {
	if d.decay != nil {
		return d.timeToFall(prob)
	}
	return combined(d.mean, d.beyond(new(big.Rat)).Real, func(mean, beyond precise.Ball) precise.Ball {
		return mean.AddInt(-d.least).Quo(beyond)
	})
}
