package levels

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// A singleDescent piece holds all inner levels of a chain with no top and one downward
// port, such as on-off sources on one server. Its cap is a column of ones whatever the
// rates, and a sum over all levels from some n up comes from one linear system. So its
// moments and near tails cost the same for any length of the bursts.
//
// The flow across one cut gives that across the next by K = T + y·r. Here T is the passage
// upward through a level, y = T·1 counts the returns, and r holds the ascents that follow one.
// With V = (I − T)^−1, Sherman and Morrison's formula gives
//
//	Σ Kⁿ = V + V·y·(1 − r·V·y)^−1·r·V,
//
// in which only one number is a difference. V counts the crossings before the first move down.
type singleDescent struct {
	*orbit
	far piece // for the sums that the orbit does not reach

	stays    wide.Matrix   // the time in each phase before the first move down, from each phase
	passing  []wide.Matrix // P, P², P⁴, ..., where P takes a port to that of the same move at the next cut
	returns  wide.Matrix   // y
	restarts wide.Matrix   // (1 − r·V·y)^−1·r·V
}

// hasSingleDescent reports whether a walk with no top can have that piece.
func (w *walk) hasSingleDescent() bool {
	return len(w.down) == 1 && !slices.ContainsFunc(w.up, func(p port) bool { return p.far })
}

func (e *engine) unboundedBySingleDescent(ctx context.Context) (*solution, error) {
	level, err := e.innerLevel(ctx)
	if err != nil {
		return nil, err
	}
	passage := e.capOf(wide.Routing(len(e.up), 1, e.words, func(int) int { return 0 }))
	j, err := join(ctx, level, passage)
	if err != nil {
		return nil, err
	}
	f, err := e.floorBelow(ctx, passage, e.floorLevels())
	if err != nil {
		return nil, err
	}
	// The cap is exact, so the only slack is that of a level. It exceeds the error of
	// the level's entries by more than the three of them that an entry of K multiplies.
	p := &singleDescent{orbit: e.newOrbit(&settled{j, level.slack + j.slack}, f.exit), far: e.newEndless(passage, f.exit, 0)}
	p.stays, _ = wide.Visits(ctx, wide.Add(ctx, e.inner.stay, e.stopped(e.inner.up, e.up)), e.inner.down)
	pass, _ := e.passing(e.up)
	for ; pass.Entries() > 0; pass = wide.Mul(ctx, pass, pass) {
		p.passing = append(p.passing, pass.AsExact()) // its entries are 1
	}
	p.returns = level.below.through.RowSums().Widen(level.slack)
	again := p.ascents(ctx, wide.Mul(ctx, j.descents, level.above.back).Widen(level.slack))
	escape := totalOf(wide.Mul(ctx, again, p.returns)).Neg().AddInt(1)
	p.restarts = wide.Mul(ctx, wide.FromBalls([][]precise.Ball{{escape.Inv()}}, e.words), again)
	return e.endlessSolution(ctx, f, p, passage.below.back)
}

// ascents returns x·V: the crossings of the moves of x, and of the moves up that follow.
func (p *singleDescent) ascents(ctx context.Context, x wide.Matrix) wide.Matrix {
	x = wide.MulAdd(ctx, wide.Mul(ctx, p.stopped(x, p.up), p.stays), p.inner.up, x)
	for _, pass := range p.passing {
		x = wide.MulAdd(ctx, x, pass, x)
	}
	return x
}

// total returns x·Σ Kⁿ.
func (p *singleDescent) total(ctx context.Context, x wide.Matrix) wide.Matrix {
	x = p.ascents(ctx, x)
	return wide.MulAdd(ctx, wide.Mul(ctx, x, p.returns), p.restarts, x)
}

func (p *singleDescent) length() int64 { return Unbounded }

func (p *singleDescent) sum(ctx context.Context, from, to int64, w weights) (tally, error) {
	needed := to
	if to == Unbounded && !w.residues {
		needed = from
	}
	covered, err := p.extend(ctx, needed)
	switch {
	case err != nil:
		return nil, err
	case !covered:
		return p.far.sum(ctx, from, to, w)
	case needed == to:
		return p.first(Unbounded).sum(ctx, from, to, w)
	}
	x, err := p.flowAt(ctx, from)
	if err != nil {
		return nil, err
	}
	// The sum of binomial(n, k)·Kⁿ is G·(K·G)^k, for G = Σ Kⁿ.
	t := newTally(p.marks.Cols(), w)
	for k := range w.size {
		var earned wide.Matrix
		earned, x = p.step(ctx, p.total(ctx, x))
		for mark, sum := range p.tallyOf(earned, plain) {
			if t[mark][k] = sum[0]; k == 2 {
				t[mark][k] = sum[0].Ldexp(1).Add(t[mark][1])
			}
		}
	}
	return t, ctx.Err()
}
