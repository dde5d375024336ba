package queue

import (
	"context"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/finite"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// A Finite is a [FIFO] queue with room for K cells, those in service included.
// With c servers and a arrivals in a slot, its contents move as
//
//	v′ = min(max(v − c, 0) + a, K),
//
// from an empty start. It has a steady state at any load.
type Finite struct {
	queue  *FIFO
	places int64
	core   *finite.Buffer
}

// WithBuffer returns the queue with a buffer of k places, from 0 to 10^9. A service must take
// one slot. All buffers of one queue share their work, and the time that one takes stops growing with k.
func (q *FIFO) WithBuffer(k int64) (*Finite, error) {
	switch {
	case q.service != 1:
		return nil, invalid("service", "a finite buffer with services of %d slots is not supported: the nearest models have services of 1 slot, or an infinite buffer", q.service)
	case k < 0:
		return nil, invalid("buffer", "%d is negative: give 0 or more", k)
	case k > finite.MaxPlaces:
		return nil, invalid("buffer", "%d is past the limit of %d: give a smaller buffer", k, finite.MaxPlaces)
	}
	return &Finite{q, k, q.buffers().WithPlaces(k)}, nil
}

// LossRatio returns the share of arriving cells that find the buffer full.
//
// Its approximations are Float64 up to 100,000 places, and below load 1 InfiniteTail and
// Pole. One server also has Lagrange and Euler where its pole has them, and with Poisson
// arrivals Heavy and HeavyRefined.
func (f *Finite) LossRatio() (Quantity, error) {
	return f.withLossApproximations(exactly(f.recognised(limited(f.core.LossRatio, "buffer")))), nil
}

// Distribution returns the law of a variable. Delay and wait are those of the
// cells that are accepted.
func (f *Finite) Distribution(of Variable) (*Distribution, error) {
	v, err := f.queue.variable(of)
	if err != nil {
		return nil, err
	}
	if f.places == 0 && (of == Delay || of == Wait) {
		return nil, invalid("buffer", "0 places accept no cell, so there is no %s: give 1 or more", of)
	}
	answer := func(s finite.Statistic, n int64) precise.Real {
		return limited(func(ctx context.Context, prec uint) (precise.Ball, error) {
			return f.core.Answer(ctx, finite.Question{Statistic: s, Of: v.base, At: n - v.shift}, prec)
		}, "buffer")
	}
	return &Distribution{
		pmf:      func(n int64) (Quantity, error) { return exactly(answer(finite.Mass, n)), nil },
		tail:     func(n int64) (Quantity, error) { return exactly(f.recognised(answer(finite.Tail, n))), nil },
		mean:     exactly(mapped(answer(finite.Mean, 0), func(mean precise.Ball) precise.Ball { return mean.AddInt(v.shift) })),
		variance: exactly(answer(finite.Variance, 0)),
	}, nil
}

// recognised returns x, which is a loss ratio or a tail of f. Where a ball proves it to be a
// fraction, it is given as that, so that it can be found equal to a target. With geometric
// arrivals at load 1, for example, 99 places lose exactly 1/100.
func (f *Finite) recognised(x precise.Real) precise.Real {
	return tie.Recognise(x, f.core.DenominatorBits)
}

// mapped returns f(x).
func mapped(x precise.Real, f func(precise.Ball) precise.Ball) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		ball, err := x(ctx, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		return f(ball.WithPrec(max(prec, ball.Prec()))), nil
	}
}

// combined returns f(x, y).
func combined(x, y precise.Real, f func(x, y precise.Ball) precise.Ball) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		a, err := x(ctx, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		return mapped(y, func(b precise.Ball) precise.Ball { return f(a, b) })(ctx, prec)
	}
}
