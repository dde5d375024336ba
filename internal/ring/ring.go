// Package ring is the arithmetic of one coefficient of a series. A coefficient
// lies in one of three rings: the rationals, the polynomials in parameters, or
// the balls. An operation moves to a wider ring only when its result needs that,
// so whatever is rational stays exact.
//
// The constants e and √π, and the square roots and logarithms of small primes, are
// first carried as parameters of their own. They then cancel exactly, as in
// sqrt(pi)*erf(x) or exp(1+x) − e, which balls could never show. Such a number
// becomes a ball when it meets one or grows long.
package ring

import (
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/precise"
)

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
