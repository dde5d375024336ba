package levels

import (
	"context"
	"errors"
	"math"
	"math/bits"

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
	for n, budget := int64(1), e.budget(Unbounded, e.levelWork()); budget.allows(&progress); n++ {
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
	for order := 1; order <= maxOrder; order++ {
		work := e.doublingWork(max(order+1, unboundedOrder))
		if err := work.Check(""); err != nil {
			return nil, err
		}
		s, err := e.doubled(ctx, order)
		if err != nil {
			return nil, err
		}
		// G exceeds back by at most the chance of getting through. Once that is below 1/16
		// of a unit of any entry, it is below one unit with the slack of both counted.
		back, escape := s.below.back, totalOf(wide.Mul(ctx, wide.Ones(len(e.up), e.words), s.below.through))
		near := escape.Upper().Log2() < back.Log2Least()-float64(e.prec())
		hopeless := !wide.Factor(s.slack, e.words).IsFinite()
		if hopeless || near && wide.SamePattern(back, e.doublings[order-1].lower.below.back) {
			passage := e.capOf(back.Widen(1))
			passage.slack = passage.slackOf(s.slack + 2)
			f, err := e.floorBelow(ctx, passage, e.floorLevels())
			if err != nil {
				return nil, err
			}
			rest := &endless{engine: e, passage: passage, entry: f.exit, least: order, blocks: map[int]*repeated{}}
			return e.endlessSolution(ctx, f, rest, back.Widen(s.slack+2))
		}
	}
	return nil, cost.Work{Steps: math.Inf(1)}.Check("")
}

func (e *engine) endlessSolution(ctx context.Context, f *floor, rest piece, passage wide.Matrix) (*solution, error) {
	s, err := e.newSolution(ctx, f, pieces{f.masses, rest}, precise.Ball{})
	if err == nil {
		s.passage = passage
	}
	return s, err
}

// An endless piece holds all inner levels of a chain with no top. A sum takes a block that
// is long enough, and bounds what lies above it.
type endless struct {
	*engine
	passage *segment
	entry   wide.Matrix
	least   int // the order of a block that is hardly ever passed
	blocks  map[int]*repeated
}

// A repeated block is the first of an endless row.
type repeated struct {
	*block
	// beyond bounds, for each mark, the sum over the later blocks of mass × mark × (i+2)²,
	// where i counts them from 0.
	beyond []precise.Ball
}

func (p *endless) length() int64 { return Unbounded }

func (p *endless) sum(ctx context.Context, from, to int64, w weights) (tally, error) {
	far := to
	if to == Unbounded {
		far = from
	}
	r, err := p.first(ctx, 1+max(p.least, bits.Len64(uint64(far))))
	if err != nil {
		return nil, err
	}
	part, err := r.sum(ctx, from, min(to, r.length()), w)
	if err != nil || to != Unbounded {
		return part, err
	}
	t := newTally(len(part), w)
	for k := range t {
		for i := range t[k] {
			bound := r.beyond[k]
			if !w.residues {
				bound = bound.Ldexp(int64(i * r.order)) // a distance in block i is below (i+2)·2^order
			}
			t[k][i] = part[k][i].Widen(bound)
		}
	}
	return t, nil
}

// first returns the first block of the given order.
//
// A flow of 1 through every port bounds what any flow of total 1 does in a block: it earns
// at most r, and sends at most θ into the next. For θ ≤ 1/4, Σ θⁱ·(i+2)² is below 8.
func (p *endless) first(ctx context.Context, order int) (*repeated, error) {
	if r := p.blocks[order]; r != nil {
		return r, nil
	}
	if err := p.doublingWork(order).Check(""); err != nil {
		return nil, err
	}
	s, err := p.doubled(ctx, order)
	if err != nil {
		return nil, err
	}
	j, err := join(ctx, s, p.passage)
	if err != nil {
		return nil, err
	}
	into, onward := j.split(ctx, p.intoCap(p.entry.Widen(j.whole.slack)))
	probe, passed := j.split(ctx, p.intoCap(wide.Ones(len(p.up), p.words).Widen(j.whole.slack)))
	scale := totalOf(onward.below).Ldexp(3)
	if !totalOf(passed.below).Less(precise.Float(0.25, p.prec())) {
		scale = precise.Unknown()
	}
	r := &repeated{block: &block{engine: p.engine, order: order, into: into}}
	for _, earned := range p.tallyOf(probe.earns(ctx, s.rewards), plain) {
		r.beyond = append(r.beyond, earned[0].Mul(scale))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p.blocks[order] = r
	return r, nil
}
