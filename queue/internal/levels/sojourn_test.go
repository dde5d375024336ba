package levels

import (
	"errors"
	"testing"

	"github.com/deeptail/deeptail/queue/internal/cost"
)

// lingering returns a chain whose phases have the given steps, and each last for about as many moves as given.
func lingering(moves int64, steps ...int) *Chain {
	c := &Chain{Phases: len(steps)}
	for i, step := range steps {
		c.Moves = append(c.Moves, Move{i, i, step, fraction(1, 1)})
		for j := range steps {
			c.Moves = append(c.Moves, Move{i, j, 1, fraction(1, moves*int64(len(steps)))})
		}
	}
	return c
}

func TestConvergenceTakesLongerThanItsEstimate(t *testing.T) {
	e := newBench(t.Context(), lingering(10, -3, -2, 1, 2), 100).engines[0]
	e.fixedBudget = &budget{left: 1e5, trial: routes["settling"].trial}
	must(e.solve(t.Context(), 1e6))
	if estimate, levels := e.capLevels(), float64(e.caps.reached); estimate > levels || estimate < levels/10 {
		t.Errorf("the cap settles in %v levels, and the estimate is %v", levels, estimate)
	}
	if estimate, levels := e.flowLevels(), float64(e.settledOrbit.masses.length()); estimate > levels || estimate < levels/10 {
		t.Errorf("the flow settles in %v levels, and the estimate is %v", levels, estimate)
	}
}

func TestAHopelessChainIsRefusedWithoutATrial(t *testing.T) {
	e := newBench(t.Context(), lingering(1e9, -3, -2, 1000, 2000), 100).engines[0]
	_, err := e.solve(t.Context(), 1e9)
	if _, ok := errors.AsType[*cost.Error](err); !ok || e.caps.reached > 0 {
		t.Errorf("got %v after %d levels", err, e.caps.reached)
	}
}
