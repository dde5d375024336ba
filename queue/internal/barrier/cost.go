package barrier

import (
	"fmt"
	"math"

	"github.com/deeptail/deeptail/queue/internal/barrier/interval"
)

const (
	// maxWork is in products of intervals at 128 bits: about an hour.
	maxWork = 6e10
	// maxBytes is for the data in use at one time.
	maxBytes = 6e8

	// stepWork is the work of a step apart from its rows.
	stepWork = 24
	// ballsPerMass counts a mass, and the distributions and tails built from it.
	ballsPerMass = 4
)

// A CostError reports sizes that together are past a limit.
type CostError struct {
	Need, Limit float64
	Unit        string
}

func (e *CostError) Error() string {
	return fmt.Sprintf("this would need about %.0f %s, past the limit of %.0f", math.Ceil(e.Need), e.Unit, e.Limit)
}

// A cost is an estimate of what a computation takes at some precision.
type cost struct{ products, intervals, balls float64 }

func (c cost) plus(d cost) cost {
	return cost{c.products + d.products, c.intervals + d.intervals, c.balls + d.balls}
}

// check refuses a computation that would take too long or too much memory.
func (c cost) check(prec uint) error {
	// Karatsuba's exponent, from where the arithmetic outweighs its bookkeeping.
	if work := c.products * (0.8 + math.Pow(float64(prec)/330, 1.7)); work > maxWork {
		return &CostError{work / 1e9, maxWork / 1e9, "billion operations"}
	}
	if bytes := c.intervals*float64(interval.Bytes(prec)) + c.balls*(160+float64(prec)/4); bytes > maxBytes {
		return &CostError{bytes / 1e6, maxBytes / 1e6, "MB"}
	}
	return nil
}

// tableCost is the cost of n masses, tails and excesses of the arrivals.
func tableCost(n int) cost { return cost{products: 8 * float64(n), balls: 3 * float64(n)} }

// chainCost is the cost of a chain with m waiting places.
func (s *Solver) chainCost(f form, m int) cost {
	rare, usual := float64(f.listed+2*f.phases), float64(s.servers+1)
	if s.overloaded {
		rare, usual = usual, rare
	}
	// With one side left, half of the products are too small to be worked out.
	steps := cost{products: float64(m)*(rare+stepWork) + float64(min(m, s.memory(f.prec)))*(rare+2*usual), intervals: 4 * (rare + usual)}
	return steps.plus(tableCost(s.servers + f.listed))
}

// massesCost is the cost of substituting back through m waiting places.
func (s *Solver) massesCost(m int, prec uint) cost {
	states, width, fan := float64(m), float64(s.servers+1), float64(replayFan(s.servers+1, prec))
	depth := math.Ceil(math.Log(states+1) / math.Log(fan))
	return cost{
		products:  states*((2*depth+1)*width+stepWork) + width*min(width, states)/2,
		intervals: 3*states + 2*width*min(states, depth*fan),
		balls:     ballsPerMass * states,
	}
}
