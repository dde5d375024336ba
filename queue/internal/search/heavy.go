package search

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// HeavyTrafficBuffer returns Van Mieghem's (75), ⌊(log clr − log(1−λ)) / (2 log λ)⌋ + 1, for a load λ in (0, 1).
func HeavyTrafficBuffer(load *big.Rat, clr precise.Real) precise.Real {
	idle := new(big.Rat).Sub(big.NewRat(1, 1), load)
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

// HeavyTrafficLoad returns the limit of Van Mieghem's iteration (76) for k ≥ 1 places. Its
// error is diverges if there is no limit.
//
// The iteration is λ ← (clr/(1−λ))^(1/2k) from λ = 0. That map increases, so it
// climbs to the least solution of (1−λ)·λ^2k = clr. The left side rises up to
// λ = 2k/(2k+1): the limit lies below that point, or there is none.
func HeavyTrafficLoad(k int64, clr precise.Real, diverges error) precise.Real {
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
			return precise.Unknown(), diverges
		}
		return precise.BracketRoot(ctx, f, precise.Ball{}, peak, prec)
	}
}
