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
	// factors, if set, is a quicker way to multiply by the upward exits of a single level.
	factors *ascent
}

// An ascent holds the upward exits of a level as products. Those from below are
// pass + landUp·times·moves, and those from above are landDown·times·moves.
type ascent struct{ pass, landUp, landDown, times, moves wide.Matrix }

// ascend returns the products of the upward exits, from below and from above, with m.
func (s *segment) ascend(ctx context.Context, m wide.Matrix) (below, above wide.Matrix) {
	f := s.factors
	if f == nil {
		return wide.Mul(ctx, s.below.through, m), wide.Mul(ctx, s.above.back, m)
	}
	landed := wide.Mul(ctx, f.times, wide.Mul(ctx, f.moves, m))
	return wide.MulAdd(ctx, f.landUp, landed, wide.Mul(ctx, f.pass, m)), wide.Mul(ctx, f.landDown, landed)
}

// A side holds, for each port of entry, the chances of leaving back across the same cut,
// and through the opposite one.
type side struct{ back, through wide.Matrix }

// rewards holds what the chain collects in a segment, for each port of entry.
type rewards struct{ below, above wide.Matrix }

// rowError returns the error of the rows of s once they are divided by their sums.
// A row that errs by ε has a sum that errs by ε, which makes 2ε.
func (s *segment) rowError() float64 {
	return 2 * (max(s.below.back.Error(), s.below.through.Error(), s.above.back.Error(), s.above.through.Error()) + wide.NormaliseError)
}

// round makes the rows of s stochastic, and turns its errors into slack, which it returns.
// The error of the rewards counts in the numerator of a result and in its denominator.
func (s *segment) round() float64 {
	added := s.slackOf(s.rowError()) + 2*max(s.rewards.below.Error(), s.rewards.above.Error())
	for _, side := range []*side{&s.below, &s.above} {
		side.back, side.through = wide.Normalise(side.back, side.through)
	}
	s.rewards = rewards{s.rewards.below.AsExact(), s.rewards.above.AsExact()}
	s.slack += added
	return added
}

// slackOf returns the slack of an error in every row of s.
//
// Watch the chain only as it leaves s. That chain has a state for each exit, and each of its
// rows mixes those of s with exact weights, so it has their error. A path that starts outside
// passes s once more before it is watched. A cap has far fewer exits than rows.
func (s *segment) slackOf(units float64) float64 {
	return float64(2*(s.below.back.Cols()+s.below.through.Cols())+1) * units
}

// level returns the segment of one level.
func (w *walk) level(ctx context.Context, m moves) (*segment, error) {
	visits, leaves := wide.Visits(ctx, m.stay, wide.Add(ctx, m.up.RowSums(), m.down.RowSums()))
	times, rises := visits, m.up
	if m.upFactors != nil {
		times, rises = wide.Mul(ctx, visits, m.upFactors[0]), m.upFactors[1]
	}
	up, down := wide.Mul(ctx, times, rises), wide.Mul(ctx, visits, m.down)
	reward := wide.Mul(ctx, visits, w.rewards(ctx, m, false))
	passUp, landUp := w.passing(w.up)
	passDown, landDown := w.passing(w.down)
	s := &segment{
		below:   side{wide.Mul(ctx, landUp, down), wide.MulAdd(ctx, landUp, up, passUp)},
		above:   side{wide.Mul(ctx, landDown, up), wide.MulAdd(ctx, landDown, down, passDown)},
		rewards: rewards{wide.Mul(ctx, landUp, reward), wide.Mul(ctx, landDown, reward)},
	}
	// The factors are measured from the true level. They differ from the one that s stands
	// for by the error that rounding gives to an entry as well.
	gap := s.rowError()
	s.round()
	if w.factorsPay(m) {
		s.factors = &ascent{passUp.Widen(gap), landUp, landDown, times.Widen(gap), rises}
	}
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
