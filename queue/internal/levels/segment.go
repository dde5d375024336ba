package levels

import (
	"context"
	"errors"

	"github.com/deeptail/deeptail/queue/internal/wide"
)

// errClasses reports a chain that breaks the conditions stated at [Chain].
var errClasses = errors.New("levels: the chain has a closed class that misses level 0, or several closed classes")

// A segment is a stretch of levels as its neighbours see it. In a cap, which reaches up to
// the top, the upper cut has no ports.
type segment struct {
	below, above side // for the chain that enters from there
	rewards      rewards
	// slack bounds, in units of package wide, how much the results change when this
	// segment stands for the true one. The errors of its matrices are measured from the
	// exactly stochastic segment that it stands for.
	slack float64
}

// A side holds, for each port of entry, the chances of leaving back across the same cut,
// and through the opposite one.
type side struct{ back, through wide.Matrix }

// rewards holds what the chain collects in a segment, for each port of entry.
type rewards struct{ below, above wide.Matrix }

// round makes the rows of s stochastic, and turns its errors into slack, which it returns.
//
// A row that errs by ε has a sum that errs by ε, so in proportion to its sum it errs by 2ε.
// A result then changes by twice that for each row, and by the rewards' error in its
// numerator and in its denominator.
func (s *segment) round() float64 {
	worst := 0.0
	for _, side := range []*side{&s.below, &s.above} {
		worst = max(worst, side.back.Error(), side.through.Error())
		side.back, side.through = wide.Normalise(side.back, side.through)
	}
	added := s.slackOf(2*(worst+wide.NormaliseError)) + 2*max(s.rewards.below.Error(), s.rewards.above.Error())
	s.rewards = rewards{s.rewards.below.AsExact(), s.rewards.above.AsExact()}
	s.slack += added
	return added
}

// slackOf returns the slack of an error in every row of s.
func (s *segment) slackOf(units float64) float64 {
	return 2 * float64(s.below.back.Rows()+s.above.back.Rows()) * units
}

// level returns the segment of one level.
func (w *walk) level(ctx context.Context, m moves) (*segment, error) {
	visits, leaves := wide.Visits(ctx, m.stay, wide.Add(ctx, m.up.RowSums(), m.down.RowSums()))
	up, down := wide.Mul(ctx, visits, m.up), wide.Mul(ctx, visits, m.down)
	reward := wide.Mul(ctx, visits, w.rewards(ctx, m, false))
	passUp, landUp := w.passing(w.up)
	passDown, landDown := w.passing(w.down)
	s := &segment{
		below:   side{wide.Mul(ctx, landUp, down), wide.MulAdd(ctx, landUp, up, passUp)},
		above:   side{wide.Mul(ctx, landDown, up), wide.MulAdd(ctx, landDown, down, passDown)},
		rewards: rewards{wide.Mul(ctx, landUp, reward), wide.Mul(ctx, landDown, reward)},
	}
	s.round()
	return s, outcome(ctx, leaves)
}

// topLevel returns the cap of the top level alone.
func (w *walk) topLevel(ctx context.Context, m moves) (*segment, error) {
	visits, leaves := wide.Visits(ctx, wide.Add(ctx, m.stay, w.stopped(m.up, w.up)), m.down.RowSums())
	land := wide.Routing(len(w.up), w.phases, w.words, func(i int) int { return w.up[i].phase })
	s := w.capOf(wide.Mul(ctx, land, wide.Mul(ctx, visits, m.down)))
	s.rewards.below = wide.MulAdd(ctx, land, wide.Mul(ctx, visits, w.rewards(ctx, m, true)), w.overflow(0))
	s.round()
	return s, outcome(ctx, leaves)
}

// capOf returns the cap with the given first passages and no rewards.
func (w *walk) capOf(passage wide.Matrix) *segment {
	zeros := func(rows, cols int) wide.Matrix { return wide.Zeros(rows, cols, w.words) }
	return &segment{
		below:   side{passage, zeros(len(w.up), 0)},
		above:   side{zeros(0, 0), zeros(0, len(w.down))},
		rewards: rewards{zeros(len(w.up), w.overflowColumn()+1), zeros(0, w.overflowColumn()+1)},
	}
}

// outcome returns the error of a step that has called [wide.Visits].
func outcome(ctx context.Context, leaves bool) error {
	if err := ctx.Err(); err != nil || leaves {
		return err
	}
	return errClasses
}
