package barrier

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// replayBalls is how many balls one replay saves for each of its two rows.
const replayBalls = 1 << 17

// replayFan returns how many sides one replay may save. Up to 2,000 servers its
// cube exceeds 100,000, so replays nest at most three deep.
func replayFan(servers int) int { return max(2, replayBalls/(servers+1)) }

// masses returns P[q = x] for x from 0 to m, where m ≥ 1.
//
// With the states 1, ..., x−1 removed, x is entered from the bottom, or from
// one of the c states above it. A path from x+j to x through the removed
// states is, reversed, one that starts on the bottom and lands j below it.
func (r *reduction) masses(ctx context.Context, m, fan int) ([]precise.Ball, error) {
	levels, err := r.reach(ctx, m)
	if err != nil {
		return nil, err
	}
	masses := make([]precise.Ball, m+1)
	masses[0], masses[m] = levels[m-1].bottom, levels[m-1].top
	x := m
	err = r.replay(ctx, newSide(r.down, r.falls), levels[:m-1], fan, func(l level, lower side) {
		x--
		fromAbove := precise.Dot(lower.near[1:], masses[x+1:])
		masses[x] = masses[0].Mul(l.rise).Add(fromAbove.Mul(l.visits))
	})
	return masses, err
}

// replay visits the levels from the last to the first, each with its lower side,
// given that of the first. To keep all the sides would take M·c balls, so it
// keeps at most fan, evenly spaced, and replays each stretch between them in turn.
func (r *reduction) replay(ctx context.Context, lower side, levels []level, fan int, visit func(level, side)) error {
	switch len(levels) {
	case 0:
		return nil
	case 1:
		visit(levels[0], lower)
		return nil
	}
	stretches := slices.Collect(slices.Chunk(levels, (len(levels)-1)/fan+1))
	starts := []side{lower}
	for _, stretch := range stretches[:len(stretches)-1] {
		for _, l := range stretch {
			if err := ctx.Err(); err != nil {
				return err
			}
			lower = lower.widen(r.down, l.fall, l.rise)
		}
		starts = append(starts, lower)
	}
	for i, stretch := range slices.Backward(stretches) {
		if err := r.replay(ctx, starts[i], stretch, fan, visit); err != nil {
			return err
		}
	}
	return nil
}
