package series

import (
	"context"
	"math/big"
)

// newton returns n terms of the series that starts with first. Given y, right
// in the first half of its terms and zero after them, correction returns what
// must be added to make all of it right.
func (c *chain[T]) newton(first T, n int, correction func(y Series[T]) Series[T]) Series[T] {
	if n <= 1 {
		return Polynomial([]T{first}, n)
	}
	y := c.newton(first, (n+1)/2, correction)
	if c.err != nil {
		return y
	}
	y = y.window(0, n)
	return y.Add(correction(y))
}

// invNewton solves 1/y = f by y ← y + y(1 − fy).
func invNewton[T Number](ctx context.Context, f Series[T], first T) (Series[T], error) {
	c := chain[T]{ctx: ctx}
	return c.result(c.newton(first, f.Len(), func(y Series[T]) Series[T] {
		return c.mul(y, c.mul(f, y).withoutConstant()).Neg()
	}))
}

// expNewton solves log y = f, where f(0) = 0, by y ← y + y(f − log y). The
// derivative of f − log y is (f′y − y′)/y. Its numerator starts with zeros for
// half the length, so half of 1/y is enough.
func expNewton[T Number](ctx context.Context, f Series[T]) (Series[T], error) {
	c, slope := chain[T]{ctx: ctx}, f.Derivative()
	return c.result(c.newton(f.field().Int(1), f.Len(), func(y Series[T]) Series[T] {
		return c.mul(y, c.lateQuo(c.mul(slope, y).Sub(y.Derivative()), y).Integral())
	}))
}

// sinCosNewton takes f with f(0) = 0. It solves atan t = f/2 by
// t ← t + (1+t²)(f/2 − atan t), in the manner of expNewton. Then
// sin f = 2t/(1+t²) and cos f = 2/(1+t²) − 1.
func sinCosNewton[T Number](ctx context.Context, f Series[T]) (sin, cos Series[T], err error) {
	c, k := chain[T]{ctx: ctx}, f.field()
	slope := f.Derivative().Scale(k.Rat(big.NewRat(1, 2)))
	t := c.newton(k.Int(0), f.Len(), func(t Series[T]) Series[T] {
		u := c.mul(t, t).AddConst(k.Int(1))
		return c.mul(u, c.lateQuo(c.mul(slope, u).Sub(t.Derivative()), u).Integral())
	})
	ratio := c.inv(c.mul(t, t).AddConst(k.Int(1))).Scale(k.Int(2))
	sin = c.mul(t, ratio)
	cos, err = c.result(ratio.AddConst(k.Int(-1)))
	return sin, cos, err
}

// lateQuo returns f/g, and spends nothing on the leading zeros of f.
func (c *chain[T]) lateQuo(f, g Series[T]) Series[T] {
	zeros := f.Valuation()
	return c.quo(f.Shift(-zeros), g).Shift(zeros)
}
