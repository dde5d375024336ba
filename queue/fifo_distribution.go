package queue

import (
	"context"
	"errors"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
)

// A fifoVariable is a variable of the core plus a constant.
type fifoVariable struct {
	q     *FIFO
	base  fifo.Variable
	shift int64
}

func (q *FIFO) variable(of Variable) (fifoVariable, error) {
	switch of {
	case System:
		return fifoVariable{q, fifo.Present, 0}, nil
	case Queue:
		return fifoVariable{q, fifo.Waiting, 0}, nil
	case Wait:
		return fifoVariable{q, fifo.Wait, 0}, nil
	case Delay:
		return fifoVariable{q, fifo.Wait, int64(q.service)}, nil
	}
	return fifoVariable{}, invalid("of", "%q is not a variable: use system, queue, delay or wait", string(of))
}

// Distribution returns the steady-state law of a variable. Masses and tails are
// exact at every n up to 10^12, at a cost that stops growing with n. Evaluating one that
// would take more than about an hour or 800 MB gives a [*ParameterError].
//
// Where cells wait, masses and tails have the approximation Pole and tails have
// Chernoff. With one server they have Float64 up to n = 10,000, except for delays
// with longer services, and the M/D/1 queue has Heavy.
func (q *FIFO) Distribution(of Variable) (*Distribution, error) {
	v, err := q.variable(of)
	if err != nil {
		return nil, err
	}
	if err := q.checkSteady(); err != nil {
		return nil, err
	}
	return &Distribution{
		pmf:  func(n int64) (Quantity, error) { return v.point(n, q.core.Mass, v.approximateMass) },
		tail: func(n int64) (Quantity, error) { return v.point(n, q.core.Tail, v.approximateTail) },
		mean: exactly(limited(func(ctx context.Context, prec uint) (precise.Ball, error) {
			mean, err := q.core.Mean(ctx, v.base, prec)
			return mean.Add(precise.Int(v.shift, prec)), err
		}, "servers")),
		variance: exactly(limited(func(ctx context.Context, prec uint) (precise.Ball, error) {
			return q.core.Variance(ctx, v.base, prec)
		}, "servers")),
	}, nil
}

// A fifoSequence is a function of the core, such as a mass or a tail.
type fifoSequence func(ctx context.Context, v fifo.Variable, n int64, prec uint) (precise.Ball, error)

// at returns f where v is n.
func (v fifoVariable) at(f fifoSequence, n int64) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		ball, err := f(ctx, v.base, n-v.shift, prec)
		if errors.Is(err, fifo.ErrUnderflow) {
			err = invalid("at", "at %d %v: give a smaller value or a higher load", n, err)
		}
		return ball, refused(err, "at")
	}
}

func (v fifoVariable) point(n int64, f fifoSequence, approximate func(Quantity, int64) Quantity) (Quantity, error) {
	if n > fifo.MaxPoint {
		return Quantity{}, invalid("at", "%d is past the limit of %d: give a smaller value", n, int64(fifo.MaxPoint))
	}
	exact := exactly(v.at(f, n))
	if !v.q.core.Queues() {
		return exact, nil
	}
	return approximate(exact, n), nil
}
