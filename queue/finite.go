package queue

import (
	"context"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/barrier"
)

const (
	// maxBuffer is the greatest buffer that is solved state by state.
	maxBuffer = 100_000
	// maxClosedFormBuffer is the greatest for the loss of one server below load 1.
	maxClosedFormBuffer = 1_000_000_000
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

	masses, tails memo.Cache[variableAt, []precise.Ball]
}

// finiteCache holds the work that finite buffers of different sizes share.
type finiteCache struct {
	once         sync.Once
	pole         Quantity     // zero from load 1 up, or if no cell waits
	scale        precise.Real // of [FIFO.poleScale], or nil
	idleOverBusy *big.Rat     // (1−ρ)/ρ at the load ρ
	gap          *big.Rat     // 1/E[a]
	solver       *barrier.Solver
}

// WithBuffer returns the queue with a buffer of k ≥ 0 places. A service must take one
// slot. All buffers of one queue share their work: once the loss ratio of one is
// known, those of smaller ones cost next to nothing.
func (q *FIFO) WithBuffer(k int64) (*Finite, error) {
	switch {
	case q.service != 1:
		return nil, invalid("service", "a finite buffer needs a service of 1 slot, not %d: leave out the buffer or the service", q.service)
	case k < 0:
		return nil, invalid("buffer", "%d is negative: give 0 or more", k)
	case k > maxClosedFormBuffer && q.hasClosedFormLoss():
		return nil, invalid("buffer", "%d is past the limit of %d: give a smaller buffer", k, maxClosedFormBuffer)
	case k > maxBuffer && !q.hasClosedFormLoss():
		return nil, invalid("buffer", "%d is past the limit of %d for several servers or a load of 1 or more: give a smaller buffer", k, maxBuffer)
	}
	return &Finite{queue: q, places: k}, nil
}

// hasClosedFormLoss reports whether Van Mieghem (68) applies.
func (q *FIFO) hasClosedFormLoss() bool {
	return q.servers == 1 && q.core != nil
}

// shared returns the cache of f's queue, ready for use.
func (f *Finite) shared() *finiteCache {
	q, cache := f.queue, &f.queue.finite
	cache.once.Do(func() {
		if pole, err := q.Pole(); err == nil {
			cache.pole = pole
			cache.scale, _ = q.poleScale(pole.Real)
		}
		cache.idleOverBusy = new(big.Rat).Inv(q.Load())
		cache.idleOverBusy.Sub(cache.idleOverBusy, big.NewRat(1, 1))
		cache.gap = new(big.Rat).Inv(q.arrivals.Mean())
		cache.solver = barrier.NewSolver(q.arrivals.law, q.servers, cache.pole.Real)
	})
	return cache
}

// LossRatio returns the share of arriving cells that find the buffer full.
//
// Its approximations are Float64, and below load 1 InfiniteTail and Pole. One
// server also has Lagrange and Euler where its pole has them, and with Poisson
// arrivals Heavy and HeavyRefined.
func (f *Finite) LossRatio() (Quantity, error) {
	loss := f.lossByReduction
	if f.places == 0 {
		loss = precise.Exactly(big.NewRat(1, 1))
	} else if f.queue.hasClosedFormLoss() {
		tail, err := f.queue.tailOf(Queue, f.places-1)
		if err != nil {
			return Quantity{}, err
		}
		loss = mapped(tail.Real, f.lossFromTail)
	}
	return f.withLossApproximations(exactly(f.recognised(loss))), nil
}

// tailOf returns P[of > n] with an infinite buffer.
func (q *FIFO) tailOf(of Variable, n int64) (Quantity, error) {
	d, err := q.Distribution(of)
	if err != nil {
		return Quantity{}, err
	}
	return d.Tail(n)
}

// lossFromTail is Van Mieghem (68): with T = P[queue > K−1] in an infinite
// buffer, one server at load ρ < 1 loses the share (1−ρ)/ρ · T/(1−T).
func (f *Finite) lossFromTail(t precise.Ball) precise.Ball {
	return t.Quo(t.Neg().AddInt(1)).MulRat(f.shared().idleOverBusy)
}

func (f *Finite) lossByReduction(ctx context.Context, prec uint) (precise.Ball, error) {
	lost, err := f.shared().solver.Lost(ctx, int(f.places), prec)
	return lost.MulRat(f.shared().gap), refused(err, "buffer")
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
