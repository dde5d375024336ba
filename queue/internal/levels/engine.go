package levels

import (
	"context"
	"math/bits"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// capsInUse is how many caps, or matrices of that size, are in memory at the least.
const capsInUse = 10

// An engine solves one walk for any top, and keeps the work that the tops share.
// It is not safe for concurrent use.
type engine struct {
	*walk
	oneLevel  *segment // see innerLevel
	caps      *caps
	doublings []*joint // entry k joins two segments of 2^k levels
	weighed   map[weights][]rewards

	// Below a settled cap, the lowest levels and the orbit are the same for every top.
	settledFloor *floor
	settledOrbit *orbit

	// guess is the factor L that a ladder found last. The engines of a bench share it, since their chains hardly differ.
	guess *[]precise.Ball

	fixedBudget *budget // lets a test choose the way past many levels
}

func newEngine(w *walk) *engine {
	e := &engine{walk: w, weighed: map[weights][]rewards{}, guess: new([]precise.Ball)}
	e.caps = &caps{engine: e, trails: map[weights]*trail[storey]{}}
	return e
}

// innerLevel returns the segment of a level between the boundary and the top.
func (e *engine) innerLevel(ctx context.Context) (*segment, error) {
	if e.oneLevel == nil {
		s, err := e.level(ctx, e.inner)
		if err != nil {
			return nil, err
		}
		e.oneLevel = s
	}
	return e.oneLevel, nil
}

// solve returns the stationary law for a top.
func (e *engine) solve(ctx context.Context, top int64) (*solution, error) {
	if top == Unbounded {
		if s, err := e.solveByLadder(ctx); s != nil || err != nil {
			return s, err
		}
	}
	return e.solveByLevels(ctx, top)
}

// solveByLevels suits every chain.
//
// It first narrows the levels to those that recur. A walk that can rise by only so many
// levels stays below that many. One that can fall by only so many stays that near the top.
// In the levels that are left, every state leads to the end of the longest fall, in level
// 0. So there is one closed class, and the chain leaves every segment above level 0.
func (e *engine) solveByLevels(ctx context.Context, top int64) (*solution, error) {
	span, base := min(top, e.rise), int64(0)
	if e.rise == Unbounded && e.fall < top {
		span, base = e.fall, top-e.fall
	}
	if span > 0 {
		if err := e.levelWork().Plus(cost.Work{Bytes: capsInUse * e.capBytes(plain)}).Check(""); err != nil {
			return nil, err
		}
	}
	var s *solution
	var err error
	switch {
	case top == Unbounded && base > 0:
		return nil, errClasses
	case span == Unbounded:
		s, err = e.solveUnbounded(ctx)
	case span < e.floorLevels():
		s, err = e.solveLow(ctx, span)
	default:
		s, err = e.solveBounded(ctx, span-e.floorLevels())
	}
	if err != nil {
		return nil, err
	}
	if s.base = base; base > 0 {
		s.raised = precise.Int(1, e.prec())
	}
	return s, nil
}

// solveBounded solves the chain with the given number of inner levels.
func (e *engine) solveBounded(ctx context.Context, levels int64) (*solution, error) {
	height, err := e.caps.grow(ctx, levels)
	if err != nil {
		return nil, err
	}
	top, err := e.caps.at(ctx, height, plain)
	if err != nil {
		return nil, err
	}
	rest := levels - height
	if rest > 0 && e.caps.settled != nil {
		if s, err := e.solveSettled(ctx, top.cap, height, rest); s != nil || err != nil {
			return s, err
		}
	}
	if err := e.doublingWork(orderOf(rest)).Check(""); err != nil {
		return nil, err
	}
	var joints []*joint // from the top down
	lowest := top.cap
	for left := uint64(rest); left != 0; left &= left - 1 {
		part, err := e.doubled(ctx, bits.TrailingZeros64(left))
		if err != nil {
			return nil, err
		}
		j, err := join(ctx, part, lowest)
		if err != nil {
			return nil, err
		}
		joints, lowest = append(joints, j), j.whole
	}
	f, err := e.floorBelow(ctx, lowest, e.floorLevels())
	if err != nil {
		return nil, err
	}
	parts, into := pieces{f.masses}, e.intoCap(f.exit)
	for left, i := uint64(rest), len(joints)-1; i >= 0; i-- {
		b := &block{engine: e, order: bits.Len64(left) - 1}
		b.into, into = joints[i].split(ctx, into)
		parts, left = append(parts, b), left^1<<b.order
	}
	return e.topped(ctx, f, parts, top.cap, height, into.below)
}

// solveSettled solves the chain with some levels below the settled cap, which has the
// given height. It returns nil if doubling is the better way.
func (e *engine) solveSettled(ctx context.Context, top *segment, height, levels int64) (*solution, error) {
	if e.settledOrbit == nil {
		f, err := e.floorBelow(ctx, top, e.floorLevels())
		if err != nil {
			return nil, err
		}
		e.settledFloor, e.settledOrbit = f, e.newOrbit(e.caps.settled, f.exit)
	}
	o, f := e.settledOrbit, *e.settledFloor
	if covered, err := o.extend(ctx, levels); !covered {
		return nil, err
	}
	entry, err := o.flowAt(ctx, levels)
	if err != nil {
		return nil, err
	}
	f.slack += float64(levels) * o.under.slack
	return e.topped(ctx, &f, pieces{f.masses, o.first(levels)}, top, height, entry)
}

// topped returns the solution whose last piece is the cap of the given height.
func (e *engine) topped(ctx context.Context, f *floor, parts pieces, top *segment, height int64, entry wide.Matrix) (*solution, error) {
	overflow := e.intoCap(entry).earns(ctx, top.rewards).Balls()[0][e.overflowColumn()]
	return e.newSolution(ctx, f, append(parts, e.caps.stack(height, entry)), overflow)
}
