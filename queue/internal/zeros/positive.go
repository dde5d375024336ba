package zeros

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// Positive encloses the positive zero of z^c − B(z) other than 1. It lies above 1 if the mean
// is below c, and below 1 if the mean is above c. The law must have masses on both sides of c.
// The result is unknown if prec bits are too few.
//
// The logarithm of B(z)/z^c is a convex function of log z, and is 0 at z = 1. So it has
// only one other zero, and any that is proven is that one.
func Positive(ctx context.Context, b law.Law, c int64, prec uint) (precise.Ball, error) {
	slack := new(big.Rat).Sub(big.NewRat(c, 1), b.Mean())
	logRatio, point := equation(b, c, slack.Sign())
	// The first guess is Kingman's. It doubles while the function is negative, and moves
	// back where the function is unknown: beyond the radius of convergence, or in overflow.
	u := b.Taylor(precise.Int(1, prec), 3)
	t := precise.Rat(slack, prec).Quo(u[2].Ldexp(1).Add(u[1]).Sub(u[1].Sqr())).Ldexp(1).Abs().Mid()
	if t.Log2() > 0 {
		t = precise.Int(1, prec)
	}
	var near, far precise.Ball // far is 0 until the function has been unknown
	for retreats := uint(0); retreats < prec && ctx.Err() == nil; {
		switch value, _ := logRatio(t); {
		case value.Positive():
			t, err := precise.BracketRoot(ctx, logRatio, precise.Int(0, prec), t, prec)
			return point(t), err
		case value.IsFinite():
			near = t
		default:
			far = t
		}
		if t = t.Ldexp(1); !far.IsZero() {
			t, retreats = near.Add(far).Ldexp(-1).Mid(), retreats+1
		}
	}
	return precise.Unknown(), ctx.Err()
}

// equation returns log(B(z)/z^c) as a convex function of some t ≥ 0, and z as a function
// of t. From 1 at t = 0, z rises if side is +1 and falls if it is −1.
func equation(b law.Law, c int64, side int) (logRatio func(t precise.Ball) (value, slope precise.Ball), point func(t precise.Ball) precise.Ball) {
	mean := b.Mean()
	if r := law.Shape(b); r != nil && side > 0 {
		// At a light load the zero is too near the singularity of B to be told from it. So t is (log B)/r.
		scale := new(big.Rat).Quo(r, mean)
		above := func(t precise.Ball) precise.Ball { return t.Neg().Expm1().Neg().MulRat(scale) }
		return func(t precise.Ball) (value, slope precise.Ball) {
			y := above(t)
			rise := precise.Rat(scale, t.Prec()).Sub(y).Quo(y.AddInt(1))
			return t.MulRat(r).Sub(y.Log1p().MulInt(c)), rise.MulInt(-c).Add(precise.Rat(r, t.Prec()))
		}, func(t precise.Ball) precise.Ball { return above(t).AddInt(1) }
	}
	sign := int64(side)
	point = func(t precise.Ball) precise.Ball { return t.MulInt(sign).Exp() }
	if law.IsPoisson(b) { // log B takes one exponential, and does not overflow
		return func(t precise.Ball) (value, slope precise.Ball) {
			y := t.MulInt(sign).Expm1()
			return y.MulRat(mean).Sub(t.MulInt(sign * c)), y.AddInt(1).MulRat(mean).AddInt(-c).MulInt(sign)
		}, point
	}
	return func(t precise.Ball) (value, slope precise.Ball) {
		z := point(t)
		value, slope = b.PGF(z)
		return value.Log().Sub(t.MulInt(sign * c)), slope.Mul(z).Quo(value).AddInt(-c).MulInt(sign)
	}, point
}
