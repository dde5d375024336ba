// Package laurent computes with series that may start with a pole, and that know
// how far they are right. Their coefficients are those of package ring.
//
// Every [Series] states f = (its terms) + O(xᵏ), and every operation keeps that
// true for all functions that its operands may stand for. So what a series says
// is right at any working order; a low one only makes it say less.
//
// A series stores every step-th coefficient between its first and its last term.
// The operation 1/(1−xᵏ) thus costs a k-th of 1/(1−x), which makes sums and products
// over k affordable. Long series of rationals go to package series; all others
// use the recurrences of dense.go.
package laurent

import (
	"slices"

	"github.com/deeptail/deeptail/internal/ring"
)

const (
	// Exact is the order to which a polynomial is known.
	Exact = 1 << 29
	// far bounds the power with which a series starts. One that starts later is
	// kept as O(x^far).
	far = 1 << 24
)

// A Series is Σ coeffs[i]·x^(shift + i·step) + O(x^known). It is immutable. The zero
// value is O(1).
type Series struct {
	shift  int // equal to known if there are no coefficients
	step   int // 0 unless there are two coefficients
	known  int
	coeffs []*ring.Number // the first and the last are not exactly zero
}

// Zero returns the series that is exactly 0.
func Zero() Series { return O(Exact) }

// O returns O(xⁿ).
func O(n int) Series { return Series{shift: n, known: n} }

// Monomial returns c·xⁿ.
func Monomial(c *ring.Number, n int) Series { return build(n, 0, Exact, []*ring.Number{c}) }

// Constant returns c.
func Constant(c *ring.Number) Series { return Monomial(c, 0) }

// New returns Σ coeffs[i]·x^(shift+i) + O(x^known).
func New(coeffs []*ring.Number, shift, known int) Series { return build(shift, 1, known, coeffs) }

// build returns a series in its normal form, with the longest step.
func build(shift, step, known int, coeffs []*ring.Number) Series {
	coeffs = coeffs[:min(len(coeffs), count(known-shift, step))]
	first, stride := -1, 0
	for i := 0; i < len(coeffs) && stride != 1; i++ {
		if coeffs[i] != nil && first < 0 {
			first = i
		} else if coeffs[i] != nil {
			stride = gcd(stride, i-first)
		}
	}
	if first < 0 {
		return O(known)
	}
	if shift += first * step; shift >= far {
		return O(far)
	}
	for coeffs = coeffs[first:]; coeffs[len(coeffs)-1] == nil; {
		coeffs = coeffs[:len(coeffs)-1]
	}
	if stride > 1 {
		coeffs = tabulate(count(len(coeffs), stride), func(i int) *ring.Number { return coeffs[i*stride] })
	}
	return Series{shift, step * stride, known, coeffs}
}

func tabulate(n int, entry func(i int) *ring.Number) []*ring.Number {
	list := make([]*ring.Number, n)
	for i := range list {
		list[i] = entry(i)
	}
	return list
}

// count returns how many of 0, step, 2·step, … are below width. The step 0 has
// only the first.
func count(width, step int) int {
	if width <= 0 || step == 0 {
		return max(0, min(width, 1))
	}
	return (width-1)/step + 1
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// plus adds two orders, of which one may be Exact. Lowering the result is safe.
func plus(a, b int) int {
	if a == Exact || b == Exact {
		return Exact
	}
	return min(a+b, far)
}

// Order returns a lower bound on the first power: that of the first coefficient
// that is not exactly zero, or else [Series.Known].
func (f Series) Order() int { return f.shift }

// Known returns the first power whose coefficient is unknown, or [Exact].
func (f Series) Known() int { return f.known }

// Len returns the number of coefficients that are stored.
func (f Series) Len() int { return len(f.coeffs) }

// IsZero reports whether f is exactly 0.
func (f Series) IsZero() bool { return f.shift == Exact }

// Number returns the value of f if it is exactly a constant.
func (f Series) Number() (c *ring.Number, ok bool) {
	return f.Coeff(0), f.IsZero() || f.known == Exact && f.shift == 0 && f.step == 0
}

// Coeff returns the coefficient of xⁿ, for an n below [Series.Known].
func (f Series) Coeff(n int) *ring.Number {
	step := max(f.step, 1)
	if i := (n - f.shift) / step; n >= f.shift && (n-f.shift)%step == 0 && i < len(f.coeffs) {
		return f.coeffs[i]
	}
	return nil
}

// Terms yields each power whose coefficient is not exactly zero, with that coefficient.
func (f Series) Terms(yield func(power int, c *ring.Number) bool) {
	for i, c := range f.coeffs {
		if c != nil && !yield(f.shift+i*f.step, c) {
			return
		}
	}
}

// Has reports whether match accepts one of the coefficients.
func (f Series) Has(match func(*ring.Number) bool) bool { return slices.ContainsFunc(f.coeffs, match) }

// Truncate returns f + O(xⁿ).
func (f Series) Truncate(n int) Series { return build(f.shift, f.step, min(f.known, n), f.coeffs) }

// Polynomial returns the known terms of f, followed by zeros.
func (f Series) Polynomial() Series { return build(f.shift, f.step, Exact, f.coeffs) }

// Rest returns f without its first term, which it must have.
func (f Series) Rest() Series { return build(f.shift+f.step, f.step, f.known, f.coeffs[1:]) }

// Shift returns xⁿ·f.
func (f Series) Shift(n int) Series {
	return build(plus(f.shift, n), f.step, plus(f.known, n), f.coeffs)
}

// span returns the distance from the first term to the last.
func (f Series) span() int { return max(len(f.coeffs)-1, 0) * f.step }

// spread returns the n coefficients of the powers low, low + step, …, where the
// terms of f are among those powers or after them.
func (f Series) spread(low, step, n int) []*ring.Number {
	list := make([]*ring.Number, n)
	for power, c := range f.Terms {
		i := (power - low) / max(step, 1)
		if i >= n {
			break
		}
		list[i] = c
	}
	return list
}
