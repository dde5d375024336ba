package finite

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/fifo"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/slotted"
)

// levelsSteps estimates the time of the solver for chains with levels. It halves the buffer
// about 30 times, each time with several products of matrices as wide as the longest step.
// It is +Inf for a law with no greatest batch.
func (q *Queue) levelsSteps(prec uint) float64 {
	if q.arrivals.Support().Greatest == law.Unbounded {
		return math.Inf(1)
	}
	const products, overhead = 30 * 8, 10
	width := float64(q.arrivals.Support().Greatest + overhead)
	return cost.Products(products*width*width*width, prec).Steps
}

// chain returns the walk as a chain with one phase, for a law with a greatest batch.
func (q *Queue) chain(ctx context.Context, prec uint) (*levels.Chain, error) {
	table, err := q.arrivals.Table(ctx, int(q.arrivals.Support().Greatest)+1, prec)
	chain := &levels.Chain{Phases: 1}
	for k, mass := range table.Mass {
		if !mass.IsZero() {
			chain.Moves = append(chain.Moves, levels.Move{Step: k - int(q.servers), Rate: mass})
		}
	}
	return chain, err
}

// answerByLevels answers from the solver for chains with levels, whose time grows with log K
// however periodic the steps are.
func (b *Buffer) answerByLevels(ctx context.Context, ask Question, prec uint) (precise.Ball, error) {
	of := map[fifo.Variable]slotted.Variable{fifo.Waiting: slotted.Waiting, fifo.Present: slotted.System, fifo.Wait: slotted.Wait}[ask.Of]
	switch ask.Statistic {
	case Mass:
		return b.levels.Mass(ctx, of, b.places, ask.At, prec)
	case Tail:
		return b.levels.Tail(ctx, of, b.places, ask.At, prec)
	case Mean:
		return b.levels.Mean(ctx, of, b.places, prec)
	}
	return b.levels.Variance(ctx, of, b.places, prec)
}
