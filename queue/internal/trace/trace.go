// Package trace finds the exact steady state of a slotted queue that is fed by a measured
// trace, repeated for ever from an empty start. All of it is counting in whole numbers.
//
// With c servers, K places and a arrivals in a slot, the contents move as
//
//	v′ = min(max(v − c, 0) + a, K).
//
// That is a shift by a − c, held between two bounds. Maps of this form compose to one of
// the same form, so a whole round of the trace takes v to
//
//	F(v) = min(max(v + S, low), high),   0 ≤ low ≤ high ≤ K,
//
// where S is the cells of a round less the c that each slot can serve. If S ≤ 0, then F(0)
// is low, and every later round starts there too. If S > 0, the rounds start ever higher
// until they start at high, which may take K/S of them; but high is F(K). So one round,
// from 0 or from K, finds the state in which all late rounds start, and a second round
// is the steady state.
//
// The law of the delay follows from that of the contents by Vinck and Bruneel's (17),
// which holds exactly over a period.
package trace

import (
	"math"
	"math/big"
	"slices"
	"sync"
)

// Unlimited is the size of an infinite buffer.
const Unlimited = math.MaxInt64

// A Steady is the round that repeats for ever. It is safe for concurrent use.
type Steady struct {
	cells           []int64
	servers, buffer int64
	start           int64 // the contents at the start of the round
	offered, lost   int64 // in one round

	system, delay func() *Law
}

// Solve returns the steady state for the cells in each slot, which it keeps and does not
// change. It takes two passes over them, and the laws are counted when first asked for.
//
// No entry may be negative, and at least one is positive. Their sum, a finite buffer, and
// the servers times the slots must each be below 2^61. If the buffer is Unlimited the load
// must be at most 1: at exactly 1 the queue of a trace is still bounded.
func Solve(cells []int64, servers, buffer int64) *Steady {
	s := &Steady{cells: cells, servers: servers, buffer: buffer}
	for _, a := range cells {
		s.offered += a
	}
	if s.offered > servers*int64(len(cells)) {
		s.start = buffer
	}
	s.start, _ = s.round(nil)
	_, s.lost = s.round(nil)
	s.system, s.delay = sync.OnceValue(s.countContents), sync.OnceValue(s.countDelays)
	return s
}

// round runs the trace once from s.start, and returns the last contents and the cells lost.
// Unless seen is nil, it stores there the contents after each slot.
func (s *Steady) round(seen []int64) (contents, lost int64) {
	contents = s.start
	for i, a := range s.cells {
		offered := max(contents-s.servers, 0) + a
		contents = min(offered, s.buffer)
		lost += offered - contents
		if seen != nil {
			seen[i] = contents
		}
	}
	return contents, lost
}

// Loss returns the share of the cells that find the buffer full.
func (s *Steady) Loss() *big.Rat { return big.NewRat(s.lost, s.offered) }

// System returns the law of the cells present at the start of a slot.
func (s *Steady) System() *Law { return s.system() }

// Queue returns the law of those of them that are not in service.
func (s *Steady) Queue() *Law { return s.system().less(s.servers) }

// Delay returns the law of the delay of an accepted cell. The buffer must have a place.
func (s *Steady) Delay() *Law { return s.delay() }

// Wait returns the law of that delay less the slot of service.
func (s *Steady) Wait() *Law { return s.delay().less(1) }

func (s *Steady) countContents() *Law {
	seen := make([]int64, len(s.cells))
	s.round(seen)
	slices.Sort(seen)
	var law Law
	for _, contents := range seen {
		law.add(contents, 1)
	}
	return &law
}

// countDelays applies Vinck and Bruneel's (17): a slot with k·c + r cells, 0 ≤ r < c,
// counts c − r times for a delay of k ≥ 1, and r times for one of k + 1.
func (s *Steady) countDelays() *Law {
	var law Law
	var delay, next int64 // next is the count so far for delay + 1
	for contents, slots := range s.system().counts {
		k, r := contents/s.servers, contents%s.servers
		if k > delay {
			law.add(delay+1, next)
			delay, next = k, 0
		}
		if k > 0 {
			law.add(k, slots*(s.servers-r))
		}
		next += slots * r
	}
	law.add(delay+1, next)
	return &law
}
