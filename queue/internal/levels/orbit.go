package levels

import (
	"context"
	"math"
	"math/bits"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// An orbit follows the upward flow through levels that all lie below one settled cap.
// The flow x across a cut gives the flow x·K across the next, for one matrix K ≥ 0.
//
// Suppose that x·K lies between λ₁·x and λ₂·x, entry by entry. Multiplying by K keeps these
// inequalities, so x·Kⁿ lies between λ₁ⁿ·x and λ₂ⁿ·x. Once λ₁ and λ₂ are as close as
// rounding allows, the masses of all later levels are a geometric sequence.
type orbit struct {
	*engine
	under  *settled
	flows  *trail[wide.Matrix]
	masses *list
	watch  watch

	// The geometric sequence starts at the end of masses, with the flow last.
	last     wide.Matrix
	geometry *geometric
}

func (e *engine) newOrbit(under *settled, entry wide.Matrix) *orbit {
	o := &orbit{engine: e, under: under, masses: newList(e.marks.Cols()), last: entry}
	o.flows = newTrail(entry, e.flowBytes(), func(ctx context.Context, x wide.Matrix) (wide.Matrix, error) {
		_, next := o.step(ctx, x)
		return next, ctx.Err()
	})
	return o
}

// step returns the rewards of a level and the flow into the next. Both carry the level's
// slack, so that the error of a mass grows with its own level and not with the top.
func (o *orbit) step(ctx context.Context, x wide.Matrix) (earned, next wide.Matrix) {
	j := o.under.joint
	level, rest := j.split(ctx, o.intoCap(x.Widen(o.under.slack)))
	return level.earns(ctx, j.lower.rewards), rest.below
}

// extend makes the orbit cover the given number of levels, unless doubling is the better way.
func (o *orbit) extend(ctx context.Context, levels int64) (covered bool, err error) {
	budget := o.budget(levels-o.masses.length(), o.flowWork()).needing(o.flowLevels())
	for o.geometry == nil && o.masses.length() < levels {
		if !budget.allows(&o.watch) {
			return false, nil
		}
		earned, next := o.step(ctx, o.last)
		if err := ctx.Err(); err != nil {
			return false, err
		}
		mass := o.tallyOf(earned, plain)
		if o.masses.length()%checkEvery == 0 {
			if ratio, ok := o.ratio(ctx, next); ok {
				o.geometry = &geometric{mass, ratio}
				break
			}
		}
		o.masses.push(mass)
		o.last = next
	}
	return true, nil
}

// ratio returns a ball that holds λ₁ and λ₂ for the last flow as it is stored, if they are close.
func (o *orbit) ratio(ctx context.Context, next wide.Matrix) (precise.Ball, bool) {
	ratio := wide.Mul(ctx, next.RowSums(), o.last.RowSums().Inverse()).AsExact()
	scaled := wide.Mul(ctx, ratio, o.last.AsExact())
	distance := wide.Log2Distance(scaled, next)
	missing := distance - max(math.Log2(o.under.slack), o.tolerance())
	if !(missing <= 0) {
		o.watch.note(o.masses.length(), missing)
		return precise.Ball{}, false
	}
	_, exact := o.step(ctx, o.last.AsExact()) // next, with the error of this step alone
	return ratio.Widen(math.Exp2(distance) + scaled.Error() + exact.Error()).Balls()[0][0], ctx.Err() == nil
}

// flowAt returns the flow into the level after the given number, which the orbit covers.
func (o *orbit) flowAt(ctx context.Context, levels int64) (wide.Matrix, error) {
	beyond := levels - o.masses.length()
	switch {
	case beyond < 0:
		return o.flows.at(ctx, levels)
	case beyond == 0:
		return o.last, nil
	}
	power := wide.FromBalls([][]precise.Ball{{o.geometry.ratio.PowInt(beyond)}}, o.words)
	return wide.Mul(ctx, power, o.last), ctx.Err()
}

// first returns the piece of the given number of levels, which the orbit covers.
func (o *orbit) first(levels int64) piece {
	return head{o, levels}
}

// A head is the first levels of an orbit.
type head struct {
	*orbit
	levels int64
}

func (h head) length() int64 { return h.levels }

func (h head) sum(ctx context.Context, from, to int64, w weights) (tally, error) {
	if h.geometry == nil {
		return h.masses.sum(ctx, from, to, w)
	}
	return pieces{h.masses, h.geometry}.sum(ctx, from, to, w)
}

// A geometric piece has the masses first·ratioⁿ. Each factor may be another number in the
// ball of the ratio: the sums rise with every factor, so those of the ball's ends enclose them.
type geometric struct {
	first tally
	ratio precise.Ball
}

func (g *geometric) length() int64 { return Unbounded }

func (g *geometric) sum(_ context.Context, from, to int64, w weights) (tally, error) {
	var series []precise.Ball
	if to == Unbounded {
		series = g.endless(w)
	} else {
		series = g.finite(to-from, w)
	}
	t, power := newTally(len(g.first), w), g.ratio.PowInt(from)
	for k, mass := range g.first {
		for i, sum := range series {
			t[k][i] = mass[0].Mul(power).Mul(sum)
		}
	}
	return t, nil
}

// finite returns the sums of weight(l)·ratio^l over l < n, by doubling, since the closed
// forms would cancel near a ratio of 1.
func (g *geometric) finite(n int64, w weights) []precise.Ball {
	one := precise.Int(1, g.ratio.Prec())
	sums, power, count := newTally(1, w), one, int64(0)
	for bit := bits.Len64(uint64(n)) - 1; bit >= 0; bit-- {
		later := newTally(1, w)
		for i, sum := range sums[0] {
			later[0][i] = sum.Mul(power)
		}
		sums.add(later, w, count)
		if power, count = power.Sqr(), 2*count; n>>bit&1 == 1 {
			later = newTally(1, w)
			later[0][0] = power
			sums.add(later, w, count)
			power, count = power.Mul(g.ratio), count+1
		}
	}
	return sums[0]
}

// endless returns the sums of weight(l)·ratio^l over all l, for a ratio below 1 and at most three powers.
func (g *geometric) endless(w weights) []precise.Ball {
	if w.residues {
		sums := []precise.Ball{g.ratio.PowInt(int64(w.size)).Neg().AddInt(1).Inv()}
		for len(sums) < w.size {
			sums = append(sums, sums[len(sums)-1].Mul(g.ratio))
		}
		return sums
	}
	total := g.ratio.Neg().AddInt(1).Inv()
	first := g.ratio.Mul(total.Sqr())
	return []precise.Ball{total, first, first.Mul(total).Mul(g.ratio.AddInt(1))}[:w.size]
}
