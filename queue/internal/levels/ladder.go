package levels

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// A chain that can fall by d levels in one move, as on d servers, needs about d² levels for
// each few bits before its cap settles. If it has no top and no boundary, it is a random walk
// held at 0, and its ladder heights give the same law in far fewer steps.
//
// Let A(z) = Σ A_k·z^k hold the chances of a step k, from phase to phase, and let the row F(n)
// hold those of a level of n or more, by phase. Then F(n) is the law α of the phase for n ≤ 0, and
//
//	F(n) = Σ F(n − k)·A_k   for n ≥ 1.
//
// The Wiener–Hopf factors I − A(z) = (I − R(z))·(I − L(z)) have only the powers k ≥ 1 in R, and
// only k ≤ 0 in L. They turn that equation into the recurrence F(n) = Σ F(n − k)·R_k, which looks
// only downward. The factors are found with no proof (ladder_factors.go). The recurrence is run
// with them as they are (ladder_tails.go), and their residual bounds its error (ladder_bound.go).
//
// That bound is absolute, and falls as the far tail does. So it cannot show a mass to be 0, or give
// the digits of one that is far below the trend of the tail. Such sums are taken by levels.

// A ladder piece holds all levels, by their tails.
type ladder struct {
	*engine
	steps *steps
	tails *recurrence
	bound envelope
	// general is the solution by levels, for the sums that the tails do not give.
	general *solution
}

// solveByLadder solves the chain with no top. It returns nil if another way is better.
func (e *engine) solveByLadder(ctx context.Context) (*solution, error) {
	plainWalk := len(e.chain.Boundary) == 0 && len(e.chain.Marks) == 0 && e.rise == Unbounded && e.fall == Unbounded
	if !plainWalk || e.hasSingleDescent() || e.fixedBudget != nil || !e.ladderPays() {
		return nil, nil
	}
	return e.ladderSolution(ctx, e.wanted+SpareBits)
}

// ladderSolution returns nil unless factors of the given precision are found, and give
// the moves that end at level 0.
func (e *engine) ladderSolution(ctx context.Context, prec uint) (*solution, error) {
	s := e.listedSteps(ctx, prec)
	if s == nil {
		return nil, ctx.Err()
	}
	f := s.factorise(ctx, *e.guess, e.budget(Unbounded, sweepWork(e.phases, s.up, s.down, prec)))
	if f == nil {
		return nil, ctx.Err()
	}
	*e.guess = slices.Concat(f.falls...)
	p := e.newLadder(ctx, f)
	landings, ok := p.landings(ctx)
	if !ok {
		return nil, ctx.Err()
	}
	scale := precise.Dot(s.alpha, s.times).Inv()
	raised := precise.Dot(p.tail(ctx, 1), s.times).Mul(scale)
	return &solution{walk: e.walk, parts: pieces{p}, scale: scale, raised: raised, landings: landings}, ctx.Err()
}

func (e *engine) newLadder(ctx context.Context, f *ladderFactors) *ladder {
	return &ladder{engine: e, steps: f.steps, tails: newRecurrence(ctx, f.rises, f.alpha, int(e.wanted)+gapBits), bound: f.envelope(ctx)}
}

// accurate reports whether a sum is worth keeping. If it lacks some of the wanted bits, asking
// again at a higher precision is quicker than solving by levels.
func (p *ladder) accurate(sum precise.Ball) bool {
	return sum.IsZero() || sum.Positive() && sum.Accuracy() >= int(p.wanted)*3/4
}

// landings returns the moves that end at level 0, and whether they are all accurate.
func (p *ladder) landings(ctx context.Context) (_ landings, ok bool) {
	masses := make([][]precise.Ball, p.steps.down+1) // of the levels that those moves come from
	for n := range masses {
		masses[n] = difference(p.tail(ctx, int64(n)), p.tail(ctx, int64(n)+1))
	}
	ok = true
	ending := func(depth, phase int) (rate precise.Ball) {
		for n := 0; n+depth <= p.steps.down; n++ {
			for from, mass := range masses[n] {
				rate = rate.Add(mass.Mul(p.steps.at(from, phase, -n-depth)))
			}
		}
		ok = ok && p.accurate(rate)
		return rate
	}
	stay, down := wide.NewBuilder(1, p.phases, p.words), wide.NewBuilder(1, len(p.down), p.words)
	for phase := range p.phases {
		stay.Add(0, phase, ending(0, phase))
	}
	for i, port := range p.down {
		down.Add(0, i, ending(port.left+1, port.phase))
	}
	return landings{stay.Matrix(), down.Matrix(), wide.Zeros(1, len(p.down), p.words)}, ok
}

// tail returns F(n).
func (p *ladder) tail(ctx context.Context, n int64) []precise.Ball {
	if n <= 0 {
		return p.steps.alpha
	}
	return p.bound.widened(p.tails.at(ctx, n), n, precise.Int(1, 0))
}

func (p *ladder) length() int64 { return Unbounded }

func (p *ladder) sum(ctx context.Context, from, to int64, w weights) (tally, error) {
	farthest := to
	if to == Unbounded {
		farthest = from
	}
	if w == plain || w == (weights{size: 3}) && to == Unbounded {
		if err := p.tails.work(farthest).Check(""); err != nil {
			return nil, err
		}
		sums := p.sumByTails(ctx, from, to, w)
		if ctx.Err() != nil || !slices.ContainsFunc(sums, func(sum precise.Ball) bool { return !p.accurate(sum) }) {
			return tally{sums}, ctx.Err()
		}
	}
	return p.sumByLevels(ctx, from, to, w)
}

// sumByTails returns a plain sum, or those of the powers 0 to 2 of the distance with no end.
func (p *ladder) sumByTails(ctx context.Context, from, to int64, w weights) (sums []precise.Ball) {
	rows := [][]precise.Ball{p.tail(ctx, from)}
	if to != Unbounded {
		rows[0] = difference(rows[0], p.tail(ctx, to))
	}
	if w != plain {
		// A distance is the sum of 1, and its square that of 2i − 1, over the i from 1 up to it.
		// The sums of y^−i with those factors are 1/(y − 1) and (y + 1)/(y − 1)².
		first, second := p.tails.sumsAbove(ctx, from)
		ones := p.bound.y.AddInt(-1).Inv()
		rows = append(rows, p.bound.widened(first, from, ones), p.bound.widened(second, from, ones.Sqr().Mul(p.bound.y.AddInt(1))))
	}
	for _, row := range rows {
		sums = append(sums, precise.Dot(row, p.steps.times))
	}
	return sums
}

// sumByLevels scales the sums of the general solution to the total mass of this piece.
func (p *ladder) sumByLevels(ctx context.Context, from, to int64, w weights) (tally, error) {
	if p.general == nil {
		general, err := p.solveByLevels(ctx, Unbounded)
		if err != nil {
			return nil, err
		}
		p.general = general
	}
	t, err := p.general.sum(ctx, from, to, w)
	for _, sums := range t {
		for i := range sums {
			sums[i] = sums[i].Mul(precise.Dot(p.steps.alpha, p.steps.times))
		}
	}
	return t, err
}

// difference returns a − b.
func difference(a, b []precise.Ball) []precise.Ball {
	d := make([]precise.Ball, len(a))
	for i := range d {
		d[i] = a[i].Sub(b[i])
	}
	return d
}
