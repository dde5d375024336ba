package levels

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/queue/internal/wide"
)

// checkEvery is the number of levels between two tests of convergence.
const checkEvery = 16

// A storey is a cap, and the joint of its lowest level with the rest. To save memory the
// joint has lost its pointer to the rest, which is the storey before.
type storey struct {
	cap     *segment
	joint   joint
	weighed rewards // in the trail of some weights, the rewards of those
}

// caps holds the caps of all heights. That of height h has h inner levels below the top one.
type caps struct {
	*engine
	trails  map[weights]*trail[storey]
	reached int64    // the greatest height so far
	settled *settled // the cap of that height, if it has stopped changing
	watch   watch
}

// A settled cap is one that another level below it would hardly change.
type settled struct {
	// joint is that of one level with the cap, whose whole is taken to be the cap again.
	joint *joint
	// slack is that of each level under this assumption.
	slack float64
}

// settle tells whether the upper part of j, a cap, has settled: whether the whole differs
// from it by no more than rounding errors might, or than is tolerated. It also returns how many bits are missing.
func (w *walk) settle(j *joint) (*settled, float64) {
	before, after := j.upper.below.back, j.whole.below.back
	distance := wide.Log2Distance(before, after)
	missing := distance - max(math.Log2(j.slack), w.tolerance()) + math.Log2(j.whole.slackOf(1))
	if missing > 0 {
		return nil, missing
	}
	kept := j.whole.slackOf(math.Exp2(distance) + before.Error() + after.Error())
	return &settled{j, j.lower.slack + j.slack + kept}, 0
}

// trail returns the caps with their rewards for the given weights.
func (c *caps) trail(ctx context.Context, w weights) (*trail[storey], error) {
	if t := c.trails[w]; t != nil {
		return t, nil
	}
	level, err := c.innerLevel(ctx)
	if err != nil {
		return nil, err
	}
	top, err := c.topLevel(ctx, c.inner)
	if err != nil {
		return nil, err
	}
	own, shift := c.weighted(level.rewards, w), c.shifter(w, big.NewInt(1))
	first := storey{cap: top, weighed: c.weighted(top.rewards, w)}
	c.trails[w] = newTrail(first, c.capBytes(w), func(ctx context.Context, s storey) (storey, error) {
		j, err := join(ctx, level, s.cap)
		next := storey{cap: j.whole, joint: *j, weighed: j.whole.rewards}
		if w != plain && err == nil {
			next.weighed, err = j.collect(ctx, own, shift(ctx, s.weighed)), ctx.Err()
		}
		next.joint.upper = nil
		return next, err
	})
	return c.trails[w], nil
}

// at returns the storey of a height.
func (c *caps) at(ctx context.Context, height int64, w weights) (storey, error) {
	t, err := c.trail(ctx, w)
	if err != nil {
		return storey{}, err
	}
	return t.at(ctx, height)
}

// jointAt returns the joint whose whole is the cap of a height above 0.
func (c *caps) jointAt(ctx context.Context, height int64) (*joint, error) {
	s, err := c.at(ctx, height, plain)
	if err != nil {
		return nil, err
	}
	before, err := c.at(ctx, height-1, plain)
	s.joint.upper = before.cap
	return &s.joint, err
}

// grow adds levels until the cap has the given height or has settled, or until doubling
// has become the better way. It returns the height that it has reached, at most that given.
func (c *caps) grow(ctx context.Context, height int64) (int64, error) {
	budget := c.budget(height-c.reached, c.levelWork()).needing(c.capLevels())
	for c.reached < height && c.settled == nil && budget.allows(&c.watch) {
		j, err := c.jointAt(ctx, c.reached+1)
		if err != nil {
			return 0, err
		}
		if c.reached%checkEvery == 0 {
			var missing float64
			if c.settled, missing = c.settle(j); c.settled != nil {
				break
			}
			c.watch.note(c.reached, missing)
		}
		c.reached++
	}
	return min(height, c.reached), nil
}

// A stack is the piece of the levels in a cap. It follows the flow only as far as asked.
type stack struct {
	caps   *caps
	height int64
	flows  *trail[climb]
	masses *list
}

// A climb is the flow into the cap of some height, and the rewards of the level below it.
type climb struct {
	height int64
	into   flow
	earned wide.Matrix
}

func (c *caps) stack(height int64, entry wide.Matrix) *stack {
	first := climb{height: height, into: c.intoCap(entry)}
	flows := newTrail(first, c.flowBytes(), func(ctx context.Context, at climb) (climb, error) {
		j, err := c.jointAt(ctx, at.height)
		if err != nil {
			return at, err
		}
		level, rest := j.split(ctx, at.into)
		return climb{at.height - 1, rest, level.earns(ctx, j.lower.rewards)}, ctx.Err()
	})
	return &stack{c, height, flows, newList(c.marks.Cols())}
}

func (s *stack) length() int64 { return s.height + 1 }

func (s *stack) sum(ctx context.Context, from, to int64, w weights) (tally, error) {
	if to == s.length() {
		at, err := s.flows.at(ctx, from)
		if err != nil {
			return nil, err
		}
		rest, err := s.caps.at(ctx, at.height, w)
		if err != nil {
			return nil, err
		}
		return s.caps.tallyOf(at.into.earns(ctx, rest.weighed), w), ctx.Err()
	}
	for s.masses.length() < to {
		at, err := s.flows.at(ctx, s.masses.length()+1)
		if err != nil {
			return nil, err
		}
		s.masses.push(s.caps.tallyOf(at.earned, plain))
	}
	return s.masses.sum(ctx, from, to, w)
}
