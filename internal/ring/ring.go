// Package ring is the arithmetic of one coefficient of a series. A coefficient
// lies in one of three rings: the rationals, the polynomials in parameters, or
// the balls. An operation moves to a wider ring only when its result needs that,
// so whatever is rational stays exact.
//
// The constants e, √π, and the square roots and logarithms of small primes are first
// carried as parameters of their own. They then cancel exactly, as in sqrt(pi)*erf(x) or
// exp(1+x) − e, which balls could never show. Such a number becomes a ball when
// it meets one or grows long.
package ring

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/precise"
)

// Limits on one polynomial.
const (
	// MaxMonomials limits its number of terms.
	MaxMonomials = 50_000
	// maxDegree limits its powers, far below where their sums would overflow.
	maxDegree = 1_000_000
)

// MaxWork limits the work of an [Arith]. A unit takes about 30 ns, so this is some
// ten minutes.
const MaxWork = 2e10

// ErrUnsure reports that a ball was too wide to show the sign of a number. More
// precision settles that, unless the number is zero.
var ErrUnsure = errors.New("a sign is not certain")

// ErrMixed reports a coefficient that would need both parameters and balls.
var ErrMixed = errors.New("parameters together with irrational numbers are not supported; give the parameters values, or make the irrational number a parameter too (e and pi are the constants)")

// A Number is a coefficient. It is immutable but for a cache, and belongs to one
// [Arith]. Exactly 0 is always nil.
type Number struct {
	rat  *big.Rat
	poly poly.Poly     // if rat is nil; it is 0 for a ball
	ball *precise.Ball // the number itself, or else its enclosure once that was needed

	constants, parameters bool // whether poly has such names
}

// Rat returns r, which must not be changed afterwards.
func Rat(r *big.Rat) *Number {
	if r.Sign() == 0 {
		return nil
	}
	return &Number{rat: r}
}

// Frac returns num/den.
func Frac(num, den int64) *Number { return Rat(big.NewRat(num, den)) }

// Int returns n.
func Int(n int64) *Number { return Rat(new(big.Rat).SetInt64(n)) }

// Parameter returns the parameter with the given name.
func Parameter(name string) *Number { return &Number{poly: poly.Parameter(name), parameters: true} }

// Ball returns a number that is known to lie in b.
func Ball(b precise.Ball) *Number {
	switch {
	case b.IsZero():
		return nil
	case b.IsExact() && -64 < b.Log2() && b.Log2() < 64:
		return Rat(b.Rat())
	}
	return &Number{ball: &b}
}

var zero = new(big.Rat)

// Rat returns x if it is a fraction, and otherwise nil. The result is shared.
func (x *Number) Rat() *big.Rat {
	if x == nil {
		return zero
	}
	return x.rat
}

// Int returns x if it is an integer of at most 62 bits.
func (x *Number) Int() (n int64, ok bool) {
	if r := x.Rat(); r != nil && r.IsInt() && r.Num().BitLen() <= 62 {
		return r.Num().Int64(), true
	}
	return 0, false
}

// Is reports whether x is exactly n.
func (x *Number) Is(n int64) bool {
	m, ok := x.Int()
	return ok && m == n
}

// IsBall reports whether x is known only by a ball.
func (x *Number) IsBall() bool { return x != nil && x.rat == nil && x.poly.IsZero() }

// HasParameters reports whether x is a polynomial that is not constant.
func (x *Number) HasParameters() bool { return x != nil && x.parameters }

// Poly returns x as a polynomial in parameters, if it is one or a fraction.
func (x *Number) Poly() (p poly.Poly, ok bool) {
	return x.asPoly(), x == nil || !x.IsBall() && !x.constants
}

func (x *Number) asPoly() poly.Poly {
	if r := x.Rat(); r != nil {
		return poly.Constant(r)
	}
	return x.poly
}

// Size returns the number of terms of x, and the bits of the longest integer in them.
func (x *Number) Size() (terms, bits int) {
	switch {
	case x == nil:
		return 0, 0
	case x.rat != nil:
		return 1, max(x.rat.Num().BitLen(), x.rat.Denom().BitLen())
	case x.IsBall():
		return 1, 0
	}
	return x.poly.Len(), x.poly.Bits()
}

// String writes x briefly, for a message.
func (x *Number) String() string {
	const keep = 16
	s := x.asPoly().String()
	if x.IsBall() {
		s = fmt.Sprintf("%.6g", x.ball.Float64())
	}
	if r := []rune(s); len(r) > 3*keep {
		return string(r[:keep]) + "..." + string(r[len(r)-keep:])
	}
	return s
}

// An Arith does arithmetic for one goroutine. It keeps the first error, so that a
// formula needs no check after each step. Results mean nothing once Err is set.
type Arith struct {
	Ctx  context.Context
	Prec uint // of balls; if it is 0, an irrational number is an error
	Err  error

	Work float64 // done so far; see MaxWork

	constants map[string]precise.Ball
	bernoulli []*big.Rat // Bₙ/n! for n = 0, 2, 4, …
	factorial struct {   // the latest, from which the next is one product
		n     int64
		value *big.Int
	}
}

// Keep records err, unless there is an earlier one.
func (a *Arith) Keep(err error) {
	if a.Err == nil {
		a.Err = err
	}
}

// Fail records an error that is made by [fmt.Errorf].
func (a *Arith) Fail(format string, args ...any) {
	if a.Err == nil {
		a.Err = fmt.Errorf(format, args...)
	}
}

// Spend counts work that is about to be done, and reports whether to go on.
func (a *Arith) Spend(work float64) bool {
	if a.Work += work; a.Work > MaxWork {
		a.Fail("%w: its operations pass the limit of %.0f steps (about ten minutes); ask for fewer terms", field.ErrTooLarge, MaxWork)
	}
	a.Keep(a.Ctx.Err())
	return a.Err == nil
}

// checked returns x, unless it passes a limit.
func (a *Arith) checked(x *Number) *Number {
	terms, bits := x.Size()
	switch {
	case bits > field.MaxBits:
		a.Fail("%w: a coefficient passes the limit of %d bits; ask for fewer terms or use smaller numbers", field.ErrTooLarge, field.MaxBits)
	case terms > MaxMonomials:
		a.tooManyMonomials()
	case x != nil && x.poly.Degree() > maxDegree:
		a.Fail("%w: a power passes the limit of %d; use smaller exponents", field.ErrTooLarge, maxDegree)
	default:
		return x
	}
	return nil
}

func (a *Arith) tooManyMonomials() {
	a.Fail("%w: a coefficient passes the limit of %d monomials; ask for fewer terms or give some parameters a value", field.ErrTooLarge, MaxMonomials)
}
