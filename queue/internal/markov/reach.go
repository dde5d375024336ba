package markov

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"sort"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/slotted"
)

// The batches of a Poisson law have to be cut. Any cut gives a true enclosure, but the place
// decides its width and its cost. This file chooses the place, by estimates alone.

const (
	// shortReach is a number of waiting places for which all batches are listed without more ado.
	shortReach = 16
	// cutBits is how far below the precision a cut lies, since each of 10⁹ levels may feel it.
	cutBits = 24
)

// A reach tells which questions a chain serves: those about so many waiting cells at most.
// It is a power of two or [levels.Unbounded], so that most questions share their chain.
type reach struct {
	waiting int64
	full    bool // whether the buffer holds no more than that
}

// For returns the solver for a question about a buffer, in which no more than the given
// number of waiting cells are counted apart. For a moment that number is 0.
func (q *Queue) For(ctx context.Context, buffer, waiting int64, prec uint) (*slotted.Queue, error) {
	r, err := q.cheapest(ctx, q.top(buffer), waiting, prec)
	if err != nil {
		return nil, err
	}
	return q.byReach.Get(ctx, r, func() (*slotted.Queue, error) {
		return slotted.New(q.servers, func(ctx context.Context, prec uint) (*levels.Chain, error) {
			return q.chain(ctx, r, prec)
		}), nil
	})
}

// cheapest returns the reach with the shortest cut: that of the whole buffer, that of the
// question, or the one that serves all.
func (q *Queue) cheapest(ctx context.Context, top, waiting int64, prec uint) (reach, error) {
	best, shortest := reach{waiting: levels.Unbounded}, endlessBatch
	busiest := q.busiestPoisson()
	for _, most := range []int64{top, min(top, max(waiting, shortReach))} {
		if busiest == nil || most >= endlessBatch {
			continue
		}
		r := reach{waiting: 1 << bits.Len64(uint64(max(most-1, 0)))}
		r.full = top <= r.waiting
		cutAt, err := q.cuts(ctx, r, prec)
		if err != nil {
			return best, err
		}
		if c, own := cutAt(busiest); own && c.batch < shortest {
			best, shortest = r, c.batch
		}
	}
	return best, nil
}

// chain returns the chain of a reach, at a precision that includes [levels.SpareBits].
func (q *Queue) chain(ctx context.Context, r reach, prec uint) (*levels.Chain, error) {
	cutAt, err := q.cuts(ctx, r, prec-levels.SpareBits)
	if err != nil {
		return nil, err
	}
	return q.source.chain(ctx, q.servers, func(mean *big.Rat) cut { c, _ := cutAt(mean); return c }, prec)
}

// busiestPoisson returns the greatest mean of a phase whose batches have no bound, or nil.
func (q *Queue) busiestPoisson() (mean *big.Rat) {
	if m, ok := q.source.(*modulated); ok {
		for _, l := range m.cells {
			if l.Support().Greatest >= endlessBatch && (mean == nil || l.Mean().Cmp(mean) > 0) {
				mean = l.Mean()
			}
		}
	}
	return mean
}

// cuts returns the function that cuts a Poisson law with a given mean for a reach. That
// also tells whether the cut is the reach's own, and shorter than the one that serves all.
//
// In a far tail a batch of k cells counts ζ^k times, which is as if the mean were ζ times as
// large. A question about few cells only needs the batches up to a little above them.
func (q *Queue) cuts(ctx context.Context, r reach, prec uint) (func(mean *big.Rat) (c cut, own bool), error) {
	tilt := 0.0 // log ζ, or 0 if there is no pole or it is too near 1 to be told from it
	switch {
	case r.full && r.waiting <= shortReach:
		tilt = math.Inf(1)
	case q.Drains() && q.busiestPoisson() != nil:
		pole, err := q.Pole(ctx, 32)
		if err != nil {
			return nil, err
		}
		if pole.IsFinite() {
			tilt = pole.Log2() * math.Ln2
		}
	}
	return func(mean *big.Rat) (cut, bool) {
		logMean := precise.Rat(mean, 64).Log2() * math.Ln2
		all := max(q.servers+1, poissonCut(logMean+tilt, 0, prec))
		if r.waiting == levels.Unbounded {
			return cut{batch: all}, false
		}
		near := cut{q.servers + int(r.waiting), r.full}
		if !r.full {
			near.batch = poissonCut(logMean, near.batch, prec)
		}
		if near.batch < all {
			return near, true
		}
		return cut{batch: all}, false
	}, nil
}

// poissonCut returns a batch above the mean and above the given one, whose Poisson mass is
// below that of the greater of the two by more than the precision.
func poissonCut(logMean float64, above int, prec uint) int {
	logMass := func(batch float64) float64 {
		logFactorial, _ := math.Lgamma(batch + 1)
		return batch*logMean - logFactorial
	}
	from := max(float64(above), math.Exp(logMean))
	return sort.Search(endlessBatch, func(batch int) bool {
		return float64(batch) > from && logMass(float64(batch)) < logMass(from)-float64(prec+cutBits)*math.Ln2
	})
}
