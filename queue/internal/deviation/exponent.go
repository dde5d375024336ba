package deviation

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// taylor returns a copy of what Taylor gives, with unknown balls for any that are missing.
func (k CGF) taylor(s precise.Ball, n int) []precise.Ball {
	f := slices.Repeat([]precise.Ball{precise.Unknown()}, n)
	copy(f, k.Taylor(s, n))
	return f
}

// gaussian returns exp(f₀)/(2√(π·f₂)), the integral of exp(f₀ + f₂s²)/2πi up the imaginary axis.
func gaussian(f []precise.Ball) precise.Ball {
	return f[0].Exp().Quo(precise.Pi(f[0].Prec()).Mul(f[2]).Sqrt().Ldexp(1))
}

// NotAboveMean reports whether at ≤ E[X] = Λ′(0) is certain.
func (k CGF) NotAboveMean(at *big.Rat, prec uint) bool {
	excess := precise.Rat(at, prec).Sub(k.taylor(precise.Int(0, prec), 2)[1])
	return excess.Negative() || excess.IsZero()
}

// exponent returns n Taylor coefficients around s of Λ(s) − at·s, which is −I of
// (21), or with withLog of Λ(s) − at·s − log s, which is −J of (16). It needs n ≥ 2.
func (k CGF) exponent(at *big.Rat, withLog bool, s precise.Ball, n int) []precise.Ball {
	f, x := k.taylor(s, n), precise.Rat(at, s.Prec())
	f[0], f[1] = f[0].Sub(x.Mul(s)), f[1].Sub(x)
	if withLog {
		f[0] = f[0].Sub(s.Log())
		ratio := s.Inv().Neg()
		for j, power := 1, ratio; j < n; j, power = j+1, power.Mul(ratio) {
			f[j] = f[j].Add(power.QuoInt(int64(j)))
		}
	}
	return f
}

// stationary returns the s > 0 where the exponent is stationary, and at least n of its
// Taylor coefficients there. The exponent is convex, so there is at most one such s.
func (k CGF) stationary(ctx context.Context, at *big.Rat, withLog bool, n int, prec uint) (precise.Ball, []precise.Ball, error) {
	n = max(n, 3)
	slope := func(s precise.Ball) (value, slope precise.Ball) {
		f := k.exponent(at, withLog, s, 3)
		return f[1], f[2].Ldexp(1)
	}
	// Find an s where the exponent rises, ever closer to the end of the domain.
	s := precise.Unknown()
	for bits := int64(1); bits < 2*int64(prec) && ctx.Err() == nil; bits += bits/2 + 1 {
		hi := precise.Int(1, prec).Ldexp(bits)
		if k.Limit != nil {
			hi = hi.Inv().Neg().AddInt(1).MulRat(k.Limit).Mid()
		}
		if value, _ := slope(hi); value.Positive() {
			var err error
			if s, err = precise.BracketRoot(ctx, slope, precise.Ball{}, hi, prec); err != nil {
				return s, make([]precise.Ball, n), err
			}
			break
		}
	}
	return s, k.exponent(at, withLog, s, n), ctx.Err()
}
