package fifo

import (
	"context"
	"math/bits"

	"golang.org/x/sync/semaphore"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// A renewal is the route of the recurrences, which have no subtraction:
//
//	P[q = n] = Σ h_k·P[q = n−k],    P[q > n] = Σ h_k·P[q > n−k].
//
// It keeps what it has computed.
type renewal struct {
	w    *walk
	prec uint

	busy          *semaphore.Weighted // guards the rest
	ladder        ladder
	masses, tails []precise.Ball
	inverted      *inversion // the longest so far
	hasTroughs    bool       // whether an inversion has proved too coarse
}

func (w *walk) renewal(ctx context.Context, prec uint) (*renewal, error) {
	return w.renewals.Get(ctx, prec, func() (*renewal, error) {
		return &renewal{w: w, prec: prec, busy: semaphore.NewWeighted(1)}, nil
	})
}

// productsPerEntry is the work of a term of a recurrence apart from its dot product.
const productsPerEntry = 50

func (w *walk) renewalCost(m int64, prec uint) cost.Work {
	n, highest := float64(m+1), float64(w.b.Support().Greatest-w.c)
	return cost.Products(n*(min(n/2, highest)+productsPerEntry), prec).Plus(cost.Balls(4*n, prec)).Plus(w.ladderCost(m, prec))
}

// ladderCost is the work of the ladder that serves the points up to m.
func (w *walk) ladderCost(m int64, prec uint) cost.Work {
	n, highest := float64(m+1), float64(w.b.Support().Greatest-w.c)
	top, work := min(n+w.ladderReach(prec), highest), prec
	if loss, ok := w.upwardLoss(w.ladderLength(int(min(m, 1<<29))+1), prec); ok {
		top, work = n, prec+loss
	}
	return cost.Products(top*float64(w.c+productsPerEntry), work).Plus(cost.Balls(4*top, work))
}

// roundUp returns a length of at least n, such that few lengths serve all n.
func roundUp(n int) int {
	unit := max(16, 1<<max(0, bits.Len(uint(n))-2))
	return (n + unit - 1) / unit * unit
}

// ladderLength returns the length of the ladder that serves n values.
func (w *walk) ladderLength(n int) int { return roundUp(max(n, int(w.c/4))) }

// extend returns the first n values of a sequence, whose next value is given by
// its convolution with the heights plus a source.
func (r *renewal) extend(ctx context.Context, sequence *[]precise.Ball, n int, source func(k int) precise.Ball) ([]precise.Ball, error) {
	if err := r.busy.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer r.busy.Release(1)
	if len(r.ladder.over) < n {
		l, err := r.w.ladder(ctx, r.w.ladderLength(n), r.prec)
		if err != nil {
			return nil, err
		}
		r.ladder = l
	}
	for k := len(*sequence); k < n; k++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		*sequence = append(*sequence, precise.Convolve(r.ladder.height, *sequence).Add(source(k)))
	}
	return (*sequence)[:n], nil
}

func (r *renewal) tail(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	queue, err := r.extend(ctx, &r.tails, int(m)+1, func(k int) precise.Ball { return r.ladder.over[k] })
	if err != nil {
		return precise.Unknown(), err
	}
	if x == (extra{}) {
		return queue[m], nil
	}
	last := r.w.lastExtra(m)
	masses, tails, err := r.w.extraTable(ctx, x, last+1, r.prec)
	if err != nil {
		return precise.Unknown(), err
	}
	return precise.Convolve(masses, queue).Add(tails[last]), nil
}

func (r *renewal) mass(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	queue, err := r.extend(ctx, &r.masses, int(m)+1, func(k int) precise.Ball {
		if k == 0 {
			return r.ladder.never
		}
		return precise.Ball{}
	})
	if err != nil {
		return precise.Unknown(), err
	}
	if x == (extra{}) {
		return queue[m], nil
	}
	masses, _, err := r.w.extraTable(ctx, x, r.w.lastExtra(m)+1, r.prec)
	return precise.Convolve(masses, queue), err
}

// lastExtra returns the last value of x that counts at m. No x exceeds the greatest b.
func (w *walk) lastExtra(m int64) int { return int(min(m, w.b.Support().Greatest)) }

type tableKey struct {
	x      extra
	length int
	prec   uint
}

// table returns at least n entries for the arrivals in some slots.
func (w *walk) table(ctx context.Context, slots int64, n int, prec uint) (law.Table, error) {
	n = roundUp(n)
	return w.tables.Get(ctx, tableKey{extra{slots: slots}, n, prec}, func() (law.Table, float64, error) {
		sum := w.a.Sum(slots)
		if err := cost.Table(sum, n, prec).Check("service"); err != nil {
			return law.Table{}, 0, err
		}
		t, err := sum.Table(ctx, n, prec+w.guard)
		return t, cost.Balls(3*float64(n), prec).Bytes, err
	})
}

// extraTable returns at least n masses and tails of x.
func (w *walk) extraTable(ctx context.Context, x extra, n int, prec uint) (masses, tails []precise.Ball, err error) {
	if !x.ahead {
		t, err := w.table(ctx, x.slots, n, prec)
		return t.Mass, t.Tail, err
	}
	n = roundUp(n + 1)
	t, err := w.tables.Get(ctx, tableKey{x, n, prec}, func() (law.Table, float64, error) {
		// X = (A^(j+1) − A^j)/(E[a]·(z − 1)), and dividing by z − 1 turns masses into
		// tails and tails into excesses. The two laws differ by one slot in j+1, so
		// the differences lose only about the bits of j.
		fewer, err := w.table(ctx, x.slots, n, prec)
		if err != nil {
			return fewer, 0, err
		}
		more, err := w.table(ctx, x.slots+1, n, prec)
		if err != nil {
			return more, 0, err
		}
		t := law.Table{Mass: make([]precise.Ball, n-1), Tail: make([]precise.Ball, n-1)}
		scale := precise.Rat(w.rate, prec+w.guard).Inv()
		for k := range t.Mass {
			t.Mass[k] = more.Tail[k].Sub(fewer.Tail[k]).Mul(scale)
			t.Tail[k] = more.Excess[k+1].Sub(fewer.Excess[k+1]).Mul(scale)
		}
		return t, cost.Balls(2*float64(n), prec).Bytes, nil
	})
	return t.Mass, t.Tail, err
}
