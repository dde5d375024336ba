package laurent

import (
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/ring"
)

// ofTaylor returns Σ cₙhⁿ for an h with the constant term 0. It calls coeff for
// n = 0, 1, … in turn.
func (k Calc) ofTaylor(h Series, coeff func(n int) *ring.Number) Series {
	n := count(k.Width, h.shift)
	return k.Compose(New(k.unroll(n, func(i int, _ []*ring.Number) *ring.Number { return coeff(i) }), 0, n), h)
}

// LambertW returns the w with w·eʷ = f, on the branch through 0.
func (k Calc) LambertW(f Series) Series {
	c, h := k.split(f)
	if c == nil {
		return k.ofTaylor(h, func(n int) *ring.Number { // (−n)ⁿ⁻¹/n!
			if n == 0 {
				return nil
			}
			return k.R.Quo(k.R.Pow(ring.Int(int64(-n)), big.NewRat(int64(n-1), 1)), k.R.Factorial(ring.Int(int64(n))))
		})
	}
	w, x := Constant(k.R.LambertW(c)), Monomial(ring.Int(1), 1)
	if h.IsZero() {
		return w
	}
	wider := Calc{k.R, k.Width + 1} // so that a term is left after the constant
	_, rise := k.split(wider.Mul(wider.Add(w, x), wider.Exp(wider.Add(w, x))))
	return k.Add(w, k.Compose(k.Revert(rise), h))
}

// Hypergeometric returns pFq(upper; lower; f).
func (k Calc) Hypergeometric(upper, lower []*ring.Number, f Series) Series {
	r, degree := k.R, int64(Exact)
	for _, a := range upper {
		if n, ok := a.Int(); ok && n <= 0 {
			degree = min(degree, -n)
		}
	}
	for _, b := range lower {
		if n, ok := b.Int(); ok && n <= 0 && -n < degree {
			r.Fail("%w: the lower parameter %d makes a term infinite; change it", field.ErrUndefined, n)
		}
	}
	shifted := func(list []*ring.Number, n int) []*ring.Number {
		return tabulate(len(list), func(i int) *ring.Number { return r.Add(list[i], ring.Int(int64(n))) })
	}
	coeff := ring.Int(1)
	next := func(n int) *ring.Number { // the coefficient of zⁿ, for n = 0, 1, … in turn
		if n > 0 && coeff != nil {
			above, below := ring.Int(1), ring.Int(int64(n))
			for _, a := range shifted(upper, n-1) {
				above = r.Mul(above, a)
			}
			for _, b := range shifted(lower, n-1) {
				below = r.Mul(below, b)
			}
			if coeff = r.Mul(coeff, above); coeff != nil {
				coeff = r.Quo(coeff, below)
			}
		}
		return coeff
	}
	if degree < Exact && f.shift < 1 { // a polynomial takes any argument
		n := int(r.Whole("the degree", ring.Int(degree), 0, 10_000))
		return k.horner(tabulate(n+1, next), f)
	}
	c, h := k.split(f)
	if c != nil && slices.ContainsFunc(slices.Concat(upper, lower), (*ring.Number).HasParameters) {
		r.Keep(ring.ErrMixed)
	}
	// The n-th derivative is a multiple of the function whose parameters are raised by n.
	return k.ofTaylor(h, func(n int) *ring.Number {
		return r.Mul(next(n), r.Hypergeometric(shifted(upper, n), shifted(lower, n), c))
	})
}

// Bessel returns Jₙ(f) for the sign −1, and Iₙ(f) for +1. Both are
// (f/2)ⁿ/n! · ₀F₁(; n+1; sign·f²/4).
func (k Calc) Bessel(order *ring.Number, f Series, sign int64) Series {
	if _, ok := k.R.Add(order, order).Int(); !ok {
		k.R.Fail("the order %v is not supported; give an integer or half of one, or write the function with hypergeom", order)
		return Series{}
	}
	if n, whole := order.Int(); whole && n < 0 {
		return k.Scale(k.Bessel(ring.Int(-n), f, sign), k.R.Pow(ring.Int(sign), order.Rat()))
	}
	half := k.Scale(f, ring.Frac(1, 2))
	lead := k.Scale(k.Pow(half, order.Rat()), k.R.Quo(ring.Int(1), k.R.Factorial(order)))
	return k.Mul(lead, k.Hypergeometric(nil, []*ring.Number{k.R.Add(order, ring.Int(1))}, k.Scale(k.Mul(half, half), ring.Int(sign))))
}
