package barrier

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/barrier/interval"
)

// replayBytes is the memory for the sides that one replay saves.
const replayBytes = 96 << 20

// replayFan returns how many sides of the given width one replay may save.
func replayFan(width int, prec uint) int {
	return max(2, min(512, replayBytes/(2*width*interval.Bytes(prec))))
}

// masses returns P[q = x] for x from 0 to m, where m ≥ 1.
//
// With the states 1, ..., x−1 removed, x is entered from the bottom, or from
// one of the c states above it. A path from x+j to x through the removed
// states is, reversed, one that starts on the bottom and lands j below it.
func (w walk) masses(ctx context.Context, m, fan int) ([]precise.Ball, error) {
	p := replay{fan: fan, visits: interval.Zeros(m, w.prec), rise: interval.Zeros(m, w.prec)}
	c := newChain(w)
	for ; c.places < m; c.step() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.visits.At(c.places).Set(c.visits)
		if w.overloaded {
			p.rise.At(c.places).Set(c.along)
		} else {
			p.rise.At(c.places).Set(c.against)
		}
	}
	top, bottom, total, known := c.balance()
	if !known {
		return slices.Repeat([]precise.Ball{precise.Unknown()}, m+1), nil
	}
	if w.overloaded {
		top, bottom = bottom, top
	}
	masses := interval.Zeros(m+1, w.prec)
	masses.Set(bottom)
	masses.At(m).Set(top)

	lower, _ := newSide(w.falls, w.prec) // known, since the barriers are
	p.spare, p.number = c.spare, c.number
	p.visit = func(x int, near row) {
		p.number.Clear()
		p.number.AddDot(near.Slice(1, near.Len()), masses.Slice(x+1, m+1))
		masses.At(x).AddMul(p.visits.At(x), p.number)
		masses.At(x).AddMul(p.rise.At(x), bottom)
	}
	if err := p.run(ctx, lower, 1, m); err != nil {
		return nil, err
	}
	balls, scale := make([]precise.Ball, m+1), total.Ball().Inv()
	for x := range balls {
		balls[x] = masses.At(x).Ball().Mul(scale)
	}
	return balls, nil
}

// A replay visits states from the last to the first, each with the near row of
// the bottom as it was before the state's removal. To keep all these rows would
// take M·c intervals, so it keeps at most fan sides, evenly spaced, and replays
// each stretch between them in turn.
type replay struct {
	// The mean number of visits to each state when it is removed: by a walk that
	// has landed there, and by the walk from the bottom.
	visits, rise interval.Vector
	fan          int
	visit        func(x int, near row)

	spare  row
	number interval.Vector
}

// run visits the states from to−1 down to from, given the side for the latter, which it uses up.
func (p *replay) run(ctx context.Context, lower side, from, to int) error {
	if to-from <= 1 {
		if to > from {
			p.visit(from, lower.near)
		}
		return ctx.Err()
	}
	stretch := (to-from-1)/p.fan + 1
	var starts []side
	for x := from; x+stretch < to; x += stretch {
		starts = append(starts, lower.clone())
		for i := x; i < x+stretch; i++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			p.number.SetMul(p.visits.At(i), lower.far.At(0))
			lower.widen(p.number, p.rise.At(i), p.spare)
		}
	}
	for i, start := range slices.Backward(append(starts, lower)) {
		if err := p.run(ctx, start, from+i*stretch, min(from+(i+1)*stretch, to)); err != nil {
			return err
		}
	}
	return nil
}
