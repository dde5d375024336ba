package levels

import "testing"

// The factors are those of a chain that differs only in its steps up, so no other residual shows the error.
func TestTheResidualOfTheStepsUpIsCounted(t *testing.T) {
	chain := func(shift int64) *Chain {
		moved := fraction(shift, 1).Ldexp(-70)
		return &Chain{Phases: 1, Moves: []Move{{0, 0, -2, fraction(3, 4)}, {0, 0, 1, fraction(1, 8).Sub(moved)}, {0, 0, 2, fraction(1, 8).Add(moved)}}}
	}
	checkRoughLadder(t, "other steps up", chain(0), func(e *engine) *ladderFactors {
		other := newBench(t.Context(), chain(1), 100).engines[0]
		f := other.listedSteps(t.Context(), 300).factorise(t.Context(), nil, *routes["settling"])
		f.steps = e.listedSteps(t.Context(), 300)
		return f
	})
}
