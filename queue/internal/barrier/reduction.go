package barrier

import (
	"context"
	"sync"

	"github.com/deeptail/deeptail/precise"
)

// checkpointGap is the number of steps between two saved copies of the lower
// side. Back substitution replays the steps in between, so that it holds about
// 2√M rows at the greatest M, and not M of them.
const checkpointGap = 256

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
	checkpoints         []side
}

func newReduction(w walk) *reduction {
	one := precise.Int(1, w.prec)
	return &reduction{walk: w, upper: newSide(w.up, w.rises), lower: newSide(w.down, w.falls), bottomTime: one, topTime: one}
}

// reach returns the first m levels and their checkpoints. It holds the lock for
// one step at a time, so that a small buffer does not wait for a large one.
func (r *reduction) reach(ctx context.Context, m int) ([]level, []side, error) {
	for ctx.Err() == nil {
		r.mu.Lock()
		if len(r.levels) < m {
			r.step()
		}
		levels, checkpoints := r.levels, r.checkpoints
		r.mu.Unlock()
		if len(levels) >= m {
			return levels[:m], checkpoints, nil
		}
	}
	return nil, nil, ctx.Err()
}

// step adds a level.
func (r *reduction) step() {
	n := len(r.levels)
	if n > 0 {
		last := r.levels[n-1]
		r.upper = r.upper.widen(r.up, last.rise, last.fall)
		r.lower = r.lower.widen(r.down, last.fall, last.rise)
		r.bottomTime, r.topTime = r.bottomTime.Add(last.rise.Mul(r.topTime)), r.topTime.Add(last.fall.Mul(r.bottomTime))
	}
	if n%checkpointGap == 0 {
		r.checkpoints = append(r.checkpoints, r.lower)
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

// masses returns P[q = x] for x from 0 to m, where m ≥ 1.
//
// With the states 1, ..., x−1 removed, x is entered from the bottom, or from
// one of the c states above it. A path from x+j to x through the removed
// states is, reversed, one that starts on the bottom and lands j below it.
func (r *reduction) masses(ctx context.Context, m int) ([]precise.Ball, error) {
	levels, checkpoints, err := r.reach(ctx, m)
	if err != nil {
		return nil, err
	}
	masses := make([]precise.Ball, m+1)
	masses[0], masses[m] = levels[m-1].bottom, levels[m-1].top
	for end := m - 1; end > 0; {
		start := (end - 1) / checkpointGap * checkpointGap
		lower := checkpoints[start/checkpointGap]
		block := []row{lower.near}
		for _, l := range levels[start : end-1] {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			lower = lower.widen(r.down, l.fall, l.rise)
			block = append(block, lower.near)
		}
		for x := end; x > start; x-- {
			l, fromAbove := levels[x-1], precise.Dot(block[x-1-start][1:], masses[x+1:])
			masses[x] = masses[0].Mul(l.rise).Add(fromAbove.Mul(l.visits))
		}
		end = start
	}
	return masses, nil
}
