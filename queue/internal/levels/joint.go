package levels

import (
	"context"

	"github.com/deeptail/deeptail/queue/internal/wide"
)

// A joint is two segments, one on the other, and the segment that they form.
type joint struct {
	lower, upper, whole *segment
	// descents holds the expected downward crossings of the cut between the two, port by
	// port, from one such crossing until the chain leaves both.
	descents wide.Matrix
	slack    float64 // what the rounding of this join has added to the whole
}

// join censors the cut between two segments. Its result is complete even with [errClasses].
func join(ctx context.Context, lower, upper *segment) (*joint, error) {
	// After a downward crossing the chain leaves below, or crosses upward again. In that
	// case it comes down once more, or leaves above.
	firstDescent, again := lower.ascend(ctx, upper.below.back)
	outAbove := wide.Mul(ctx, lower.above.back, upper.below.through)
	descents, leaves := wide.Visits(ctx, again, wide.Add(ctx, outAbove.RowSums(), lower.above.through.RowSums()))
	down, up := wide.Mul(ctx, descents, lower.above.through), wide.Mul(ctx, descents, outAbove)

	j := &joint{lower: lower, upper: upper, descents: descents}
	j.whole = &segment{
		below: side{
			back:    wide.MulAdd(ctx, firstDescent, down, lower.below.back),
			through: wide.MulAdd(ctx, lower.below.through, upper.below.through, wide.Mul(ctx, firstDescent, up)),
		},
		above: side{
			back:    wide.MulAdd(ctx, upper.above.through, up, upper.above.back),
			through: wide.Mul(ctx, upper.above.through, down),
		},
		rewards: j.collect(ctx, lower.rewards, upper.rewards),
		slack:   lower.slack + upper.slack,
	}
	j.slack = j.whole.round()
	return j, outcome(ctx, leaves)
}

// collect returns the rewards of the whole, given those of its parts.
func (j *joint) collect(ctx context.Context, lower, upper rewards) rewards {
	afterDescent := wide.Mul(ctx, j.descents, wide.MulAdd(ctx, j.lower.above.back, upper.below, lower.above))
	afterAscent := wide.MulAdd(ctx, j.upper.below.back, afterDescent, upper.below)
	return rewards{
		below: wide.MulAdd(ctx, j.lower.below.through, afterAscent, lower.below),
		above: wide.MulAdd(ctx, j.upper.above.through, afterDescent, upper.above),
	}
}

// A flow holds the rates at which the stationary chain enters a segment, port by port.
type flow struct{ below, above wide.Matrix }

// intoCap returns the flow into a cap, which has no entries from above.
func (w *walk) intoCap(below wide.Matrix) flow { return flow{below, wide.Zeros(1, 0, w.words)} }

// split returns the flows into the two parts, given that into the whole.
func (j *joint) split(ctx context.Context, f flow) (lower, upper flow) {
	first := wide.Mul(ctx, f.below, j.lower.below.through)
	down := wide.MulAdd(ctx, first, j.upper.below.back, wide.Mul(ctx, f.above, j.upper.above.through))
	down = wide.Mul(ctx, down, j.descents)
	return flow{f.below, down}, flow{wide.MulAdd(ctx, down, j.lower.above.back, first), f.above}
}

// earns returns the rates at which a flow collects rewards.
func (f flow) earns(ctx context.Context, r rewards) wide.Matrix {
	return wide.MulAdd(ctx, f.below, r.below, wide.Mul(ctx, f.above, r.above))
}
