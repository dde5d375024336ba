package fifo

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// roughBits is the precision, before guard bits, of bounds and of planning.
const roughBits = 128

// roughPole encloses ζ well enough for bounds.
func (w *walk) roughPole(ctx context.Context) (precise.Ball, error) {
	return w.seed.Get(ctx, struct{}{}, func() (precise.Ball, error) {
		// A rare greatest batch can make the equation flat, which takes more bits.
		return precise.Real(func(ctx context.Context, prec uint) (precise.Ball, error) {
			return w.searchPole(ctx, prec+w.guard)
		}).Refine(ctx, 30, func(z precise.Ball) bool { return z.AddInt(-1).Accuracy() > roughBits/2 })
	})
}

// pole encloses ζ for a walk that rises. As log φ(e^t) is convex, any zero of
// 1 − φ between 1 and the radius of convergence is ζ.
func (w *walk) pole(ctx context.Context, prec uint) (precise.Ball, error) {
	return w.poles.Get(ctx, prec, func() (precise.Ball, error) {
		rough, err := w.roughPole(ctx)
		if err != nil || rough.Accuracy() >= int(prec+w.guard/2) {
			return rough, err
		}
		if w.stages() > 0 {
			return w.searchPole(ctx, prec+w.guard+16)
		}
		z, err := precise.PolishRoot(ctx, func(z precise.Ball) (value, slope precise.Ball) {
			b, slope := w.b.PGF(z)
			lower := z.PowInt(w.c - 1)
			return b.Sub(lower.Mul(z)), slope.Sub(lower.MulInt(w.c))
		}, rough, prec+w.guard+16)
		if !z.AddInt(-1).Positive() {
			z = rough
		}
		return z, err
	})
}

// searchPole finds ζ with no starting point.
func (w *walk) searchPole(ctx context.Context, prec uint) (precise.Ball, error) {
	logPhi, point := w.poleEquation()
	// The function is convex, 0 at 0 and falling there. The first guess is Kingman's.
	hi := precise.Rat(new(big.Rat).Quo(w.slack, law.Variance(w.b)), prec).Ldexp(1).Mid()
	if hi.Log2() > 0 {
		hi = precise.Int(1, prec)
	}
	for {
		value, _ := logPhi(hi)
		if err := ctx.Err(); err != nil || !value.IsFinite() {
			return precise.Unknown(), err
		}
		if hi = hi.Ldexp(1); value.Positive() {
			break
		}
	}
	t, err := precise.BracketRoot(ctx, logPhi, precise.Int(0, prec), hi, prec)
	return point(t), err
}

// poleEquation returns log φ as a convex function of some t ≥ 0, and z as a function of t.
func (w *walk) poleEquation() (logPhi func(t precise.Ball) (value, slope precise.Ball), point func(t precise.Ball) precise.Ball) {
	mean := w.b.Mean()
	if n := w.stages(); n > 0 {
		// At a light load ζ is too near the pole of B to be told from it. So t is log B/n.
		scale := new(big.Rat).Quo(big.NewRat(n, 1), mean)
		above := func(t precise.Ball) precise.Ball { return t.Neg().Expm1().Neg().MulRat(scale) }
		return func(t precise.Ball) (value, slope precise.Ball) {
			y := above(t)
			rise := precise.Rat(scale, t.Prec()).Sub(y).Quo(y.AddInt(1))
			return t.MulInt(n).Sub(y.Log1p().MulInt(w.c)), rise.MulInt(-w.c).AddInt(n)
		}, func(t precise.Ball) precise.Ball { return above(t).AddInt(1) }
	}
	if law.IsPoisson(w.b) {
		// B itself would overflow just beyond ζ.
		return func(t precise.Ball) (value, slope precise.Ball) {
			y := t.Expm1()
			return y.MulRat(mean).Sub(t.MulInt(w.c)), y.AddInt(1).MulRat(mean).AddInt(-w.c)
		}, precise.Ball.Exp
	}
	return func(t precise.Ball) (value, slope precise.Ball) {
		z := t.Exp()
		b, slope := w.b.PGF(z)
		return b.Log().Sub(t.MulInt(w.c)), slope.Mul(z).Quo(b).AddInt(-w.c)
	}, precise.Ball.Exp
}

// powerFraction returns x^(p/q).
func powerFraction(x precise.Ball, p, q int64) precise.Ball {
	if p%q == 0 {
		return x.PowInt(p / q)
	}
	return x.Log().MulInt(p).QuoInt(q).Exp()
}
