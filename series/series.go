// Package series computes with truncated power series whose coefficients are
// exact rationals ([Exact]) or balls ([Ball]).
//
// A series of length n stands for a₀ + a₁x + … + aₙ₋₁xⁿ⁻¹ + O(xⁿ). A result has
// the length of its shortest operand unless its method says otherwise, so no
// coefficient is an artefact of truncation. Series are immutable and safe for
// concurrent use.
//
// An exact operation whose result is not a rational power series fails with
// [ErrUndefined] or [ErrIrrational]. On balls, each coefficient of a result
// contains the true one for every choice of points in the operands. A constant
// term that is not certainly inside the function's domain makes every
// coefficient unknown, with no error, so that a caller can try more precision.
// Balls stay tight where no terms cancel; otherwise expect to lose a few bits a term.
package series

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/precise"
)

// Number is the type of a coefficient. Its zero value, nil included, stands for 0.
type Number interface {
	*big.Rat | precise.Ball
}

// Series is a truncated power series. The zero value has no known terms.
type Series[T Number] struct{ v vector[T] }

// Exact is a series of rationals.
type Exact = Series[*big.Rat]

// Ball is a series of balls.
type Ball = Series[precise.Ball]

var (
	// ErrUndefined marks a result that is not a real power series, such as log x.
	ErrUndefined = field.ErrUndefined
	// ErrIrrational marks an exact result that is not rational, such as exp(1+x).
	ErrIrrational = field.ErrIrrational
	// ErrTooLarge marks an exact result past [MaxBits] or [MaxProductBits].
	ErrTooLarge = field.ErrTooLarge

	errNil = errors.New("a parameter is nil: give a number")
)

// Limits on the exact operations that return an error.
const (
	// MaxBits limits [Series.Bits] of an operand.
	MaxBits = field.MaxBits
	// MaxProductBits limits the length times the Bits within a composition or a
	// reversion, whose products need up to four bytes for each such bit. In a
	// quotient, an elementary function and most single products, the length times
	// the Bits of the result may reach 2·10⁹.
	MaxProductBits = field.MaxProductBits
)

// New returns the series that starts with coeffs and is unknown after them.
func New[T Number](coeffs []T) Series[T] { return Series[T]{newVector(coeffs)} }

// Polynomial returns the first n terms of the polynomial with the given
// coefficients, lowest first.
func Polynomial[T Number](coeffs []T, n int) Series[T] { return New(coeffs).window(0, n) }

// Enclose returns balls of prec bits that contain the coefficients of f.
func Enclose(f Exact, prec uint) Ball {
	if v, ok := f.v.(rationals); ok {
		coeffs := make([]precise.Ball, v.len())
		for i, c := range v.coeffs {
			coeffs[i] = precise.Rat(c, prec)
		}
		return New(coeffs)
	}
	v := shared(f.vector())
	den, coeffs := precise.BigInt(v.den, prec), make([]precise.Ball, len(v.num))
	for i, num := range v.num {
		coeffs[i] = precise.BigInt(num, prec).Quo(den)
	}
	return New(coeffs)
}

// Len returns the number of known coefficients.
func (f Series[T]) Len() int { return f.vector().len() }

// Coeff returns the coefficient of xⁿ, a rational in lowest terms that the
// caller may change. Like a slice, it panics unless 0 ≤ n < f.Len().
func (f Series[T]) Coeff(n int) T { return f.vector().at(n) }

// Coeffs returns all known coefficients, lowest first.
func (f Series[T]) Coeffs() []T {
	coeffs := make([]T, f.Len())
	for i := range coeffs {
		coeffs[i] = f.Coeff(i)
	}
	return coeffs
}

// Bits returns the size of the coefficients: the working precision of balls,
// or the length of the largest integer when rationals share one denominator.
func (f Series[T]) Bits() int { return f.vector().bits() }

// Valuation returns the index of the first coefficient that is not exactly
// zero, or f.Len() if there is none.
func (f Series[T]) Valuation() int {
	n := 0
	for n < f.Len() && f.v.isZero(n) {
		n++
	}
	return n
}

// Truncate returns at most the first n terms of f.
func (f Series[T]) Truncate(n int) Series[T] {
	if n >= f.Len() {
		return f
	}
	return f.window(0, n)
}

// Shift returns xᵏf, which has k more known terms. A negative k discards the
// first -k coefficients.
func (f Series[T]) Shift(k int) Series[T] { return f.window(-k, f.Len()+k) }

// String writes the series as people do: "1 + x - 1/2*x^2 + O(x^3)".
func (f Series[T]) String() string {
	var b strings.Builder
	for n, c := range f.Coeffs() {
		if f.v.isZero(n) {
			continue
		}
		size, negative := strings.CutPrefix(strings.TrimSuffix(fmt.Sprint(c), "/1"), "-")
		switch {
		case negative && b.Len() == 0:
			b.WriteString("-")
		case negative:
			b.WriteString(" - ")
		case b.Len() > 0:
			b.WriteString(" + ")
		}
		switch {
		case n == 0:
			b.WriteString(size)
		case size == "1":
			b.WriteString(powerOfX(n))
		default:
			b.WriteString(size + "*" + powerOfX(n))
		}
	}
	if b.Len() > 0 {
		b.WriteString(" + ")
	}
	return b.String() + "O(" + powerOfX(f.Len()) + ")"
}

func powerOfX(n int) string {
	switch n {
	case 0:
		return "1"
	case 1:
		return "x"
	}
	return fmt.Sprintf("x^%d", n)
}

func (f Series[T]) vector() vector[T] {
	if f.v == nil {
		return newVector[T](nil)
	}
	return f.v
}

func (f Series[T]) field() field.Field[T] {
	if v, ok := any(f.vector()).(balls); ok {
		return field.Of[T](v.bits())
	}
	return field.Of[T](0)
}

// window returns n coefficients from index start on, with zeros for those
// outside f. It thereby treats f as a polynomial.
func (f Series[T]) window(start, n int) Series[T] {
	return Series[T]{f.vector().window(start, max(n, 0))}
}
