package barrier

import (
	"context"
	"sync"

	"github.com/deeptail/deeptail/precise"
)

// A level is what remains of the chain with n inner states, where M = n+1.
type level struct {
	// Weights of the next step: the mean number of visits to the state it
	// removes, by a walk that has landed there, by the walk from the bottom, and
	// by the walk from the top.
	visits, rise, fall precise.Ball

	bottom, top precise.Ball // P[q = 0] and P[q = M]
	lost        precise.Ball // the mean number of cells lost in a slot
}

// A reduction is the state reduction of one walk at one precision, carried as
// far as anyone has asked.
type reduction struct {
	walk

	mu                  sync.Mutex
	upper, lower        side
	bottomTime, topTime precise.Ball // the mean number of steps behind each of the two rows
	levels              []level
}

func newReduction(w walk) *reduction {
	one := precise.Int(1, w.prec)
	return &reduction{walk: w, upper: newSide(w.up, w.rises), lower: newSide(w.down, w.falls), bottomTime: one, topTime: one}
}

// reach returns the first m levels. It holds the lock for one step at a time,
// so that a small buffer does not wait for a large one.
func (r *reduction) reach(ctx context.Context, m int) ([]level, error) {
	for ctx.Err() == nil {
		r.mu.Lock()
		if len(r.levels) < m {
			r.step()
		}
		levels := r.levels
		r.mu.Unlock()
		if len(levels) >= m {
			return levels[:m], nil
		}
	}
	return nil, ctx.Err()
}

// step adds a level.
func (r *reduction) step() {
	if n := len(r.levels); n > 0 {
		last := r.levels[n-1]
		r.upper = r.upper.widen(r.up, last.rise, last.fall)
		r.lower = r.lower.widen(r.down, last.fall, last.rise)
		r.bottomTime, r.topTime = r.bottomTime.Add(last.rise.Mul(r.topTime)), r.topTime.Add(last.fall.Mul(r.bottomTime))
	}
	// Both walks return to their start with one chance: reverse the path.
	visits := r.down.first(r.lower.near).Neg().AddInt(1).Inv()

	// The flows between the barriers balance, and every slot belongs to a
	// walk that left one of them.
	bottom, top := r.down.sum(r.lower.far), r.up.sum(r.upper.far)
	scale := bottom.Mul(r.bottomTime).Add(top.Mul(r.topTime)).Inv()
	bottom, top = bottom.Mul(scale), top.Mul(scale)
	lost := bottom.Mul(r.up.overshoot(r.upper.far)).Add(top.Mul(r.up.overshoot(r.upper.near)))

	r.levels = append(r.levels, level{
		visits: visits,
		rise:   r.up.first(r.upper.far).Mul(visits),
		fall:   r.down.first(r.lower.far).Mul(visits),
		bottom: bottom,
		top:    top,
		lost:   lost.Add(r.clamped),
	})
}
