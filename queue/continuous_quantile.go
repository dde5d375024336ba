package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// Quantile returns the least t with P[X > t] ≤ prob, for a prob between 0 and 1.
// Its approximation Pole inverts that of [TimeDistribution.Tail].
func (d *TimeDistribution) Quantile(prob precise.Real) Quantity {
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
	shifted := func(wait precise.Ball) precise.Ball { return wait.AddInt(d.offset) }
	quantile := exactly(mapped(d.waitQuantile(checked), shifted))
	if scale, ok := d.slotted.poleScale(d.pole); ok {
		wait := d.waitToFall(combined(checked, scale, precise.Ball.Quo))
		quantile = quantile.with(Pole, mapped(mapped(wait, positivePart), shifted))
	}
	return quantile
}

// waitToFall returns the w at which ζ^(−c·w) equals ratio.
func (d *TimeDistribution) waitToFall(ratio precise.Real) precise.Real {
	return combined(ratio, d.decayRate(), func(ratio, rate precise.Ball) precise.Ball { return ratio.Log().Quo(rate).Neg() })
}

// positivePart returns max(x, 0).
func positivePart(x precise.Ball) precise.Ball {
	if x.Negative() {
		return precise.Ball{}
	}
	return x // a ball that is not negative holds 0 if it holds a negative number
}

func (d *TimeDistribution) waitQuantile(prob precise.Real) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		if _, err := prob(ctx, prec); err != nil {
			return precise.Unknown(), err
		}
		order, err := d.waitTail(new(big.Rat)).Cmp(ctx, prob)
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
				return d.waitTail(start), nil
			}
			return d.waitTail(new(big.Rat).Quo(start, x)), nil
		}, nil, prob)(ctx, prec)
		return x.Inv().MulRat(start), err
	}
}

// quantileCeiling returns a time that is at least the quantile, which must be
// positive, and less than 2^32 times it. That is within the reach of [MaxLoad].
func (d *TimeDistribution) quantileCeiling(ctx context.Context, prob precise.Real) (*big.Rat, error) {
	// By Kingman's bound P[wait > w] ≤ ζ^(−c·w), the quantile is at most this.
	bound, err := d.waitToFall(prob).Refine(ctx, 20, func(w precise.Ball) bool { return w.Accuracy() > 32 })
	if err != nil {
		return nil, err
	}
	// Next to the atom it is far less.
	for w := bound.WithPrec(16).Upper(); ; w = w.Ldexp(-32) {
		if order, err := d.waitTail(w.Ldexp(-32).Rat()).Cmp(ctx, prob); err != nil || order > 0 {
			return w.Rat(), err
		}
	}
}
