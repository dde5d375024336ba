package series

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
)

// recurrences is the method that works in the arithmetic of T. It costs one
// operation for each pair of a known term and a term of the argument.
type recurrences[T Number] struct{}

// A kernel is the list a₁, a₂, ... of a series' coefficients after the
// constant, without trailing zeros.
type kernel[T Number] struct {
	field field.Field[T]
	a     []T
}

func newKernel[T Number](f Series[T]) kernel[T] {
	_, high := support(f.vector())
	return kernel[T]{f.field(), f.window(1, high-1).Coeffs()}
}

// apply returns a₁yₙ₋₁ + a₂yₙ₋₂ + … + aₙy₀, where n = len(y).
func (k kernel[T]) apply(y []T) T {
	n := min(len(k.a), len(y))
	return k.field.Convolve(k.a[:n], y[len(y)-n:])
}

// unroll returns the n terms y₀ = first, yᵢ = next(i, y₀ … yᵢ₋₁).
func unroll[T Number](ctx context.Context, n int, first T, next func(i int64, y []T) T) (Series[T], error) {
	y := append(make([]T, 0, n), first)
	for i := 1; i < n; i++ {
		if err := ctx.Err(); err != nil {
			return Series[T]{}, err
		}
		if err := newVector(y[i-1:]).checkSize(ctx, n); err != nil {
			return Series[T]{}, err
		}
		y = append(y, next(int64(i), y))
	}
	return New(y), nil
}

// quo solves g·y = f, given inverse = 1/g(0).
func (recurrences[T]) quo(ctx context.Context, f, g Series[T], inverse T) (Series[T], error) {
	k, rest := g.field(), newKernel(g.Neg())
	return unroll(ctx, f.Len(), k.Mul(f.Coeff(0), inverse), func(n int64, y []T) T {
		return k.Mul(k.Add(f.Coeff(int(n)), rest.apply(y)), inverse)
	})
}

// exp solves xy′ = xf′·y.
func (recurrences[T]) exp(ctx context.Context, f Series[T], first T) (Series[T], error) {
	k, slope := f.field(), newKernel(f.Derivative().Shift(1))
	return unroll(ctx, f.Len(), first, func(n int64, y []T) T {
		return k.MulRat(slope.apply(y), big.NewRat(1, n))
	})
}

// sinCos solves xs′ = xf′·c and xc′ = −xf′·s.
func (recurrences[T]) sinCos(ctx context.Context, f Series[T], sin0, cos0 T) (sin, cos Series[T], err error) {
	k, slope := f.field(), newKernel(f.Derivative().Shift(1))
	c := []T{cos0}
	sin, err = unroll(ctx, f.Len(), sin0, func(n int64, s []T) T {
		c = append(c, k.MulRat(slope.apply(s), big.NewRat(-1, n)))
		return k.MulRat(slope.apply(c[:n]), big.NewRat(1, n))
	})
	if err != nil {
		return sin, cos, err
	}
	return sin, New(c), nil
}

// pow solves f·xy′ = r·xf′·y, given inverse = 1/f(0). It keeps the
// coefficients n·yₙ of xy′ beside those of y.
func (recurrences[T]) pow(ctx context.Context, f Series[T], r *big.Rat, first, inverse T) (Series[T], error) {
	k := f.field()
	slope, rest := newKernel(f.Derivative().Shift(1).Scale(k.Rat(r))), newKernel(f.Neg())
	scaled := []T{k.Int(0)}
	return unroll(ctx, f.Len(), first, func(n int64, y []T) T {
		scaled = append(scaled, k.Mul(k.Add(slope.apply(y), rest.apply(scaled)), inverse))
		return k.MulRat(scaled[n], big.NewRat(1, n))
	})
}
