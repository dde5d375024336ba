package priority

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// A Joint is the law of the arrivals of both classes: a [Split] or a [Table].
type Joint interface {
	// Total returns the law of all cells in a slot.
	Total() law.Law
	// High returns the law of the high cells in a slot.
	High() law.Law

	// A(y, z) is the kernel of the contents.
	kernel
	// taylorAtOne returns the coefficient of (y−1)^i·(z−1)^j in A.
	taylorAtOne(i, j int) *big.Rat
	// contentsMargin returns a polynomial that vanishes at z_T exactly if ∂A/∂y(z_T, z_T) = 1,
	// or nil if there is none.
	contentsMargin() polynomial
	// kernelSize describes y − A(y, z) with its denominators cleared. It bounds the degree in y,
	// and log₂ of the sum of the coefficients' sizes. Both are +Inf unless A is known to be rational.
	kernelSize() (degree, bits float64)
	// leastAhead returns the fewest high cells that arrive together with a low one.
	leastAhead() int
}

// A kernel is a power series Φ(y, z) without negative coefficients. It defines the
// power series y(z) with y = Φ(y, z) and y(1) = 1.
type kernel interface {
	// section returns y ↦ (Φ, ∂Φ/∂y) for a real z ≥ 0. Both are unknown where
	// the series diverges.
	section(z precise.Ball) func(y precise.Ball) (value, slope precise.Ball)
	// complexSection does the same for any complex z. The result works at the precision
	// of y, which is at most that of z.
	complexSection(z precise.Complex) complexFunc
	// partials returns the derivatives of Φ at a real point.
	partials(y, z precise.Ball) partials
	// branchPoint returns the positive solution of y = Φ and ∂Φ/∂y = 1, at which
	// y(z) has a square-root singularity. Φ must not be linear in y.
	branchPoint(ctx context.Context, prec uint) (y, z precise.Ball, err error)
	// cost estimates the products of complex numbers in one evaluation.
	cost(prec uint) float64
}

type complexFunc = func(y precise.Complex) (value, slope precise.Complex)

// partials holds the first and second partial derivatives of a kernel.
type partials struct{ y, z, yy, yz, zz precise.Ball }

// busyPeriod is the kernel z·A₁(y) of the delay. By (10) it defines V(z), the
// generating function of the slots that a low cell takes to move up one place.
type busyPeriod struct{ high law.Law }

func (b busyPeriod) section(z precise.Ball) func(precise.Ball) (value, slope precise.Ball) {
	return func(y precise.Ball) (value, slope precise.Ball) {
		value, slope = b.high.PGF(y)
		return value.Mul(z), slope.Mul(z)
	}
}

func (b busyPeriod) complexSection(z precise.Complex) complexFunc {
	return func(y precise.Complex) (value, slope precise.Complex) {
		value, slope = b.high.ComplexPGF(y)
		rounded := z.WithPrec(y.Prec())
		return value.Mul(rounded), slope.Mul(rounded)
	}
}

func (b busyPeriod) partials(y, z precise.Ball) partials {
	a := b.high.Taylor(y, 3)
	return partials{y: z.Mul(a[1]), z: a[0], yy: z.Mul(a[2]).Ldexp(1), yz: a[1]}
}

func (b busyPeriod) branchPoint(ctx context.Context, prec uint) (y, z precise.Ball, err error) {
	y, err = risingRoot(ctx, func(y precise.Ball) (value, slope precise.Ball) {
		a := b.high.Taylor(y, 3)
		return y.Mul(a[1]).Sub(a[0]), y.Mul(a[2]).Ldexp(1)
	}, 1, b.high.Radius(), prec)
	value, _ := b.high.PGF(y)
	return y, y.Quo(value), err
}

func (b busyPeriod) cost(prec uint) float64 { return 2 + b.high.Products(prec) }

// risingRoot returns the zero of an increasing f that is negative at from, and
// positive further on: before limit, unless that is nil.
func risingRoot(ctx context.Context, f func(precise.Ball) (value, slope precise.Ball), from int64, limit *big.Rat, prec uint) (precise.Ball, error) {
	if limit != nil {
		return precise.BracketRoot(ctx, f, precise.Int(from, prec), precise.Rat(limit, prec).Lower(), prec)
	}
	for hi := precise.Int(2, min(prec, 128)); ctx.Err() == nil; hi = hi.Ldexp(1) {
		if value, _ := f(hi); value.Positive() || !value.IsFinite() {
			return precise.BracketRoot(ctx, f, precise.Int(from, prec), hi, prec)
		}
	}
	return precise.Unknown(), ctx.Err()
}

func complement(r *big.Rat) *big.Rat { return new(big.Rat).Sub(big.NewRat(1, 1), r) }
