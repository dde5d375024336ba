package markovian

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/expm"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// In MAP/D/1/K the cells that departures leave behind, at most K − 1, are a chain with the
// phase. A service that brings a cells is a step of a − 1. A departure that leaves none is
// followed by an idle period, which moves the phase, and then by a step of a.
//
// Batches have no greatest size, so two other queues are solved in place of this one. In the
// lower, the arrivals of a service after the first b never come. In the upper, a service with
// b or more gets extra arrivals at its end, which bring it to the geometric law that bounds it.
//
// These enclose the true rate of losses, because an extra arrival never lowers the number of
// cells lost up to any time. Compare the queue with one that may refuse cells at will. Services
// are all equal, so by induction on n its n-th accepted cell comes and leaves no later than that of
// the other. So it accepts the most cells that any choice can. And that number grows by at most 1
// with an extra arrival: without that cell, the others that were chosen still fit.

// Loss is the [Loss] of one server, at any load.
func (d *Deterministic) Loss(ctx context.Context, places int64, prec uint) (precise.Ball, error) {
	solvers, err := d.departures.Get(ctx, prec, func() ([2]*levels.Solver, error) {
		c, err := d.chooseCut(ctx, math.MaxInt32, prec)
		if err != nil {
			return [2]*levels.Solver{}, err
		}
		return d.process.enclosingSolvers(ctx, c, prec+levels.SpareBits)
	})
	if err != nil {
		return precise.Unknown(), err
	}
	return d.process.lossBetween(ctx, solvers, places, prec)
}

// lossBetween returns the loss ratio that the lower and the upper chain enclose.
func (p *Process) lossBetween(ctx context.Context, solvers [2]*levels.Solver, places int64, prec uint) (precise.Ball, error) {
	var rates [2]precise.Ball
	for i, solver := range solvers {
		law, err := solver.Law(ctx, places-1, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		busy, err := law.Above(ctx, 0)
		if err != nil {
			return precise.Unknown(), err
		}
		idle, err := law.Mass(ctx, 0)
		if err != nil {
			return precise.Unknown(), err
		}
		// The cells lost in a step of the chain, over the time that a step takes.
		rates[i] = law.Overflow().Quo(busy[0].Add(idle[1]))
	}
	return rates[0].Union(rates[1]).Quo(precise.Rat(p.rate, prec)), nil
}

// enclosingSolvers returns those of the lower and the upper chain. Their two marks are the
// mean time of a step from a level above 0, and from level 0.
func (p *Process) enclosingSolvers(ctx context.Context, c cut, prec uint) (solvers [2]*levels.Solver, err error) {
	b, err := p.batches(ctx, c, prec)
	if err != nil {
		return solvers, err
	}
	m, one, arriving := p.Phases(), precise.Int(1, prec), p.arriving(prec)
	lower := &levels.Chain{Phases: m, Boundary: make([][]levels.Move, 1), Marks: [][]precise.Ball{slices.Repeat([]precise.Ball{one}, m), nil}}
	for i, times := range p.quietTimes(ctx, prec) {
		afterIdling := expm.Times(expm.Times(times, arriving), b.masses)
		lower.Moves = append(lower.Moves, batchMoves(i, m, b.masses[i], -1)...)
		lower.Boundary[0] = append(lower.Boundary[0], batchMoves(i, m, afterIdling, 0)...)
		lower.Marks[1] = append(lower.Marks[1], precise.Sum(times).Add(one))
	}
	upper := &levels.Chain{Phases: 2 * m, Moves: b.geometric(lower.Moves, -1), Boundary: [][]levels.Move{b.geometric(lower.Boundary[0], 0)}}
	for _, mark := range lower.Marks {
		upper.Marks = append(upper.Marks, slices.Concat(mark, make([]precise.Ball, m)))
	}
	for i, chain := range []*levels.Chain{lower, upper} {
		solvers[i] = levels.New(func(context.Context, uint) (*levels.Chain, error) { return chain, nil })
	}
	return solvers, ctx.Err()
}

// geometric returns moves whose steps are a batch plus shift, with the batches at the cut made
// geometric. Those lead to a second copy of their phase, which takes no time, and adds one cell
// at a time until it returns to the first.
func (b batches) geometric(moves []levels.Move, shift int) []levels.Move {
	m, moves := len(b.ratios), slices.Clone(moves)
	for i, move := range moves {
		if move.Step == b.cut+shift {
			moves[i].To, moves[i].Step = m+move.To, move.Step+b.ratios[move.To].Slack
		}
	}
	for j, ratio := range b.ratios {
		more := ratio.High.WithPrec(moves[0].Rate.Prec())
		moves = append(moves, levels.Move{From: m + j, To: m + j, Step: 1, Rate: more}, levels.Move{From: m + j, To: j, Rate: more.Neg().AddInt(1)})
	}
	return moves
}

// quietTimes returns (−D0)^−1, the mean time in each phase before the next arrival.
func (p *Process) quietTimes(ctx context.Context, prec uint) [][]precise.Ball {
	words, exit := int(prec/64)+2, make([][]precise.Ball, p.Phases())
	for i := range exit {
		exit[i] = []precise.Ball{precise.Rat(p.arrivalRate(i), prec+64)}
	}
	times, _ := wide.Visits(ctx, wide.FromBalls(p.quiet(prec+64), words), wide.FromBalls(exit, words))
	return times.Balls()
}
