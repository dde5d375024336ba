package barrier

import (
	"context"
	"slices"
	"sync"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/barrier/interval"
)

// nearby is how many sizes below one that is asked for get their loss as well. A
// search or a sweep is likely to come back for them.
const nearby = 16

// A reduction saves its chain whenever that has grown by an eighth, from leastSaved places on, and
// keeps the last few. A search seldom overshoots by more than these cover.
const (
	leastSaved = 256
	mostSaved  = 4
)

// A reduction is the state reduction of one walk at one precision, carried as
// far as anyone has asked.
//
// A balance costs more than a step, so the first pass finds only the losses that are
// wanted. If one that it passed over is asked for later, a second pass finds all. It starts from
// a saved chain if there is one below that size.
type reduction struct {
	walk

	mu     sync.Mutex
	chain  *chain
	saved  []*chain // by rising size
	second bool
	wanted map[int]bool
	losses map[int]precise.Ball
}

func newReduction(w walk) *reduction {
	return &reduction{walk: w, wanted: map[int]bool{}, losses: map[int]precise.Ball{}}
}

// lost returns the mean loss in a slot with m ≥ 1 waiting places. It holds the lock
// for one step at a time, so that a small buffer does not wait for a large one.
func (r *reduction) lost(ctx context.Context, m int) (precise.Ball, error) {
	for first := true; ctx.Err() == nil; first = false {
		r.mu.Lock()
		lost, done := r.losses[m]
		if !done {
			for size := max(1, m-nearby); first && size <= m; size++ {
				r.wanted[size] = true
			}
			r.stepToward(m)
		}
		r.mu.Unlock()
		if done {
			return lost, nil
		}
	}
	return precise.Unknown(), ctx.Err()
}

func (r *reduction) stepToward(m int) {
	if r.chain == nil || r.chain.places >= m {
		r.chain, r.second = r.restart(m), r.chain != nil
	} else {
		r.chain.step()
		r.save()
	}
	size := r.chain.places
	if _, done := r.losses[size]; !done && (r.second || r.wanted[size]) {
		r.losses[size] = r.chain.spill().Add(r.alsoLost)
	}
	delete(r.wanted, size)
}

// restart returns the longest chain at hand that has at most m places.
func (r *reduction) restart(m int) *chain {
	for _, c := range slices.Backward(r.saved) {
		if c.places <= m {
			return c.clone()
		}
	}
	return newChain(r.walk)
}

// save keeps a copy of the chain if one is due, unless the copies would take more memory than a replay.
func (r *reduction) save() {
	due := leastSaved
	if n := len(r.saved); n > 0 {
		due = r.saved[n-1].places + r.saved[n-1].places/8
	}
	width := 2 * (len(r.rises.entries) + len(r.falls.entries))
	if r.chain.places < due || width > replayBytes/(mostSaved*interval.Bytes(r.prec)) {
		return
	}
	if r.saved = append(r.saved, r.chain.clone()); len(r.saved) > mostSaved {
		r.saved = slices.Delete(r.saved, 0, 1)
	}
}
