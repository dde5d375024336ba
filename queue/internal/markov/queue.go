package markov

import (
	"math"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/slotted"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// A Queue is a source with its servers. It is safe for concurrent use.
type Queue struct {
	source  Source
	servers int
	// poissonMeans are those of the phases whose batches have to be cut.
	poissonMeans []*big.Rat

	// Rise returns the most cells that ever wait in an infinite buffer, or [levels.Unbounded].
	Rise      func() int64
	entryBits func() float64
	reversed  func() *Queue

	byReach   memo.Cache[reach, *slotted.Queue]
	poles     memo.Cache[uint, precise.Ball]
	constants memo.Cache[uint, constants]
}

// New returns the queue. It does no work yet.
func New(source Source, servers int) *Queue {
	q := &Queue{source: source, servers: servers, poissonMeans: poissonMeans(source), entryBits: sync.OnceValue(source.denominatorBits)}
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
