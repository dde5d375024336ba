package laurent

import (
	"errors"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/ring"
)

// ErrNoTerm asks for a higher working order: an operation has to know the first
// term of its argument, and all have cancelled.
var ErrNoTerm = errors.New("no first term")

var errDeepPole = errors.New("the order of the pole is past every limit; use smaller exponents")

// A RootError reports a series that would start with a fractional power of x.
type RootError struct{ Power *big.Rat }

func (e *RootError) Error() string {
	return field.ErrUndefined.Error() + ": it would start with x^(" + e.Power.RatString() + "); write x^" + e.Power.Denom().String() + " in place of x"
}

// Unwrap returns [field.ErrUndefined].
func (e *RootError) Unwrap() error { return field.ErrUndefined }

// A Calc computes with series at one working order. Like its Arith, it keeps the
// first error.
type Calc struct {
	R     *ring.Arith
	Width int // a result is cut this many powers after its first term
}

// cut returns the order to which a result is kept, and the number of coefficients
// to compute. Span is the distance from its first term to its last, or Exact if it
// has no last.
func (k Calc) cut(shift, step, span, known int) (order, n int) {
	if known != Exact || span >= k.Width {
		known = min(known, shift+k.Width)
	}
	return known, count(min(span+1, known-shift), step)
}

// Fit returns f cut to the working order.
func (k Calc) Fit(f Series) Series {
	known, _ := k.cut(f.shift, f.step, f.span(), f.known)
	return f.Truncate(known)
}

// Add returns f + g.
func (k Calc) Add(f, g Series) Series {
	if g.shift < f.shift {
		f, g = g, f
	}
	if g.Len() == 0 {
		return k.Fit(f.Truncate(g.known))
	}
	step := gcd(gcd(f.step, g.step), g.shift-f.shift)
	known, n := k.cut(f.shift, step, max(f.span(), g.shift-f.shift+g.span()), min(f.known, g.known))
	a, b := f.spread(f.shift, step, n), g.spread(f.shift, step, n)
	k.R.Spend(float64(n) / 4)
	for i, c := range b {
		a[i] = k.R.Add(a[i], c)
	}
	return build(f.shift, step, known, a)
}

// Sub returns f − g.
func (k Calc) Sub(f, g Series) Series { return k.Add(f, k.Neg(g)) }

// Neg returns −f.
func (k Calc) Neg(f Series) Series {
	return f.each(func(_ int, c *ring.Number) *ring.Number { return k.R.Neg(c) })
}

// Scale returns c·f.
func (k Calc) Scale(f Series, c *ring.Number) Series {
	switch {
	case c == nil:
		return Zero()
	case c.Is(1):
		return f
	}
	return f.each(func(_ int, x *ring.Number) *ring.Number { return k.R.Mul(x, c) })
}

// each replaces every coefficient that is not zero.
func (f Series) each(change func(power int, c *ring.Number) *ring.Number) Series {
	return build(f.shift, f.step, f.known, tabulate(f.Len(), func(i int) *ring.Number {
		if f.coeffs[i] == nil {
			return nil
		}
		return change(f.shift+i*f.step, f.coeffs[i])
	}))
}

// Mul returns f·g.
func (k Calc) Mul(f, g Series) Series {
	shift, known := plus(f.shift, g.shift), min(plus(f.known, g.shift), plus(g.known, f.shift))
	if g.Len() < f.Len() {
		f, g = g, f
	}
	switch {
	case shift < -far:
		k.R.Keep(errDeepPole)
		return Series{}
	case f.Len() == 0:
		return O(shift)
	}
	step := gcd(f.step, g.step)
	known, n := k.cut(shift, step, f.span()+g.span(), known)
	if f.Len() == 1 {
		return k.Scale(g.Shift(f.shift).Truncate(known), f.coeffs[0])
	}
	return build(shift, step, known, k.mul(f.spread(f.shift, step, n), g.spread(g.shift, step, n)))
}

// Quo returns f/g.
func (k Calc) Quo(f, g Series) Series {
	switch {
	case g.IsZero():
		return Constant(k.R.Quo(nil, nil))
	case g.Len() == 0:
		k.R.Keep(ErrNoTerm)
		return Series{}
	case !k.R.Nonzero(g.coeffs[0]):
		k.R.Keep(ring.ErrUnsure)
		return Series{}
	case f.Len() == 0 || g.Len() == 1 && g.known == Exact && g.coeffs[0].Is(1):
		return f.Shift(-g.shift)
	}
	shift, step := f.shift-g.shift, gcd(f.step, g.step)
	known := min(plus(f.known, -g.shift), plus(g.known, shift-g.shift))
	if g.Len() == 1 {
		return k.Fit(f.Shift(-g.shift).Truncate(known)).each(func(_ int, c *ring.Number) *ring.Number { return k.R.Quo(c, g.coeffs[0]) })
	}
	known, n := k.cut(shift, step, Exact, known)
	return build(shift, step, known, k.quo(f.spread(f.shift, step, n), g.spread(g.shift, step, n)))
}

// Pow returns fʳ, with f⁰ = 1. A root of a power of x is the one for x > 0.
func (k Calc) Pow(f Series, r *big.Rat) Series {
	if c, ok := f.Number(); ok || r.Sign() == 0 {
		return Constant(k.R.Pow(c, r))
	}
	natural, start := r.IsInt() && r.Sign() > 0, new(big.Rat).Mul(r, big.NewRat(int64(f.shift), 1))
	switch {
	case f.Len() == 0 && !natural:
		k.R.Keep(ErrNoTerm)
	case !natural && !k.R.Nonzero(f.coeffs[0]):
		k.R.Keep(ring.ErrUnsure)
	case !start.IsInt():
		k.R.Keep(&RootError{start})
	case start.Cmp(big.NewRat(-far, 1)) < 0:
		k.R.Keep(errDeepPole)
	case start.Cmp(big.NewRat(far, 1)) >= 0:
		return O(far)
	}
	if k.R.Err != nil {
		return Series{}
	}
	shift, span := int(start.Num().Int64()), Exact
	switch times, short := ring.Rat(r).Int(); {
	case f.Len() == 0:
		return O(shift)
	case f.Len() == 1:
		span = 0
	case natural && short && times < int64(k.Width):
		span = int(min(times*int64(f.span()), Exact))
	}
	known, n := k.cut(shift, f.step, span, plus(f.known, shift-f.shift))
	return build(shift, f.step, known, k.pow(f.spread(f.shift, f.step, n), r))
}

// Derivative returns f′.
func (k Calc) Derivative(f Series) Series {
	return f.each(func(n int, c *ring.Number) *ring.Number { return k.R.Mul(c, ring.Int(int64(n))) }).Shift(-1)
}

// Integral returns the integral of f whose constant term is 0.
func (k Calc) Integral(f Series) Series {
	if f.known < 0 {
		k.R.Keep(ErrNoTerm)
	}
	return f.each(func(n int, c *ring.Number) *ring.Number {
		if n == -1 {
			k.R.Fail("%w: the integral of this pole has a logarithm; subtract the term in 1/x first", field.ErrUndefined)
		}
		return k.R.Quo(c, ring.Int(int64(n+1)))
	}).Shift(1)
}
