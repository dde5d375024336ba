package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// truncated returns the law of a variable for one server below load 1, at a cost
// that does not grow with the buffer.
//
// The contents fall by one cell at a time. So a queue with an infinite buffer,
// watched only while it holds at most K cells, moves as the finite one does, and
// every variable has its law given that it is at most its greatest value here.
func (f *Finite) truncated(of Variable) (*Distribution, error) {
	whole, err := f.queue.Distribution(of)
	pole := f.shared().pole.Real
	if err != nil || pole == nil {
		return whole, err
	}
	last := f.places
	if of == Queue || of == Wait {
		last--
	}
	beyond, err := whole.Tail(last)
	if err != nil {
		return nil, err
	}
	given := func(x precise.Real) precise.Real {
		return combined(x, beyond.Real, func(x, beyond precise.Ball) precise.Ball { return x.Quo(beyond.Neg().AddInt(1)) })
	}
	zero := exactly(precise.Exactly(new(big.Rat)))
	mean := given(f.withoutOverflow(whole.Mean().Real, last))
	square := given(f.withoutOverflow(combined(whole.Variance().Real, whole.Mean().Real, plusSquare), last))
	return &Distribution{
		pmf: func(n int64) (Quantity, error) {
			if n > last {
				return zero, nil
			}
			mass, err := whole.PMF(n)
			return exactly(given(mass.Real)), err
		},
		tail: func(n int64) (Quantity, error) {
			if n >= last {
				return zero, nil
			}
			tail, err := whole.Tail(n)
			return exactly(given(combined(tail.Real, beyond.Real, precise.Ball.Sub))), err
		},
		mean:     exactly(mean),
		variance: exactly(combined(square, mean, func(square, mean precise.Ball) precise.Ball { return square.Sub(mean.Sqr()) })),
	}, nil
}

func plusSquare(x, y precise.Ball) precise.Ball { return x.Add(y.Sqr()) }

// withoutOverflow takes from E[X] or E[X²] the part where X exceeds last. It has
// only a bound for that part, and refuses if the bound would spoil the digits.
//
// By Kingman's bound each variable has P[X = n+1] ≤ ζ^−n/ρ. At n = last + i the
// square of n+1 is at most (last+1)²·(i+1)², and Σ (i+1)²·ζ^−i ≤ 2/(1 − 1/ζ)³.
func (f *Finite) withoutOverflow(moment precise.Real, last int64) precise.Real {
	const slackBits = 16 // of those that a precision has beyond its digits
	factor := big.NewRat(2*(last+1)*(last+1), 1)
	factor.Quo(factor, f.queue.Load())
	overflow := mapped(f.shared().pole.Real, func(zeta precise.Ball) precise.Ball {
		return zeta.PowInt(3 - last).Quo(zeta.AddInt(-1).PowInt(3)).MulRat(factor)
	})
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		whole, err := moment(ctx, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		bound, err := overflow(ctx, prec)
		if err == nil && bound.IsFinite() && bound.Log2() > whole.Log2()+slackBits-float64(prec) {
			return precise.Unknown(), invalid("buffer", "%d is past the limit of %d for a mean or a variance at a load this near 1: give a smaller buffer or fewer digits", f.places, maxBuffer)
		}
		return whole.Widen(bound), err
	}
}
