package laurent

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/ring"
)

// split returns the constant term of f, which must have no pole, and the rest.
func (k Calc) split(f Series) (c *ring.Number, rest Series) {
	switch {
	case f.shift > 0:
		return nil, f
	case f.Len() == 0:
		k.R.Keep(ErrNoTerm)
	case f.shift == 0:
		return f.coeffs[0], f.Rest()
	case !k.R.Nonzero(f.coeffs[0]):
		k.R.Keep(ring.ErrUnsure)
	default:
		k.R.Fail("%w: the argument has a pole at x = 0; multiply it by x^%d", field.ErrUndefined, -f.shift)
	}
	return nil, Zero()
}

// taylor returns the coefficients of h, which has the constant term 0, from x⁰ to
// the working order. Join turns those of a function of h into its series.
func (k Calc) taylor(h Series) (list []*ring.Number, join func([]*ring.Number) Series) {
	step, known := gcd(h.shift, h.step), min(h.known, k.Width)
	if h.IsZero() {
		known = Exact
	}
	return h.spread(0, step, count(known, step)), func(y []*ring.Number) Series { return build(0, step, known, y) }
}

func one() Series { return Constant(ring.Int(1)) }

// Exp returns eᶠ.
func (k Calc) Exp(f Series) Series {
	c, h := k.split(f)
	first := k.R.Exp(c)
	list, join := k.taylor(h)
	return k.Scale(join(k.exp(list)), first)
}

// Log returns the natural logarithm of f.
func (k Calc) Log(f Series) Series {
	c, _ := k.split(f)
	return k.primitive(k.R.Log(c), f, func() Series { return k.Quo(k.Derivative(f), f) })
}

// primitive returns the function of f with the given constant term and derivative.
func (k Calc) primitive(first *ring.Number, f Series, derivative func() Series) Series {
	if _, constant := f.Number(); constant || k.R.Err != nil {
		return Constant(first)
	}
	return k.Add(Constant(first), k.Integral(derivative()))
}

// SinCos returns sin f and cos f.
func (k Calc) SinCos(f Series) (sin, cos Series) {
	c, h := k.split(f)
	s0, c0 := k.R.SinCos(c)
	return k.rotate(s0, c0, h, -1)
}

// SinhCosh returns sinh f and cosh f.
func (k Calc) SinhCosh(f Series) (sinh, cosh Series) {
	c, h := k.split(f)
	up, down := k.R.Exp(c), k.R.Exp(k.R.Neg(c))
	half := ring.Frac(1, 2)
	return k.rotate(k.R.Mul(k.R.Sub(up, down), half), k.R.Mul(k.R.Add(up, down), half), h, +1)
}

// rotate applies the addition formulas to an angle with the sine s0 and the cosine
// c0, and the angle h. The sign is as in sinCos.
func (k Calc) rotate(s0, c0 *ring.Number, h Series, sign int64) (sin, cos Series) {
	list, join := k.taylor(h)
	sines, cosines := k.sinCos(list, sign)
	s, c := join(sines), join(cosines)
	return k.Add(k.Scale(c, s0), k.Scale(s, c0)), k.Add(k.Scale(c, c0), k.Scale(s, k.R.Mul(s0, ring.Int(sign))))
}

// Atan returns the arc tangent of f.
func (k Calc) Atan(f Series) Series {
	c, _ := k.split(f)
	return k.primitive(k.R.Atan(c), f, func() Series { return k.Quo(k.Derivative(f), k.Add(one(), k.Mul(f, f))) })
}

// Atanh returns the inverse hyperbolic tangent of f.
func (k Calc) Atanh(f Series) Series {
	c := k.withinOne("atanh", f)
	first := k.R.Mul(k.R.Log(k.R.Quo(k.R.Add(ring.Int(1), c), k.R.Sub(ring.Int(1), c))), ring.Frac(1, 2))
	return k.primitive(first, f, func() Series { return k.Quo(k.Derivative(f), k.Sub(one(), k.Mul(f, f))) })
}

var minusHalf = big.NewRat(-1, 2)

// Asin returns the arc sine of f.
func (k Calc) Asin(f Series) Series {
	if c, ok := f.Number(); ok && (c.Is(1) || c.Is(-1)) {
		return Constant(k.R.Mul(k.R.Quo(c, ring.Int(2)), k.R.RootPi(2)))
	}
	c := k.withinOne("asin", f)
	first := k.R.Atan(k.R.Mul(c, k.R.Pow(k.R.Sub(ring.Int(1), k.R.Mul(c, c)), minusHalf)))
	return k.primitive(first, f, func() Series { return k.Mul(k.Derivative(f), k.Pow(k.Sub(one(), k.Mul(f, f)), minusHalf)) })
}

// withinOne returns the constant term of f, which must lie between −1 and 1.
func (k Calc) withinOne(function string, f Series) *ring.Number {
	c, _ := k.split(f)
	if c != nil && k.R.Real(function, c) && k.R.Sign(k.R.Sub(k.R.Mul(c, c), ring.Int(1))) >= 0 {
		k.R.Fail("%w: %s has no real series at %v; the argument's constant term must lie between -1 and 1", field.ErrUndefined, function, c)
	}
	return c
}

// Asinh returns the inverse hyperbolic sine of f.
func (k Calc) Asinh(f Series) Series {
	c, _ := k.split(f)
	var first *ring.Number
	if c != nil && k.R.Real("asinh", c) {
		first = k.R.Log(k.R.Add(c, k.R.Pow(k.R.Add(ring.Int(1), k.R.Mul(c, c)), big.NewRat(1, 2))))
	}
	return k.primitive(first, f, func() Series { return k.Mul(k.Derivative(f), k.Pow(k.Add(one(), k.Mul(f, f)), minusHalf)) })
}

// Erf returns the error function of f.
func (k Calc) Erf(f Series) Series {
	c, _ := k.split(f)
	return k.primitive(k.R.Erf(c), f, func() Series {
		return k.Scale(k.Mul(k.Derivative(f), k.Exp(k.Neg(k.Mul(f, f)))), k.R.Mul(ring.Int(2), k.R.RootPi(-1)))
	})
}
