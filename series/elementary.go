package series

import (
	"context"
	"math/big"
)

// Each function here has two algorithms. A recurrence (recurrence.go) costs one
// operation for each pair of a known term and a non-zero term of the argument.
// Newton's iteration (newton.go) costs a few products.

// byNewton reports whether Newton's iteration is the quicker for f.
func (f Series[T]) byNewton() bool {
	return f.vector().fastProduct() && terms(f.v) > sparseTerms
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
	case terms(g.v) == 1:
		return f.Scale(inverse), nil
	case !g.byNewton():
		return quoRecurrence(ctx, f, g, inverse)
	}
	if g, err = invNewton(ctx, g, inverse); err != nil {
		return Series[T]{}, err
	}
	return f.Mul(ctx, g)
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
	case f.byNewton():
		return expNewton(ctx, f)
	}
	return expRecurrence(ctx, f, first)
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
	case f.byNewton():
		return sinCosNewton(ctx, f)
	}
	return sinCosRecurrence(ctx, f, sin0, cos0)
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
	// Repeated squaring never subtracts, so it keeps balls tight. On few exact
	// terms the recurrence is quicker, but it divides by the constant term.
	fewExactTerms := f.v.fastProduct() && !f.byNewton() && !f.v.isZero(0)
	if r.IsInt() && !fewExactTerms {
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
	case terms(f.withoutConstant().v) == 0:
		return f.constant(first), nil
	case !f.byNewton():
		return powRecurrence(ctx, f, r, first, inverse)
	}
	c := chain[T]{ctx: ctx}
	return c.result(c.exp(c.log(f.Scale(inverse)).Scale(k.Rat(r))).Scale(first))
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
