package fifo

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A plan holds the choices that make a [contour]. They come from estimates in
// float64, and any choice in this order gives a true enclosure:
//
//	1 ≤ inner < radius < outer < ζ < early,  or within:  inner < radius < outer ≤ 1.
type plan struct {
	steps, count         int64 // k, and the even number N of nodes
	inner, radius, outer precise.Ball
	early                precise.Ball // 0 if the early maximum cannot exceed any m ≥ 0
	within               bool
	pole                 precise.Ball
}

// A radius is a candidate for a plan, with estimates of some logarithms there.
type radius struct {
	at                     precise.Ball // exact
	depth                  float64      // log(ζ/at)
	side                   int          // the sign of at − 1
	logPhi, logA, logAhead float64
}

// logBound estimates the logarithm of X·φ^steps/at^(m+1), in units of ζ^−(m+1).
func (r radius) logBound(x extra, steps, m int64) float64 {
	sum := float64(steps)*r.logPhi + float64(x.slots)*r.logA + float64(m+1)*r.depth
	if x.ahead {
		sum += r.logAhead
	}
	return sum
}

// Limits of a plan, which keep its integers from overflowing.
const (
	maxSlots = 1 << 50
	maxCount = 1 << 55
)

// radii returns candidates on both sides of ζ, by rising depth.
func (w *walk) radii(ctx context.Context, pole precise.Ball) ([]radius, error) {
	return w.grid.Get(ctx, struct{}{}, func() ([]radius, error) {
		prec := roughBits + w.guard + powerBits
		grid := []radius{{at: precise.Int(1, prec), depth: ln(pole)}}
		for size := 0x1p-46; size < 64+ln(pole) && ctx.Err() == nil; size *= 1.2 {
			for _, depth := range []float64{size, -size} {
				at := pole.WithPrec(prec).Mul(precise.Float(-depth, prec).Exp()).Mid()
				a, _ := w.a.PGF(at)
				ahead := extraPGF(extra{ahead: true}, at, a, precise.Rat(w.rate, prec))
				r := radius{at, depth, cmp.Compare(ln(at), 0), ln(a.PowInt(w.s).Quo(at.PowInt(w.c))), ln(a), ln(ahead)}
				if !math.IsNaN(r.logPhi+r.logAhead) && r.side != 0 {
					grid = append(grid, r)
				}
			}
		}
		slices.SortFunc(grid, func(a, b radius) int { return cmp.Compare(a.depth, b.depth) })
		return grid, ctx.Err()
	})
}

// chernoffEstimate returns the least logBound among the radii from 1 up.
func chernoffEstimate(grid []radius, x extra, steps, m int64) float64 {
	least := math.Inf(1)
	for _, r := range grid {
		if r.side >= 0 {
			least = min(least, r.logBound(x, steps, m))
		}
	}
	return least
}

// A span is the points from first to last.
type span struct{ first, last int64 }

// spans returns two that hold m. The narrow one has about √m points, and takes no more
// nodes than m alone. The wide one has up to 32 times the points, for 3 times the nodes.
func spans(m int64) (narrow, wide span) {
	aligned := func(shift int) span { return span{m &^ (1<<shift - 1), m | (1<<shift - 1)} }
	size := bits.Len64(uint64(m))
	return aligned(size / 2), aligned(max(size/2, min(size/2+5, size-2)))
}

// plan looks for few nodes whose errors on a span are e^−nats of the best Chernoff bound.
func (w *walk) plan(ctx context.Context, x extra, at span, nats float64) (p plan, ok bool, err error) {
	if p.pole, err = w.roughPole(ctx); err != nil {
		return p, false, err
	}
	grid, err := w.radii(ctx, p.pole)
	if err != nil {
		return p, false, err
	}
	first := slices.IndexFunc(grid, func(r radius) bool { return r.depth > 0 })
	beyond, grid := grid[:first], grid[first:]
	if x == (extra{}) {
		p.steps = 1
	}
	// The best bound is concave in m, so any other exceeds it most at an end of the span.
	atFirst, atLast := chernoffEstimate(grid, x, p.steps, at.first), chernoffEstimate(grid, x, p.steps, at.last)
	excess := func(r radius, steps int64) float64 {
		return max(r.logBound(x, steps, at.first)-atFirst, r.logBound(x, steps, at.last)-atLast)
	}
	for _, r := range beyond {
		steps := min(1-(nats+excess(r, 0))/r.logPhi, float64(maxSlots/w.s))
		if r.logPhi > 0 && steps >= float64(p.steps+1) && p.pole.Less(r.at) {
			p.steps, p.early = int64(steps), r.at
		}
	}
	// nodes returns the fewest nodes that push the aliases on one side of r below e^−nats.
	nodes := func(r radius, others []radius) (count float64, by precise.Ball) {
		count = math.Inf(1)
		for _, o := range others {
			if n := max(1, nats+excess(o, p.steps)) / math.Abs(o.depth-r.depth); o.side != -r.side && n < count {
				count, by = n, o.at
			}
		}
		return count, by
	}
	best := float64(maxCount)
	for i, r := range grid {
		if r.side == 0 || excess(r, p.steps) > nats/2 {
			continue
		}
		above, outer := nodes(r, grid[:i])
		below, inner := nodes(r, grid[i+1:])
		if count := max(above, below); count < best {
			best, ok = count, true
			p.count, p.inner, p.radius, p.outer, p.within = 2*int64(count/2)+2, inner, r.at, outer, r.side < 0
		}
	}
	return p, ok && p.inner.Less(p.radius) && p.radius.Less(p.outer) && p.outer.Less(p.pole), nil
}
