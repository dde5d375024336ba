package fifo

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/zeros"
)

// roughBits is the precision, before guard bits, of bounds and of planning.
const roughBits = 128

// roughPole encloses ζ well enough for bounds.
func (w *walk) roughPole(ctx context.Context) (precise.Ball, error) {
	return w.seed.Get(ctx, struct{}{}, func() (precise.Ball, error) {
		// A rare greatest batch can make the equation flat, which takes more bits.
		return precise.Real(func(ctx context.Context, prec uint) (precise.Ball, error) {
			return zeros.Positive(ctx, w.b, w.c, prec+w.guard)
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
		if law.Shape(w.b) != nil { // ζ may be too near the singularity of B for Newton's method in z
			return zeros.Positive(ctx, w.b, w.c, prec+w.guard+16)
		}
		if law.IsPoisson(w.b) {
			load := new(big.Rat).Quo(w.b.Mean(), big.NewRat(w.c, 1))
			z := zeros.PolishPoisson(ctx, load, 0, w.c, inPlane(rough), rough.Accuracy(), prec+w.guard+16)
			if z.Real().AddInt(-1).Positive() {
				return z.Real(), ctx.Err()
			}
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

// LogSlopeAtPole returns B′(ζ)/B(ζ), given the zero ζ of z^c − B(z). At a light load the ζ of a
// negative binomial law is too near the singularity of B to be told from it. But with shape r
// the ratio is E[b]·B(ζ)^(1/r), and B(ζ) = ζ^c.
func LogSlopeAtPole(b law.Law, c int64, pole precise.Ball) precise.Ball {
	if r := law.Shape(b); r != nil {
		return pole.Log().MulInt(c).MulRat(r.Inv(r)).Exp().MulRat(b.Mean())
	}
	if law.IsPoisson(b) {
		return precise.Rat(b.Mean(), pole.Prec())
	}
	value, slope := b.PGF(pole)
	return slope.Quo(value)
}

// powerFraction returns x^(p/q).
func powerFraction(x precise.Ball, p, q int64) precise.Ball {
	if p%q == 0 {
		return x.PowInt(p / q)
	}
	return x.Log().MulInt(p).QuoInt(q).Exp()
}
