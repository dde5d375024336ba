package levels

import (
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/phases"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// A cap sends each phase on to one of its neighbours, with equal chances, so all phases have
// the same mass. A slight bias in every row compounds from the first phase to the last.
func TestSlackCountsEveryExit(t *testing.T) {
	const n = 200
	one, bias := fraction(1, 1), fraction(1, 1).Ldexp(-70)
	c := &Chain{Phases: n, Marks: phases.Tabulate(n, func(int, int) precise.Ball { return precise.Ball{} })[:2]}
	c.Marks[0][0], c.Marks[1][n-1] = one, one
	biased := wide.NewBuilder(n, n, 2)
	for i := range n {
		c.Moves = append(c.Moves, Move{i, i, 1, one}, Move{i, i, -1, one})
		biased.Add(i, max(i-1, 0), one.Sub(bias).Ldexp(-1).Widen(bias.Ldexp(-1)))
		biased.Add(i, min(i+1, n-1), one.Add(bias).Ldexp(-1).Widen(bias.Ldexp(-1)))
	}
	w := newWalk(t.Context(), c, nil, 100)
	top := w.capOf(biased.Matrix())
	top.round()
	f := must(w.floorBelow(t.Context(), top, 1))
	ratio := f.masses.masses[2][0].Quo(f.masses.masses[1][0]).Mul(wide.Factor(f.slack, w.words))
	checkHolds(t, "the ratio of the last mass to the first", ratio, one, 55)
}
