package levels

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// A floor is the solution at level 0 and in the rest of the boundary, up to a common factor.
type floor struct {
	masses   *list
	landings landings
	exit     wide.Matrix // the flow into the next level
	slack    float64     // of all levels, these and those above
}

// floorLevels returns the number of levels below the inner ones.
func (w *walk) floorLevels() int64 { return int64(max(1, len(w.boundary))) }

// floorBelow solves the given number of levels below a cap.
func (w *walk) floorBelow(ctx context.Context, above *segment, levels int64) (*floor, error) {
	var joints []*joint
	for n := levels - 1; n > 0; n-- {
		level, err := w.level(ctx, w.movesAt(n))
		if err != nil {
			return nil, err
		}
		j, err := join(ctx, level, above)
		if err != nil {
			return nil, err
		}
		joints, above = append(joints, j), j.whole
	}
	m := w.movesAt(0)
	returns := wide.Mul(ctx, m.up, above.below.back)
	bottom, err := w.bottom(ctx, m, w.stopped(returns, w.down))
	if err != nil {
		return nil, err
	}
	f := w.newFloor(ctx, bottom, m)
	f.slack = above.slack
	f.landings.returns = wide.Mul(ctx, bottom, returns)
	into := w.intoCap(f.exit)
	for _, j := range slices.Backward(joints) {
		var level flow
		level, into = j.split(ctx, into)
		f.masses.push(w.tallyOf(level.earns(ctx, j.lower.rewards), plain))
	}
	f.exit = into.below
	return f, ctx.Err()
}

// bottom returns the masses of the phases at level 0, given how the moves upward end there.
func (w *walk) bottom(ctx context.Context, m moves, returns wide.Matrix) (wide.Matrix, error) {
	masses, ok := wide.Stationary(ctx, wide.Add(ctx, wide.Add(ctx, m.stay, w.stopped(m.down, w.down)), returns))
	return masses, outcome(ctx, ok)
}

// newFloor returns the floor of level 0 alone, without the moves that come from above.
func (w *walk) newFloor(ctx context.Context, bottom wide.Matrix, m moves) *floor {
	f := &floor{masses: newList(w.marks.Cols()), exit: wide.Mul(ctx, bottom, m.up)}
	f.masses.push(w.tallyOf(wide.Mul(ctx, bottom, w.marks), plain))
	f.landings = landings{wide.Mul(ctx, bottom, m.stay), wide.Mul(ctx, bottom, m.down), wide.Zeros(1, len(w.down), w.words)}
	return f
}

// landings holds the rates of the moves that end at level 0.
type landings struct {
	stay          wide.Matrix // by phase, of those from level 0 that do not go down
	down, returns wide.Matrix // by port, of the others from level 0, and of those from above
}

// shortfall returns [Law.Shortfall] up to the common factor.
func (w *walk) shortfall(l landings, weights []precise.Ball) []precise.Ball {
	deepest := 0
	for _, p := range w.down {
		deepest = max(deepest, p.left+1)
	}
	rates := make([]precise.Ball, deepest+1)
	add := func(depth, phase int, rate precise.Ball) {
		if weights != nil {
			rate = rate.Mul(weights[phase])
		}
		rates[depth] = rates[depth].Add(rate)
	}
	for phase, rate := range l.stay.Balls()[0] {
		add(0, phase, rate)
	}
	down, returns := l.down.Balls()[0], l.returns.Balls()[0]
	for i, p := range w.down {
		add(p.left+1, p.phase, down[i])
		add(p.left, p.phase, returns[i])
	}
	return rates
}

// totalOf returns the sum of a row.
func totalOf(row wide.Matrix) precise.Ball { return row.RowSums().Balls()[0][0] }

// solveLow solves a chain whose top lies in the floor.
func (e *engine) solveLow(ctx context.Context, top int64) (*solution, error) {
	m := e.movesAt(top)
	if top == 0 {
		bottom, err := e.bottom(ctx, m, e.stopped(m.up, e.up))
		if err != nil {
			return nil, err
		}
		f := e.newFloor(ctx, bottom, m)
		f.landings.stay = wide.Add(ctx, f.landings.stay, e.stopped(f.exit, e.up))
		return e.newSolution(ctx, f, pieces{f.masses}, totalOf(wide.Mul(ctx, f.exit, e.overflow(1))))
	}
	last, err := e.topLevel(ctx, m)
	if err != nil {
		return nil, err
	}
	f, err := e.floorBelow(ctx, last, top)
	if err != nil {
		return nil, err
	}
	earned := e.intoCap(f.exit).earns(ctx, last.rewards)
	f.masses.push(e.tallyOf(earned, plain))
	return e.newSolution(ctx, f, pieces{f.masses}, earned.Balls()[0][e.overflowColumn()])
}
