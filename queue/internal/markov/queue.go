package markov

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"sort"
	"sync"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/slotted"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

const (
	// shortReach is a number of waiting places that is below any useful cut of a Poisson law.
	shortReach = 32
	// cutBits is how far below the precision a cut lies, since each of 10⁹ levels may feel it.
	cutBits = 24
)

// A Queue is a source with its servers. It is safe for concurrent use.
type Queue struct {
	source  Source
	servers int

	// Rise returns the most cells that ever wait in an infinite buffer, or [levels.Unbounded].
	Rise      func() int64
	entryBits func() float64
	reversed  func() *Queue

	byReach   memo.Cache[int64, *slotted.Queue]
	poles     memo.Cache[uint, precise.Ball]
	constants memo.Cache[uint, constants]
}

// New returns the queue. It does no work yet.
func New(source Source, servers int) *Queue {
	q := &Queue{source: source, servers: servers, entryBits: sync.OnceValue(source.denominatorBits)}
	q.Rise = sync.OnceValue(func() int64 {
		moves := source.greatest()
		for i := range moves {
			moves[i].Step -= servers
		}
		return levels.LongestClimb(source.Phases(), moves, 1)
	})
	q.reversed = sync.OnceValue(func() *Queue {
		if back := source.reversed(); back != source {
			return New(back, servers)
		}
		return q
	})
	return q
}

// Drains reports whether the load is below 1.
func (q *Queue) Drains() bool { return q.source.Mean().Cmp(big.NewRat(int64(q.servers), 1)) < 0 }

// top returns the waiting places of a buffer.
func (q *Queue) top(buffer int64) int64 {
	if buffer == levels.Unbounded {
		return buffer
	}
	return max(0, buffer-int64(q.servers))
}

// For returns the solver for a buffer at a precision.
//
// All buffers share one, unless a Poisson law has to be cut. Batches that fill a small
// buffer need not be told apart, so then the buffers within a power of two share one.
func (q *Queue) For(ctx context.Context, buffer int64, prec uint) (*slotted.Queue, error) {
	reach, err := q.reach(ctx, q.top(buffer), prec)
	if err != nil {
		return nil, err
	}
	return q.byReach.Get(ctx, reach, func() (*slotted.Queue, error) {
		return slotted.New(q.servers, func(ctx context.Context, prec uint) (*levels.Chain, error) {
			return q.chain(ctx, reach, prec)
		}), nil
	})
}

// reach returns the waiting places that the chain for the given ones must be right for.
func (q *Queue) reach(ctx context.Context, top int64, prec uint) (int64, error) {
	busiest := q.busiestPoisson()
	if busiest == nil || top >= endlessBatch {
		return levels.Unbounded, nil
	}
	reach := int64(1) << bits.Len64(uint64(max(top-1, 0)))
	tilt, err := q.tilt(ctx, reach)
	if reach > shortReach && int64(poissonCut(busiest, tilt, prec)-q.servers) <= reach {
		reach = levels.Unbounded
	}
	return reach, err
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

// tilt estimates log₂ ζ, by which a longer batch counts for more in a far tail. It is 0
// where there is no pole, and +Inf for a reach so short that every batch up to it is listed.
func (q *Queue) tilt(ctx context.Context, reach int64) (float64, error) {
	switch {
	case reach <= shortReach:
		return math.Inf(1), nil
	case !q.Drains() || q.busiestPoisson() == nil:
		return 0, nil
	}
	pole, err := q.Pole(ctx, 32)
	if !pole.IsFinite() { // it is too near 1 to be told from it
		return 0, err
	}
	return pole.Log2(), err
}

// poissonCut returns a batch that a Poisson law with the mean times 2^tilt hardly ever
// reaches. The cut lies above the mean, and otherwise affects only the width of a result.
func poissonCut(mean *big.Rat, tilt float64, prec uint) int {
	logMean := (precise.Rat(mean, 64).Log2() + tilt) * math.Ln2
	tilted := math.Exp(logMean)
	return sort.Search(endlessBatch, func(batch int) bool {
		logFactorial, _ := math.Lgamma(float64(batch + 1))
		return float64(batch) > tilted && float64(batch)*logMean-tilted-logFactorial < -float64(prec+cutBits)*math.Ln2
	})
}

// chain returns the chain that is right for up to reach waiting places.
func (q *Queue) chain(ctx context.Context, reach int64, prec uint) (*levels.Chain, error) {
	tilt, err := q.tilt(ctx, reach)
	if err != nil {
		return nil, err
	}
	return q.source.chain(ctx, q.servers, func(mean *big.Rat) cut {
		batch := max(q.servers+1, poissonCut(mean, tilt, prec-levels.SpareBits))
		if int64(batch-q.servers) >= reach {
			return cut{q.servers + int(reach), true}
		}
		return cut{batch: batch}
	}, prec)
}

// TieBits returns a b such that the loss ratio of a buffer, and every mass and tail at n or
// below, is a fraction with a denominator of at most 2^b. It is +Inf if none is known.
//
// Let the chain have s states, and its entries the common denominator D. Its stationary
// masses are in proportion to the principal minors of I − P, which lie in [0, 1] and which
// D^(s−1) makes whole. The contents and the loss take one more step, and so one more D.
// Their sum is at most s·D^s, or c times that for the cells in service. A loss ratio is
// then divided by the mean arrivals.
//
// With one server and one phase after a silent slot, an infinite queue comes down through
// each level in that phase. So the levels up to n form such a finite chain, and their masses
// are scaled to make P[contents = 0] = 1 − load, which adds the load's denominator.
func (q *Queue) TieBits(buffer, n int64) float64 {
	top := min(q.top(buffer), q.Rise())
	if top == levels.Unbounded {
		if q.servers > 1 || q.source.silentPhases() > 1 {
			return math.Inf(1)
		}
		top = n + 1
	}
	states, mean := float64(q.source.Phases())*float64(top+1), q.source.Mean()
	return states*q.entryBits() + math.Ceil(math.Log2(states*float64(q.servers))) + 1 + tie.Bits(mean.Num()) + tie.Bits(mean.Denom())
}
