package markov

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"sort"

	"github.com/deeptail/deeptail/internal/law"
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
	// tiltBits is the precision of the pole that places a cut.
	tiltBits = 32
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

// cheapest returns the reach with the least work: that of the whole buffer, that of the
// question, or the one that serves all.
func (q *Queue) cheapest(ctx context.Context, top, waiting int64, prec uint) (reach, error) {
	reaches := []reach{{waiting: levels.Unbounded}}
	if len(q.poissonMeans) == 0 {
		return reaches[0], nil
	}
	for _, most := range []int64{top, min(top, max(waiting, shortReach))} {
		if most >= endlessBatch/2 {
			continue
		}
		r := reach{waiting: 1 << bits.Len64(uint64(max(most-1, 0)))}
		if r.full = top <= r.waiting; q.surelyFills(r, prec) {
			return r, nil
		}
		reaches = append(reaches, r)
	}
	best, least := reaches[0], math.Inf(1)
	for _, r := range reaches {
		cutAt, err := q.cuts(ctx, r, prec)
		if err != nil {
			return best, err
		}
		if work := q.work(cutAt); work < least {
			best, least = r, work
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
	return q.source.chain(ctx, q.servers, cutAt, prec)
}

// poissonMeans returns the means of the phases whose batches have no bound.
func poissonMeans(source Source) (means []*big.Rat) {
	if m, ok := source.(*modulated); ok {
		for _, l := range m.cells {
			if l.Support().Greatest == law.Unbounded {
				means = append(means, l.Mean())
			}
		}
	}
	return means
}

// A cutter cuts the Poisson law that has a given mean.
type cutter func(mean *big.Rat) cut

// work compares cutters, by the steps upward that they list. If every cut fills the buffer,
// one chain is solved in place of two, and from the average level half of its steps end at
// the top, where they share their work.
func (q *Queue) work(cutAt cutter) float64 {
	steps, factor := 0.0, 0.5
	for _, mean := range q.poissonMeans {
		c := cutAt(mean)
		if steps += float64(c.batch - q.servers); !c.fills {
			factor = 2
		}
	}
	return steps * factor
}

// filling returns the cutter that lists every batch that fits in the buffer of a full reach.
func (q *Queue) filling(r reach) cutter {
	return func(*big.Rat) cut { return cut{q.servers + int(r.waiting), true} }
}

// surelyFills reports whether that cutter is the best whatever the pole is, which saves finding it.
func (q *Queue) surelyFills(r reach, prec uint) bool {
	return r.full && (r.waiting <= shortReach || q.work(q.filling(r)) <= q.work(q.tilted(r, 0, prec)))
}

// cuts returns the cutter of a reach.
func (q *Queue) cuts(ctx context.Context, r reach, prec uint) (cutter, error) {
	if q.surelyFills(r, prec) {
		return q.filling(r), nil
	}
	tilt := 0.0 // log ζ, or 0 if there is no pole or it is too near 1 to be told from it
	if q.Drains() && len(q.poissonMeans) > 0 {
		pole, err := q.Pole(ctx, tiltBits)
		if err != nil {
			return nil, err
		}
		if pole.IsFinite() {
			tilt = pole.Log2() * math.Ln2
		}
	}
	cutAt := q.tilted(r, tilt, prec)
	if r.full && q.work(q.filling(r)) <= q.work(cutAt) {
		return q.filling(r), nil
	}
	return cutAt, nil
}

// tilted returns the cutter that lists the batches that matter, given log ζ.
//
// In a far tail a batch of k cells counts ζ^k times, which is as if the mean were ζ times as
// large. A question about few cells only needs the batches up to a little above them.
func (q *Queue) tilted(r reach, tilt float64, prec uint) cutter {
	return func(mean *big.Rat) cut {
		logMean := precise.Rat(mean, 64).Log2() * math.Ln2
		all := cut{batch: max(q.servers+1, poissonCut(logMean+tilt, 0, prec))}
		if r.waiting == levels.Unbounded {
			return all
		}
		near := cut{q.servers + int(r.waiting), r.full}
		if !r.full {
			near.batch = poissonCut(logMean, near.batch, prec)
		}
		if near.batch < all.batch {
			return near
		}
		return all
	}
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
