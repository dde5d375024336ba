package barrier

import (
	"math"

	"github.com/deeptail/deeptail/queue/internal/barrier/interval"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

const (
	// stepProducts is the work of a step apart from its rows.
	stepProducts = 24
	// ballsPerMass counts a mass, and the distributions and tails built from it.
	ballsPerMass = 4
)

// intervalWork returns the work of some products of intervals, while some intervals are held.
// A product has two ends, which doubles the arithmetic but not the overhead.
func intervalWork(products, held float64, prec uint) cost.Work {
	return cost.Work{Steps: products * (2*cost.Weight(prec) - cost.Weight(0)), Bytes: held * float64(interval.Bytes(prec))}
}

// chainCost is the cost of a chain with m waiting places.
func (s *Solver) chainCost(f form, m int) cost.Work {
	rare, usual := float64(f.listed+2*f.phases), float64(s.servers+1)
	if s.overloaded {
		rare, usual = usual, rare
	}
	// A one-sided chain takes half the products, as it skips those too small to change a sum.
	products := float64(m)*(rare+stepProducts) + float64(min(m, s.memory(f.prec)))*(rare+2*usual)
	return intervalWork(products, 4*(rare+usual), f.prec).Plus(cost.Table(s.law, s.servers+f.listed, f.prec))
}

// massesCost is the cost of substituting back through m waiting places.
func (s *Solver) massesCost(m int, prec uint) cost.Work {
	states, width, fan := float64(m), float64(s.servers+1), float64(replayFan(s.servers+1, prec))
	depth := math.Ceil(math.Log(states+1) / math.Log(fan))
	products := states*((2*depth+1)*width+stepProducts) + width*min(width, states)/2
	return intervalWork(products, 3*states+2*width*min(states, depth*fan), prec).Plus(cost.Balls(ballsPerMass*states, prec))
}
