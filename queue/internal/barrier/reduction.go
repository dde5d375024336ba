package barrier

import (
	"context"
	"sync"

	"github.com/deeptail/deeptail/precise"
)

// nearby is how many sizes below one that is asked for get their loss as well. A
// search or a sweep is likely to come back for them.
const nearby = 16

// A reduction is the state reduction of one walk at one precision, carried as
// far as anyone has asked.
//
// A balance costs more than a step, so the first pass finds only the losses that are
// wanted. If one that it passed over is asked for later, a second pass finds all.
type reduction struct {
	walk

	mu     sync.Mutex
	chain  *chain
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
		r.chain, r.second = newChain(r.walk), r.chain != nil
	} else {
		r.chain.step()
	}
	size := r.chain.places
	if _, done := r.losses[size]; !done && (r.second || r.wanted[size]) {
		r.losses[size] = r.chain.spill().Add(r.alsoLost)
	}
	delete(r.wanted, size)
}
