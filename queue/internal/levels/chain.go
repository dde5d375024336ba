package levels

import (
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
	// Those into one phase have one Step, which is at least 1.
	Far    []Move
	Ratios []Ratio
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
func (c *Chain) walks(prec uint) []*walk {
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
		return []*walk{newWalk(c, same, prec)}
	}
	return []*walk{newWalk(c, low, prec), newWalk(&upper, high, prec)}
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
