package precise

import (
	"math"
	"sync"
)

// Square roots, logarithms and π are each found by one correction step from an
// estimate with half the bits. The step's error is bounded from its own
// residual, so nothing is assumed about the estimate.

// float64Bits is the accuracy that float64 estimates are relied on for.
const float64Bits = 48

// corrected returns step(estimate) at prec bits, where step at least doubles
// the accuracy of an exact ball and encloses the true value.
func corrected(start Ball, prec uint, step func(estimate Ball) Ball) Ball {
	if half := prec/2 + 4; half > float64Bits {
		start = corrected(start, half, step).Mid()
	}
	return step(start.WithPrec(prec + 8)).WithPrec(prec)
}

// Sqrt returns √x, which is unknown if x contains a negative number.
func (x Ball) Sqrt() Ball {
	switch {
	case x.IsZero():
		return x
	case !x.IsFinite() || !x.Positive() && x.Lower().Negative():
		return unknown(x.prec)
	case x.mid.lower().mul(narrow).less(x.rad):
		return x.Lower().Sqrt().Union(x.Upper().Sqrt())
	}
	m, half := x.Mid(), x.mid.top()/2
	start := Float(math.Sqrt(m.Ldexp(-2*half).Float64()), 0).Ldexp(half)
	root := corrected(start, x.Prec(), m.sqrtStep)
	// |√t − √m| = |t − m|/(√t + √m) ≤ r/√m.
	return root.widen(x.rad.quo(root.mid.lower().subDown(root.rad)))
}

// sqrtStep encloses √x for an exact x, from any exact estimate y > 0.
func (x Ball) sqrtStep(y Ball) Ball {
	// √x lies between y and q, and (y + q)/2 − √x = (y − √x)²/2y.
	q := x.WithPrec(y.prec).Quo(y)
	gap := y.Sub(q).upper()
	return y.Add(q).Ldexp(-1).widen(gap.mul(gap).quo(y.mid.lower()))
}

// smallLog1p returns log(1 + x) for an exact x in [−1/2, 1], at prec bits.
func smallLog1p(x Ball, prec uint) Ball {
	start := x
	if x.upper().exp > -float64Bits {
		start = Float(math.Log1p(x.Float64()), 0)
	}
	return corrected(start, prec, x.log1pStep)
}

// log1pStep encloses log(1 + x), from any exact estimate y.
func (x Ball) log1pStep(y Ball) Ball {
	// log(1 + x) = y + log(1 + δ) with 1 + δ = (1 + x)·e^−y,
	// and |log(1 + δ) − δ| ≤ δ² when |δ| ≤ 1/2.
	t, u := x.WithPrec(y.prec), y.Neg().Expm1()
	delta := t.Add(u).Add(t.Mul(u))
	size := delta.upper()
	if magPow2(-1).less(size) {
		return Unknown()
	}
	return y.Add(delta).widen(size.mul(size))
}

// Log returns the natural logarithm of x, which is unknown unless x is positive.
func (x Ball) Log() Ball {
	switch {
	case !x.Positive():
		return unknown(x.prec)
	case x.mid.lower().mul(narrow).less(x.rad):
		return x.Lower().Log().Union(x.Upper().Log())
	}
	// The midpoint is f·2^e with f in [2/3, 4/3] or so: near 1, e is 0 and nothing cancels.
	prec, e := x.Prec()+4, x.mid.upper().mul(magUp(3, -2)).exp
	f := dyadic{x.mid.man, x.mid.exp - e}
	log := smallLog1p(Ball{mid: f.plus(Int(-1, 0).mid)}, prec)
	if e != 0 {
		log = log.Add(logTwo(prec).MulInt(e))
	}
	// The derivative is at most 1/(m − r).
	return log.widen(x.rad.quo(x.mid.lower().subDown(x.rad))).WithPrec(x.Prec())
}

// Log1p returns log(1 + x), to full relative accuracy near 0 too.
func (x Ball) Log1p() Ball {
	size := x.upper()
	if !size.less(magPow2(-1)) {
		return x.WithPrec(max(x.Prec(), x.size()) + 4).AddInt(1).Log().WithPrec(x.Prec())
	}
	// The derivative is at most 1/(1 − |x|).
	return smallLog1p(x.Mid(), x.Prec()).widen(x.rad.quo(magPow2(0).subDown(size)))
}

// Pow returns x^y, for a positive x, or for x = 0 and a positive y.
func (x Ball) Pow(y Ball) Ball {
	prec := commonPrec(x, y)
	if x.IsZero() && y.Positive() {
		return x.WithPrec(prec)
	}
	// The absolute error of y·log x is the relative error of the result,
	// and in range y·log x is below 2^60.
	return x.WithPrec(prec + 64).Log().Mul(y).Exp().WithPrec(prec)
}

// Pi returns π at prec bits.
func Pi(prec uint) Ball { return pi(Ball{prec: prec}.Prec()) }

var (
	pi     = kept(computePi)
	logTwo = kept(func(prec uint) Ball { return smallLog1p(Int(1, 0), prec) })
)

// kept computes a constant once for all the common precisions. That is done at a
// fixed precision, so no ball depends on what was asked for earlier.
func kept(compute func(prec uint) Ball) func(prec uint) Ball {
	const keptBits = 2048
	value := sync.OnceValue(func() Ball { return compute(keptBits) })
	return func(prec uint) Ball {
		if prec > keptBits {
			return compute(prec)
		}
		return value().WithPrec(prec)
	}
}

func computePi(prec uint) Ball { return corrected(Float(math.Pi, 0), prec, piStep) }

// piStep encloses π, from an exact estimate y within π/2 of it.
func piStep(y Ball) Ball {
	// With t = π − y, sin y = sin t, and |t − sin t| ≤ |t|³/6. As |t| ≤ (π/2)·|sin t|,
	// the error is below |sin y|³.
	sin, _ := y.SinCos()
	size := sin.upper()
	return y.Add(sin).widen(size.mul(size).mul(size))
}
