// Package field gives exact rationals and balls one set of operations, so that
// the algorithms of series and charcoef are written once for both.
package field

import (
	"errors"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// Number is an exact rational or a ball.
type Number interface {
	*big.Rat | precise.Ball
}

// Only rationals fail. Where a ball leaves a function's domain the result is
// the unknown ball, since more precision may bring it back.
var (
	ErrUndefined  = errors.New("the series is not defined")
	ErrIrrational = errors.New("the series is not rational")
	ErrTooLarge   = errors.New("the series is too large")
)

// Field is the arithmetic of T. No method changes an operand.
type Field[T Number] interface {
	Int(n int64) T
	Rat(r *big.Rat) T
	// IsZero reports whether x is exactly zero.
	IsZero(x T) bool
	Add(x, y T) T
	Mul(x, y T) T
	MulRat(x T, r *big.Rat) T
	// Convolve returns the sum of xs[i]·ys[len-1-i] for slices of one length.
	Convolve(xs, ys []T) T

	Inv(x T) (T, error)
	Exp(x T) (T, error)
	Log(x T) (T, error)
	Pow(x T, r *big.Rat) (T, error)
	SinCos(x T) (sin, cos T, err error)
}

// Of returns the field of T. Balls made from constants get prec bits.
func Of[T Number](prec int) Field[T] {
	if k, ok := any(rationals{}).(Field[T]); ok {
		return k
	}
	return any(balls{uint(prec)}).(Field[T])
}
