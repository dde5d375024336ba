package queue

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/finite"
)

// withLossApproximations returns loss with every approximation that applies.
func (f *Finite) withLossApproximations(loss Quantity) Quantity {
	q := f.queue
	if f.places <= finite.MaxFloat64Places {
		loss = loss.with(Float64, f.naiveLoss)
	}
	if q.core != nil {
		loss = loss.withTerms(InfiniteTail, func(int) (precise.Real, error) {
			tail, err := q.tailOf(System, f.places)
			return tail.Real, err
		})
	}
	if q.core == nil || !q.core.Queues() {
		return loss
	}
	if q.servers > 1 {
		if scale, ok := q.poleScale(q.core.Pole); ok {
			loss = loss.with(Pole, combined(q.core.Pole, scale, f.core.PoleLoss))
		}
		return loss
	}
	loss = loss.with(Pole, mapped(q.core.Pole, f.core.SingleServerPoleLoss))
	pole := q.pole()
	for _, m := range pole.Methods() {
		if m == Lagrange || m == Euler {
			loss = loss.withTerms(m, func(terms int) (precise.Real, error) {
				zeta, err := pole.By(m, terms)
				if err != nil {
					return nil, err
				}
				return mapped(zeta, f.core.SeriesPoleLoss), nil
			})
		}
	}
	if q.hasPoissonArrivals() {
		loss = loss.with(Heavy, f.core.HeavyLoss).with(HeavyRefined, f.core.RefinedHeavyLoss)
	}
	return loss
}

func (f *Finite) naiveLoss(ctx context.Context, prec uint) (precise.Ball, error) {
	loss, err := f.core.Float64Loss(ctx)
	if err == nil && (math.IsNaN(loss) || math.IsInf(loss, 0)) {
		err = invalid("method", "float64 gives %v for this loss ratio: use exact", loss)
	}
	return precise.Float(loss, prec), refused(err, "buffer")
}

// poleScale returns the C in P[queue ≥ n] ≈ C·ζ^−n. There is none if arrivals
// less servers always share a factor: then several poles are equally near.
func (q *FIFO) poleScale(pole precise.Real) (scale precise.Real, ok bool) {
	support := q.arrivals.law.Support()
	if law.GCD(support.Span, int64(q.servers)-support.Least) != 1 {
		return nil, false
	}
	tail, err := q.tailOf(Queue, 0)
	if err != nil {
		return nil, false
	}
	first, err := tail.By(Pole, 0)
	if err != nil {
		return nil, false
	}
	return combined(first, pole, precise.Ball.Mul), true
}

// tailOf returns P[of > n] with an infinite buffer.
func (q *FIFO) tailOf(of Variable, n int64) (Quantity, error) {
	d, err := q.Distribution(of)
	if err != nil {
		return Quantity{}, err
	}
	return d.Tail(n)
}
