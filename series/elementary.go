package series

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A method expands the functions of this file, once their constant terms are
// known: first is that of the result, and inverse is 1 over that of the divisor
// or the base. The divisor and the argument are not constants.
type method[T Number] interface {
	quo(ctx context.Context, f, g Series[T], inverse T) (Series[T], error)
	exp(ctx context.Context, f Series[T], first T) (Series[T], error)
	sinCos(ctx context.Context, f Series[T], sin0, cos0 T) (sin, cos Series[T], err error)
	pow(ctx context.Context, f Series[T], r *big.Rat, first, inverse T) (Series[T], error)
}

// method returns the quickest method for f.
func (f Series[T]) method() method[T] {
	if m, exact := any(byResidues{}).(method[T]); exact && f.Len() >= modularLength {
		return m
	}
	return recurrences[T]{}
}

// isConstant reports whether every known term after the first is exactly zero.
func (f Series[T]) isConstant() bool {
	_, high := support(f.vector())
	return high <= 1
}

// anyUnknown reports whether one of xs is the unknown ball. When the constant
// term of a function is unknown, the function may have no series there at all.
// Nothing is then known of the other terms, whatever a recurrence would give.
func anyUnknown[T Number](xs ...T) bool {
	balls, _ := any(xs).([]precise.Ball)
	return slices.ContainsFunc(balls, func(x precise.Ball) bool { return !x.IsFinite() })
}

// unknown returns a series of unknown balls as long as f.
func (f Series[T]) unknown() Series[T] {
	x, _ := any(precise.Unknown().WithPrec(uint(f.Bits()))).(T)
	return New(slices.Repeat([]T{x}, f.Len()))
}

// Inv returns 1/f. The constant term of f must not be zero.
func (f Series[T]) Inv(ctx context.Context) (Series[T], error) {
	return f.constant(f.field().Int(1)).Quo(ctx, f)
}

// Quo returns f/g. The constant term of g must not be zero.
func (f Series[T]) Quo(ctx context.Context, g Series[T]) (Series[T], error) {
	f, g = f.Truncate(g.Len()), g.Truncate(f.Len())
	if f.Len() == 0 {
		return f, nil
	}
	inverse, err := g.field().Inv(g.Coeff(0))
	switch {
	case err != nil:
		return Series[T]{}, err
	case anyUnknown(inverse):
		return g.unknown(), nil
	case g.isConstant():
		return f.Scale(inverse), nil
	}
	return g.method().quo(ctx, f, g, inverse)
}

// Exp returns e^f. The constant term of an exact f must be 0.
func (f Series[T]) Exp(ctx context.Context) (Series[T], error) {
	if f.Len() == 0 {
		return f, nil
	}
	first, err := f.field().Exp(f.Coeff(0))
	switch {
	case err != nil:
		return Series[T]{}, err
	case anyUnknown(first):
		return f.unknown(), nil
	case f.isConstant():
		return f.constant(first), nil
	}
	return f.method().exp(ctx, f, first)
}

// Log returns the natural logarithm of f. The constant term of f must be
// positive, and 1 if f is exact.
func (f Series[T]) Log(ctx context.Context) (Series[T], error) {
	if f.Len() == 0 {
		return f, nil
	}
	first, err := f.field().Log(f.Coeff(0))
	if err != nil {
		return Series[T]{}, err
	}
	if anyUnknown(first) {
		return f.unknown(), nil
	}
	slope, err := f.Derivative().Quo(ctx, f)
	if err != nil {
		return Series[T]{}, err
	}
	return slope.Integral().AddConst(first), nil
}

// SinCos returns sin f and cos f. The constant term of an exact f must be 0.
func (f Series[T]) SinCos(ctx context.Context) (sin, cos Series[T], err error) {
	if f.Len() == 0 {
		return f, f, nil
	}
	sin0, cos0, err := f.field().SinCos(f.Coeff(0))
	switch {
	case err != nil:
		return sin, cos, err
	case anyUnknown(sin0, cos0):
		return f.unknown(), f.unknown(), nil
	case f.isConstant():
		return f.constant(sin0), f.constant(cos0), nil
	}
	return f.method().sinCos(ctx, f, sin0, cos0)
}

// Pow returns f^r, with f^0 = 1 for every f. Unless r is a natural number the
// constant term of f must not be zero. It may be negative if the denominator
// of r is odd, and the real root is then taken.
func (f Series[T]) Pow(ctx context.Context, r *big.Rat) (Series[T], error) {
	if r == nil {
		return Series[T]{}, errNil
	}
	k := f.field()
	if f.Len() == 0 || r.Sign() == 0 {
		return f.constant(k.Int(1)), nil
	}
	// Repeated squaring never subtracts, so it keeps balls tight. For rationals
	// it serves the natural powers, except those that the binomial theorem gives.
	_, exact := any(f).(Exact)
	if r.IsInt() && (!exact || r.Sign() > 0 && (f.v.isZero(0) || terms(f.v) > 2)) {
		return f.powInt(ctx, r.Num())
	}
	first, err := k.Pow(f.Coeff(0), r)
	if err != nil {
		return Series[T]{}, err
	}
	inverse, err := k.Inv(f.Coeff(0))
	switch {
	case err != nil:
		return Series[T]{}, err
	case anyUnknown(first, inverse):
		return f.unknown(), nil
	case f.isConstant():
		return f.constant(first), nil
	}
	return f.method().pow(ctx, f, r, first, inverse)
}

// powInt returns f^n for n ≠ 0 by repeated squaring.
func (f Series[T]) powInt(ctx context.Context, n *big.Int) (Series[T], error) {
	c := chain[T]{ctx: ctx}
	if n.Sign() < 0 {
		f, n = c.inv(f), new(big.Int).Neg(n)
	}
	power := f
	for i := n.BitLen() - 2; i >= 0 && c.err == nil; i-- {
		power = c.mul(power, power)
		if n.Bit(i) == 1 {
			power = c.mul(power, f)
		}
	}
	return c.result(power)
}
