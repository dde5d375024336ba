package levels

import (
	"context"
	"errors"
	"math"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// With no top, every cut has the same cap: the matrix G of first passages from its upward
// ports to its downward ones. A path that returns before it has risen by n levels does not
// feel what lies above them. So any cap with n levels below it gives G, but for the chance
// of rising that far. Where G is positive, that is a small relative error if n is large.
//
// The zeros of G are found exactly. The pattern of the paths that rise by less than n levels
// grows with n, and follows from that for n − 1. Once it stays the same it is that of G.

// maxOrder ends the doublings of a chain that hardly drifts down, while its slack still fits a float64.
const maxOrder = 900

// solveUnbounded solves the chain with no top, which must drift downward.
func (e *engine) solveUnbounded(ctx context.Context) (*solution, error) {
	if e.hasSingleDescent() {
		return e.unboundedBySingleDescent(ctx)
	}
	if s, err := e.unboundedBySettling(ctx); s != nil || err != nil {
		return s, err
	}
	return e.unboundedByDoubling(ctx)
}

// unboundedBySettling returns nil if doubling is the better way.
func (e *engine) unboundedBySettling(ctx context.Context) (*solution, error) {
	under, err := e.settleUnbounded(ctx)
	if under == nil {
		return nil, err
	}
	passage := under.joint.upper
	f, err := e.floorBelow(ctx, passage, e.floorLevels())
	if err != nil {
		return nil, err
	}
	o := e.newOrbit(under, f.exit)
	if covered, err := o.extend(ctx, Unbounded); !covered || o.last.Entries() < len(e.up) {
		return nil, err
	}
	// A flow of 1 through a port is at most x/min x, for the last flow x. So it crosses
	// the n-th cut above at most ratioⁿ·Σx/min x times, which bounds its chance of getting
	// there. This n makes that chance less than 1/8 of a unit of the least entry of the cap.
	// The natural logarithm in place of log₂ only makes n larger.
	x, levels := o.last.AsExact(), math.Inf(1)
	needed := float64(e.prec()) + totalOf(x).Upper().Log2() - x.Log2Least() - passage.below.back.Log2Least()
	if fall := o.geometry.ratio.Upper().Log().Neg(); fall.Positive() {
		levels = math.Ceil(needed / fall.Lower().Float64())
	}
	units := levels*under.slack + 1
	f.slack += passage.slackOf(units)
	return e.endlessSolution(ctx, f, o.first(Unbounded), passage.below.back.Widen(units))
}

// settleUnbounded puts levels below a cap until it settles, or else returns nil. The first cap
// returns nothing, so that the pattern is that of G in the end. Scaling the rows to a sum of
// 1 makes the iteration converge quickly even near a drift of 0.
func (e *engine) settleUnbounded(ctx context.Context) (*settled, error) {
	level, err := e.innerLevel(ctx)
	if err != nil {
		return nil, err
	}
	passage := wide.Zeros(len(e.up), len(e.down), e.words)
	var progress watch
	for n, budget := int64(1), e.budget(Unbounded, e.levelWork()).needing(e.capLevels()); budget.allows(&progress); n++ {
		j, err := join(ctx, level, e.capOf(passage))
		if err != nil && !errors.Is(err, errClasses) {
			return nil, err
		}
		if n%checkEvery == 0 && err == nil {
			under, missing := e.settle(j)
			if under != nil {
				return under, nil
			}
			progress.note(n, missing)
		}
		passage = j.whole.below.back
	}
	return nil, nil
}

func (e *engine) unboundedByDoubling(ctx context.Context) (*solution, error) {
	order, err := e.rarelyPassed(ctx)
	if err != nil {
		return nil, err
	}
	// The returns from that segment stand for G. The chance of getting through adds one unit
	// to their slack, and their rows miss a sum of 1 by one more.
	s := e.doublings[order-1].whole
	passage := e.capOf(s.below.back.Widen(1))
	passage.slack = passage.slackOf(s.slack + 2)
	f, err := e.floorBelow(ctx, passage, e.floorLevels())
	if err != nil {
		return nil, err
	}
	return e.endlessSolution(ctx, f, e.newEndless(passage, f.exit, order), s.below.back.Widen(s.slack+2))
}

// rarelyPassed returns the order of a doubled segment whose returns have the pattern of G,
// and are all more likely than getting through by a factor of 16/unit. It stops sooner if
// the slack has grown so large that every result will be unknown.
func (e *engine) rarelyPassed(ctx context.Context) (int, error) {
	for order := 1; order <= maxOrder; order++ {
		if err := e.doublingWork(max(order+1, unboundedOrder)).Check(""); err != nil {
			return 0, err
		}
		s, err := e.doubled(ctx, order)
		if err != nil {
			return 0, err
		}
		back, escape := s.below.back, totalOf(wide.Mul(ctx, wide.Ones(len(e.up), e.words), s.below.through))
		rare := escape.Upper().Log2() < back.Log2Least()-float64(e.prec())
		if rare && wide.SamePattern(back, e.doublings[order-1].lower.below.back) || !wide.Factor(s.slack, e.words).IsFinite() {
			return order, ctx.Err()
		}
	}
	return 0, cost.Work{Steps: math.Inf(1)}.Check("")
}

func (e *engine) endlessSolution(ctx context.Context, f *floor, rest piece, passage wide.Matrix) (*solution, error) {
	s, err := e.newSolution(ctx, f, pieces{f.masses, rest}, precise.Ball{})
	if err == nil {
		s.passage = passage
	}
	return s, err
}
