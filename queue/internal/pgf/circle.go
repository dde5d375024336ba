package pgf

import (
	"context"
	"math/bits"

	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// The first M coefficients of F(z) = Σ fₙ·zⁿ come at once from its values at M points
// spread evenly over a circle |z| = r. Their discrete Fourier transform is exactly
//
//	fₙ·rⁿ + fₙ₊M·rⁿ⁺ᴹ + fₙ₊₂M·rⁿ⁺²ᴹ + ...
//
// Let no coefficient be negative, and let F converge at some ρ > r. Then the unwanted
// terms add up to at most F(ρ)·(r/ρ)ⁿ⁺ᴹ. If ρ is such that fₙ is not far below F(ρ)/ρⁿ,
// then (r/ρ)ᴹ = 2⁻ᵖ leaves it nearly p bits. Dividing by rⁿ magnifies rounding by at
// most 2ᵖ, which working at 2p bits pays for. The time is that of M/2 values of F,
// however small the coefficients are.

const (
	// boundBits is the precision of error bounds.
	boundBits = 64
	// arcPoints is the number of neighbouring points that one goroutine takes at a time.
	arcPoints = 64
)

// A Circle finds the first Size coefficients of a power series to about Prec bits.
// Size is a power of two from 4 up.
type Circle struct {
	Size int
	Prec uint
}

// An Arc encloses a function at one point after another. Neighbours follow each
// other, so it may start from what it found at the last one.
type Arc func(z precise.Complex) precise.Complex

func (c Circle) logSize() uint { return uint(bits.Len(uint(c.Size))) }

// WorkPrec returns the precision of the points.
func (c Circle) WorkPrec() uint { return 2*c.Prec + 3*c.logSize() }

// Work estimates the work, given that of one value in products of complex numbers.
func (c Circle) Work(value float64) cost.Work {
	size, prec := float64(c.Size), c.WorkPrec()
	return cost.Products(cost.ComplexProduct*size/2*(value+float64(c.logSize())), prec).Plus(cost.Balls(4*size, prec))
}

// Coefficients returns those of a series that has no negative ones and converges at rho.
func (c Circle) Coefficients(ctx context.Context, newArc func() Arc, rho precise.Ball) ([]precise.Ball, error) {
	size, work := int64(c.Size), c.WorkPrec()
	shrink := precise.Int(2, boundBits).Log().MulInt(-int64(c.Prec + c.logSize())).QuoInt(size).Exp()
	r := rho.WithPrec(boundBits).Mul(shrink).Lower().WithPrec(work)
	roots, err := rootsOfUnity(ctx, c.Size, work)
	if err != nil {
		return nil, err
	}
	values := make([]precise.Complex, len(roots))
	err = parallel.For(ctx, (len(roots)+arcPoints-1)/arcPoints, func(arc int) {
		f := newArc()
		for i := arc * arcPoints; i < min(len(roots), (arc+1)*arcPoints) && ctx.Err() == nil; i++ {
			values[i] = f(roots[i].Scale(r))
		}
	})
	if err != nil {
		return nil, err
	}
	sums, err := realTransform(ctx, values, roots)
	if err != nil {
		return nil, err
	}

	top := newArc()(precise.Rect(rho.WithPrec(work), precise.Ball{})).Real()
	unwanted := top.Mul(r.Quo(rho).PowInt(size)).WithPrec(boundBits)
	scale, step, boundStep := precise.Int(1, work).QuoInt(size), r.Inv(), rho.WithPrec(boundBits).Inv()
	for n := 0; n < len(sums) && ctx.Err() == nil; n++ {
		sums[n] = sums[n].Mul(scale).Widen(unwanted)
		scale, unwanted = scale.Mul(step), unwanted.Mul(boundStep)
	}
	return sums, ctx.Err()
}
