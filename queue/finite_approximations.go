package queue

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// withLossApproximations returns loss with every approximation that applies.
func (f *Finite) withLossApproximations(loss Quantity) Quantity {
	q := f.queue
	if f.places <= maxBuffer {
		loss = loss.with(Float64, f.naiveLoss)
	}
	if q.core != nil {
		loss = loss.withTerms(InfiniteTail, func(int) (precise.Real, error) {
			tail, err := q.tailOf(System, f.places)
			return tail.Real, err
		})
	}
	pole := f.shared().pole
	if pole.Real == nil {
		return loss
	}
	if q.servers > 1 {
		if scale := f.shared().scale; scale != nil {
			loss = loss.with(Pole, combined(pole.Real, scale, f.poleLoss))
		}
		return loss
	}
	loss = loss.with(Pole, f.singleServerPoleLoss(pole.Real, q.logSlopeAtPole))
	for _, m := range pole.Methods() {
		if m == Lagrange || m == Euler {
			loss = loss.withTerms(m, func(terms int) (precise.Real, error) {
				zeta, err := pole.By(m, terms)
				if err != nil {
					return nil, err
				}
				return f.singleServerPoleLoss(zeta, q.logSlope), nil
			})
		}
	}
	if q.hasPoissonArrivals() {
		loss = loss.with(Heavy, f.heavyLoss).with(HeavyRefined, f.refinedHeavyLoss)
	}
	return loss
}

func (f *Finite) naiveLoss(ctx context.Context, prec uint) (precise.Ball, error) {
	loss, err := f.shared().solver.NaiveLossRatio(ctx, int(f.places))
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

// poleLoss returns C²·(ζA′(ζ)/A(ζ) − c)·ζ^(c−K−1)/E[a], whose ratio to the loss
// ratio tends to 1 as K grows. For one Poisson server it is Van Mieghem (71).
//
// With I idle servers and L cells lost in a slot, the steady state has
// E[1 − ζ^−I] = ζ^(K−c)·E[ζ^L − 1]. As K grows, I takes the law that it has in
// the infinite buffer, and E[z^L − 1] comes to vanish at the other zeros of
// z^c − A(z) outside the unit disc, which fixes the law of L up to its scale.
func (f *Finite) poleLoss(zeta, scale precise.Ball) precise.Ball {
	q, c := f.queue, int64(f.queue.servers)
	drift := zeta.Mul(q.logSlopeAtPole(zeta)).AddInt(-c)
	return scale.Sqr().Mul(drift).Mul(zeta.PowInt(c - f.places - 1)).MulRat(f.shared().gap)
}

// singleServerPoleLoss returns (1−λ)²/(λ·(ζA′(ζ)/A(ζ) − 1))·ζ^−K, which is Van
// Mieghem (71) for any arrivals. It takes an approximation of ζ as well.
func (f *Finite) singleServerPoleLoss(pole precise.Real, logSlope func(precise.Ball) precise.Ball) precise.Real {
	return mapped(pole, func(zeta precise.Ball) precise.Ball {
		idle := new(big.Rat).Sub(big.NewRat(1, 1), f.queue.Load())
		drift := zeta.Mul(logSlope(zeta)).AddInt(-1)
		return zeta.PowInt(-f.places).Quo(drift).MulRat(idle.Mul(idle, f.shared().idleOverBusy))
	})
}

// logSlopeAtPole is [FIFO.logSlope] for the pole itself. At a light load that of a
// negative binomial law of order r is too near the pole of A to be told from it.
// But there A′/A = E[a]·A^(1/r), and A(ζ) = ζ^c.
func (q *FIFO) logSlopeAtPole(zeta precise.Ball) precise.Ball {
	if r := law.Shape(q.arrivals.law); r != nil {
		return zeta.Log().MulInt(int64(q.servers)).MulRat(r.Inv(r)).Exp().MulRat(q.arrivals.Mean())
	}
	return q.logSlope(zeta)
}

// logSlope returns A′(x)/A(x), continued to wherever a diverging series puts x.
func (q *FIFO) logSlope(x precise.Ball) precise.Ball {
	l := q.arrivals.law
	p, ok := l.(law.Panjer)
	if !ok {
		value, slope := l.PGF(x)
		return slope.Quo(value)
	}
	mean := precise.Rat(p.Mean(), x.Prec())
	if law.IsPoisson(p) {
		return mean
	}
	return mean.Quo(x.AddInt(-1).Mul(mean).Quo(precise.Rat(p.Exponent(), x.Prec())).AddInt(1))
}

// heavyLoss is Van Mieghem (72), (1−λ)·λ^2K.
func (f *Finite) heavyLoss(_ context.Context, prec uint) (precise.Ball, error) {
	load := f.queue.Load()
	return precise.Rat(load, prec).PowInt(2 * f.places).MulRat(load.Sub(big.NewRat(1, 1), load)), nil
}

// refinedHeavyLoss is Van Mieghem (74), which is (72) over 1 − λ^(2K+1).
func (f *Finite) refinedHeavyLoss(ctx context.Context, prec uint) (precise.Ball, error) {
	return mapped(f.heavyLoss, func(loss precise.Ball) precise.Ball {
		return loss.Quo(precise.Rat(f.queue.Load(), prec).PowInt(2*f.places + 1).Neg().AddInt(1))
	})(ctx, prec)
}
