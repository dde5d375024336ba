package series

import (
	"context"
	"math/big"
)

// Add returns f + g.
func (f Series[T]) Add(g Series[T]) Series[T] {
	one := f.field().Int(1)
	return combine([]T{one, one}, f, g)
}

// Sub returns f − g.
func (f Series[T]) Sub(g Series[T]) Series[T] {
	k := f.field()
	return combine([]T{k.Int(1), k.Int(-1)}, f, g)
}

// Neg returns −f.
func (f Series[T]) Neg() Series[T] { return f.Scale(f.field().Int(-1)) }

// AddConst returns f + c.
func (f Series[T]) AddConst(c T) Series[T] { return f.Add(Polynomial([]T{c}, f.Len())) }

// Scale returns c·f.
func (f Series[T]) Scale(c T) Series[T] { return combine([]T{c}, f) }

// Mul returns f·g.
func (f Series[T]) Mul(ctx context.Context, g Series[T]) (Series[T], error) {
	v, err := f.vector().mul(ctx, g.vector())
	if err != nil {
		return Series[T]{}, err
	}
	return Series[T]{v}, nil
}

// Derivative returns f′, which has one known term fewer.
func (f Series[T]) Derivative() Series[T] {
	return f.weigh(func(n int64) *big.Rat { return big.NewRat(n, 1) }).Shift(-1)
}

// Integral returns the integral of f from 0 to x, which has one known term more.
func (f Series[T]) Integral() Series[T] {
	return f.weigh(func(n int64) *big.Rat { return big.NewRat(1, n+1) }).Shift(1)
}

// weigh multiplies the coefficient of xⁿ by weight(n), called for n = 0, 1, … in turn.
func (f Series[T]) weigh(weight func(n int64) *big.Rat) Series[T] {
	weights := make([]*big.Rat, f.Len())
	for n := range weights {
		weights[n] = weight(int64(n))
	}
	return Series[T]{f.vector().weigh(weights)}
}

// combine returns the sum of weights[i]·fs[i], for at least one series.
func combine[T Number](weights []T, fs ...Series[T]) Series[T] {
	n, vs := fs[0].Len(), make([]vector[T], len(fs))
	for i, f := range fs {
		n, vs[i] = min(n, f.Len()), f.vector()
	}
	return Series[T]{vs[0].combine(weights, vs, n)}
}

// constant returns c as a series as long as f.
func (f Series[T]) constant(c T) Series[T] { return Polynomial([]T{c}, f.Len()) }

// withoutConstant returns f − f(0), whose constant term is exactly zero.
func (f Series[T]) withoutConstant() Series[T] { return f.Shift(-1).Shift(1) }
