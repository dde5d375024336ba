package queue

import (
	"context"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
	"github.com/deeptail/deeptail/queue/internal/mmc"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// An exponentialModel is the M/M/c queue, which package mmc has in closed form.
type exponentialModel struct {
	*continuousTraffic
	closed *mmc.Model
	// departures is for one server, whose loss takes its approximations from there.
	departures func() (*departureModel, error)
}

func newExponentialModel(t *continuousTraffic) *exponentialModel {
	return &exponentialModel{t, mmc.New(t.rate, int64(t.servers)), sync.OnceValues(func() (*departureModel, error) {
		return newDepartureModel(t, ExponentialService())
	})}
}

func (m *exponentialModel) pole() (Quantity, error) {
	return exactly(precise.Exactly(new(big.Rat).Inv(m.load()))), nil
}

// loss is the chance of a full buffer, since Poisson arrivals see time averages.
func (m *exponentialModel) loss(places int64) (Quantity, error) {
	loss := exactly(m.queue(places).mass(places))
	switch {
	case m.servers == 1:
		departures, err := m.departures()
		if err != nil {
			return Quantity{}, err
		}
		byChain, err := departures.loss(places)
		loss.approximations = byChain.approximations
		return loss, err
	case m.checkSteady() == nil:
		return loss.with(InfiniteTail, m.queue(unlimitedPlaces).tail(places-1)), nil
	}
	return loss, nil
}

func (m *exponentialModel) withBuffer(places int64) (continuousSolver, error) {
	return m.queue(places), nil
}

func (m *exponentialModel) queue(places int64) exponentialQueue {
	return exponentialQueue{int64(m.servers), places, m.closed.WithBuffer(places)}
}

// An exponentialQueue is an [exponentialModel] with a buffer.
type exponentialQueue struct {
	servers, places int64
	closed          *mmc.Queue
}

// fraction returns a chance that involves the contents up to n, in a form that can be
// found equal to a target.
func (q exponentialQueue) fraction(chance precise.Real, n int64) precise.Real {
	return tie.Recognise(chance, func(context.Context, uint) (float64, error) { return q.closed.DenominatorBits(n), nil })
}

func (q exponentialQueue) mass(n int64) precise.Real {
	return q.fraction(func(ctx context.Context, prec uint) (precise.Ball, error) { return q.closed.Mass(ctx, n, prec) }, n)
}

func (q exponentialQueue) tail(n int64) precise.Real {
	return q.fraction(func(ctx context.Context, prec uint) (precise.Ball, error) { return q.closed.Tail(ctx, n, prec) }, n)
}

func (q exponentialQueue) contents(of Variable) (*Distribution, error) {
	serving, moments := int64(0), q.closed.SystemMoments
	if of == Queue {
		serving, moments = q.servers, q.closed.QueueMoments
	}
	d := &Distribution{
		pmf: upToMaxPoint(func(n int64) precise.Real {
			if of == Queue && n == 0 {
				return q.fraction(q.closed.NoneWaiting, serving)
			}
			return q.mass(serving + n)
		}),
		tail: upToMaxPoint(func(n int64) precise.Real { return q.tail(serving + n) }),
	}
	mean, variance := splitMoments(moments)
	d.mean, d.variance = exactly(mean), exactly(variance)
	return d, nil
}

func (q exponentialQueue) time(of Variable) (*TimeDistribution, error) {
	d := &TimeDistribution{atom: q.fraction(q.closed.Prompt, 0)}
	d.mean, d.variance = splitMoments(q.closed.WaitMoments)
	tail, decay := q.closed.WaitTail, q.closed.Decay()
	if of == Delay {
		d.mean, d.variance = ExponentialService().delayMoments(d.mean, d.variance)
		tail, d.atom = q.closed.DelayTail, wholeNumber(0)
	}
	if q.places == unlimitedPlaces {
		if one := big.NewRat(1, 1); of == Delay && decay.Cmp(one) > 0 {
			decay = one // the service outlasts the wait
		}
		d.decay = precise.Exactly(decay)
	}
	d.beyond = func(t *big.Rat) Quantity {
		value := func(ctx context.Context, prec uint) (precise.Ball, error) { return tail(ctx, t, prec) }
		switch {
		case t.Sign() > 0:
			return exactly(withinRange(value, precise.Exactly(decay), t))
		case of == Delay:
			return exactly(wholeNumber(1))
		}
		return exactly(q.fraction(value, 0))
	}
	return d, nil
}

// upToMaxPoint returns f as the masses or the tails of a [Distribution].
func upToMaxPoint(f func(n int64) precise.Real) func(n int64) (Quantity, error) {
	return func(n int64) (Quantity, error) {
		if n > fifo.MaxPoint {
			return Quantity{}, invalid("at", "%d is past the limit of %d: give a smaller value", n, int64(fifo.MaxPoint))
		}
		return exactly(f(n)), nil
	}
}

// splitMoments returns the two results of f as numbers of their own.
func splitMoments(f func(context.Context, uint) (mean, variance precise.Ball, err error)) (mean, variance precise.Real) {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
			mean, _, err := f(ctx, prec)
			return mean, err
		}, func(ctx context.Context, prec uint) (precise.Ball, error) {
			_, variance, err := f(ctx, prec)
			return variance, err
		}
}
