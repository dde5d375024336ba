package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// HeavyTrafficBuffer returns the whole number ⌊(log clr − log(1−λ)) / (2 log λ)⌋ + 1,
// the buffer that Van Mieghem (75) proposes for one server and Poisson arrivals
// at a load λ in (0, 1). It is an approximation, and can miss the target.
func HeavyTrafficBuffer(load *big.Rat, clr precise.Real) precise.Real {
	one := big.NewRat(1, 1)
	switch {
	case clr == nil:
		return refusing(errNoSearch)
	case load == nil || load.Sign() <= 0 || load.Cmp(one) >= 0:
		return refusing(invalid("load", "Van Mieghem (75) needs a load between 0 and 1"))
	}
	load, idle := new(big.Rat).Set(load), one.Sub(one, load)
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		target, err := clr(ctx, prec)
		if err != nil {
			return target, err
		}
		k := target.Quo(precise.Rat(idle, prec)).Log().Quo(precise.Rat(load, prec).Log().Ldexp(1))
		if !k.IsFinite() {
			return k, nil
		}
		floor := func(x precise.Ball) *big.Int {
			r := x.Rat()
			return new(big.Int).Div(r.Num(), r.Denom())
		}
		if lo := floor(k.Lower()); lo.Cmp(floor(k.Upper())) == 0 {
			return precise.BigInt(lo, prec).AddInt(1), nil
		}
		return precise.Unknown(), nil
	}
}

// HeavyTrafficLoad returns the limit of Van Mieghem's iteration (76), the load at
// which the approximation (72) gives the loss ratio clr with k places.
//
// The iteration is λ ← (clr/(1−λ))^(1/2k) from λ = 0. That map increases, so it
// climbs to the least solution of (1−λ)·λ^2k = clr. The left side rises up to
// λ = 2k/(2k+1): the limit lies below that point, or there is none.
func HeavyTrafficLoad(k int64, clr precise.Real) precise.Real {
	switch {
	case clr == nil:
		return refusing(errNoSearch)
	case k < 1:
		return refusing(invalid("buffer", "%d is too small: give 1 or more", k))
	}
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		target, err := clr(ctx, prec)
		if err != nil {
			return target, err
		}
		power, logTarget := precise.Int(k, prec).Ldexp(1), target.Log()
		f := func(load precise.Ball) (value, slope precise.Ball) {
			idle := load.Neg().AddInt(1)
			return idle.Log().Add(load.Log().Mul(power)).Sub(logTarget), power.Quo(load).Sub(idle.Inv())
		}
		peak := power.Quo(power.AddInt(1))
		if most, _ := f(peak); most.Negative() {
			return precise.Unknown(), invalid("clr", "Van Mieghem (76) has no limit, since (72) never reaches this loss ratio: lower it")
		}
		return precise.BracketRoot(ctx, f, precise.Ball{}, peak, prec)
	}
}
