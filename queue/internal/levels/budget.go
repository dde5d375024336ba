package levels

import (
	"math"
	"math/bits"

	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

const (
	// joinOverhead and splitOverhead are the fixed costs of the two, in steps of package cost.
	joinOverhead  = 400
	splitOverhead = 80
	// unboundedOrder is the number of doublings that a chain with no top is expected to need.
	unboundedOrder = 24
	// A search for convergence has a share of its budget, and at most some seconds, to show progress.
	trialShare = 1.0 / 16
	trialSteps = 10 * cost.MaxSteps / 3600
)

// products returns the steps of n terms of package wide, which lack the overhead of balls.
func (w *walk) products(n float64) float64 { return n * (cost.Weight(w.prec()) - cost.Weight(0)) }

// capBytes returns the memory of a cap with rewards for the given weights.
func (w *walk) capBytes(of weights) float64 {
	return float64(len(w.up)) * (float64(len(w.down)+w.marks.Cols()*of.size+1)*wide.EntryBytes(w.words) + 200)
}

func (w *walk) flowBytes() float64 { return float64(len(w.up)+8) * wide.EntryBytes(w.words) }

// landing returns the number of ports that may end in the level that they enter.
func landing(ports []port) float64 {
	n := 0.0
	for _, p := range ports {
		if p.left == 0 {
			n++
		}
	}
	return n
}

// levelTerms estimates the positive entries of a level's chances of an upward exit.
func (w *walk) levelTerms() float64 {
	up := float64(len(w.up))
	return up + (landing(w.up)+landing(w.down))*float64(w.exits)
}

// factorsPay reports whether the factors of a level's upward exits have far fewer entries
// than the exits. They carry a larger error, so a small gain is not worth it.
func (w *walk) factorsPay(m moves) bool {
	return m.upFactors != nil && 4*(w.phases*w.phases+m.upFactors[1].Entries()) < int(landing(w.up))*w.exits
}

// levelWork returns the work of putting one level below a cap.
func (w *walk) levelWork() cost.Work {
	up, down := float64(len(w.up)), float64(len(w.down))
	rewards, ascent := float64(w.marks.Cols()+1), w.levelTerms()
	if w.factorsPay(w.inner) {
		ascent = 2*up + float64(w.phases*w.phases)
	}
	terms := down*ascent + rewards*w.levelTerms() + (down+rewards)*(up+down)*(landing(w.down)+3)
	return cost.Work{Steps: joinOverhead + w.products(terms)}
}

// flowWork returns the work of following a flow through one level, and keeping its masses.
func (w *walk) flowWork() cost.Work {
	terms := w.levelTerms() + float64(len(w.up)+len(w.down))*float64(len(w.down)+3)
	return cost.Work{Steps: splitOverhead + w.products(terms)}.Plus(cost.Balls(float64(w.marks.Cols()), w.prec()))
}

// orderOf returns the number of doublings that the given number of levels needs.
func orderOf(levels int64) int {
	if levels > 1<<longestOrder {
		return unboundedOrder
	}
	return bits.Len64(uint64(levels))
}

// doublingWork returns the work of the doublings up to an order, and of putting each below a cap.
func (e *engine) doublingWork(order int) cost.Work {
	ports, count := float64(len(e.up)+len(e.down)), float64(order)
	missing := max(0, count-float64(len(e.doublings)))
	thin := float64(len(e.down) + e.marks.Cols() + 1)
	return cost.Work{
		Steps: (missing+count/2)*joinOverhead + e.products(ports*ports*(missing*ports+count*thin)),
		Bytes: count * ports * ports * wide.EntryBytes(e.words),
	}
}

// A budget limits the levels that are passed one at a time.
type budget struct {
	left float64
	// trial is the number of levels after which convergence must be in sight. It is
	// infinite if the budget covers all levels.
	trial float64
}

// budget returns that for the given number of levels at the given work each. If doubling
// would be quicker than passing them all, half of its time goes to the hope of convergence.
func (e *engine) budget(levels int64, each cost.Work) budget {
	if fixed := e.fixedBudget; fixed != nil {
		return *fixed
	}
	doubling := min(e.doublingWork(orderOf(max(levels, 0))).Time(), cost.MaxSteps)
	fitting := math.Inf(1)
	if each.Bytes > 0 {
		fitting = cost.MaxBytes / 2 / each.Bytes
	}
	if n := float64(levels); n*each.Steps <= doubling && n <= fitting {
		return budget{n, math.Inf(1)}
	}
	left := min(doubling/2/each.Steps, fitting)
	return budget{left, min(left*trialShare, trialSteps/each.Steps)}
}

// needing returns an empty budget if b counts on a convergence that takes more levels than it has.
func (b budget) needing(levels float64) budget {
	if b.trial < math.Inf(1) && levels > b.left {
		return budget{}
	}
	return b
}

// allows spends one level of the budget, if that may still lead to the goal.
func (b *budget) allows(w *watch) bool {
	b.left--
	return b.left >= 0 && (float64(w.at) <= b.trial || w.forecast <= b.left)
}

// A watch forecasts how many more levels an iteration needs, if it goes on gaining bits as
// it has done over the last half of its levels.
type watch struct {
	at       int64
	missing  float64
	forecast float64
}

// note records the bits that are missing after some levels.
func (w *watch) note(levels int64, missing float64) {
	if levels < 2*w.at {
		if w.forecast < math.Inf(1) {
			w.forecast = max(0, w.forecast-checkEvery)
		}
		return
	}
	w.forecast = math.Inf(1)
	if gain := w.missing - missing; gain > 0 {
		w.forecast = missing * float64(levels-w.at) / gain
	}
	w.at, w.missing = levels, missing
}
