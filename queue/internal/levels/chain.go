package levels

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// Unbounded is the top of a chain that has none.
const Unbounded int64 = math.MaxInt64

// A Move changes the phase, and adds Step to the level. A move that would pass level 0 or
// the top stops there. The rates of a chain are all probabilities of one step, or all rates
// in continuous time. Each is exactly 0 or a positive ball.
type Move struct {
	From, To, Step int
	Rate           precise.Ball
}

// A Chain lists the moves of every level.
//
// If there is no Boundary, each phase must lead to every other. If there is one, some
// state of level 0 must be reachable from every state, and there are no Far moves.
type Chain struct {
	Phases int
	// Moves are those of every level above the boundary.
	Moves []Move
	// Boundary lists the moves of the levels 0, 1, ... that have their own.
	Boundary [][]Move
	// Far moves have the step Step + X, for a random X ≥ 0 that Ratios[To] describes.
	// Those into one phase have one Step, which is at least 1. With far moves the rates
	// are probabilities, and those of a phase sum to 1.
	Far    []Move
	Ratios []Ratio
	// Switch, unless it is nil, is a stochastic matrix by which the phase moves before each
	// of the Moves and Far moves. A chain of this form has fewer moves, and is quicker to solve.
	Switch [][]precise.Ball
	// Marks are functions of the phase, none negative, whose expectations a [Law] gives.
	// If there are none, the one mark is the constant 1.
	Marks [][]precise.Ball
}

// A Ratio says that Low^t ≤ P[X ≥ t] and P[X ≥ Slack + t] ≤ High^t for every t, with High
// below 1. If the two are one and the same ball and there is no slack, X is geometric with
// a ratio in that ball.
type Ratio struct {
	Low, High precise.Ball
	Slack     int
}

// walks returns the walk of c if its far moves are geometric, and otherwise the two walks
// with geometric far moves below and above them.
func (c *Chain) walks(ctx context.Context, prec uint) []*walk {
	var same, low, high []precise.Ball
	for _, r := range c.Ratios {
		same, low, high = append(same, r.Low), append(low, r.Low.Lower()), append(high, r.High.Upper())
	}
	upper, exact := *c, true
	upper.Far = slices.Clone(c.Far)
	for i, m := range c.Far {
		r := c.Ratios[m.To]
		upper.Far[i].Step += r.Slack
		exact = exact && r.Low == r.High && r.Slack == 0
	}
	if exact {
		return []*walk{newWalk(ctx, c, same, prec)}
	}
	return []*walk{newWalk(ctx, c, low, prec), newWalk(ctx, &upper, high, prec)}
}

// longestClimb is [LongestClimb] for the moves of c above its boundary, far ones at their shortest.
func (c *Chain) longestClimb(sign int) int64 {
	moves := slices.Concat(c.Moves, c.Far)
	if c.Switch == nil {
		return LongestClimb(c.Phases, moves, sign)
	}
	best := map[[2]int]Move{}
	for _, m := range moves {
		if other, ok := best[[2]int{m.From, m.To}]; !m.Rate.IsZero() && (!ok || sign*m.Step > sign*other.Step) {
			best[[2]int{m.From, m.To}] = m
		}
	}
	moves = nil
	for _, m := range best {
		for from, row := range c.Switch {
			moves = append(moves, Move{from, m.To, m.Step, row[m.From]})
		}
	}
	return LongestClimb(c.Phases, moves, sign)
}

// LongestClimb returns the greatest sum of sign·Step along any sequence of moves, or
// [Unbounded]. It ignores the moves of rate 0. This is the algorithm of Bellman and Ford:
// without a cycle that climbs, a best path visits no phase twice.
func LongestClimb(phases int, moves []Move, sign int) int64 {
	const none = math.MinInt64
	best := slices.Repeat([]int64{none}, phases*phases)
	for _, m := range moves {
		if step := &best[m.From*phases+m.To]; !m.Rate.IsZero() {
			*step = max(*step, int64(sign*m.Step))
		}
	}
	climb := make([]int64, phases) // of the paths that end in each phase
	for range phases {
		changed := false
		for k, step := range best {
			if from, to := k/phases, k%phases; step != none && climb[from]+step > climb[to] {
				climb[to], changed = climb[from]+step, true
			}
		}
		if !changed {
			return slices.Max(climb)
		}
	}
	return Unbounded
}
