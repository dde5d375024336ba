package barrier

import (
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/barrier/interval"
)

// A chain is what is left of the walk's chain when its M−1 inner states have been
// removed. It is changed in place as M grows.
//
// Its usual barrier is the one that the walk drifts to: the bottom below load 1,
// and else the top. The other is the rare one.
type chain struct {
	prec        uint
	places      int // M
	rare, usual side
	// The mean number of steps behind the walk from each barrier.
	rareTime, usualTime interval.Vector
	// The mean number of visits to the state that the next step removes: by a walk
	// that has landed there, by one that goes toward the rare barrier, and by one
	// that goes toward the usual barrier.
	visits, against, along interval.Vector

	// Once the walk from the usual barrier hardly ever reaches the rare one, the landings
	// on the usual barrier are no longer computed. It is then enough to know that each has a
	// probability between 0 and 1, and that every walk lands somewhere. Both facts always
	// hold, so the step at which this happens affects only the accuracy.
	oneSided bool
	horizon  int             // the M from which the chain must be one-sided, or 0
	chance   interval.Vector // [0, 1]

	known       bool // false once the precision has proved too low for any bound
	spare       row
	one, number interval.Vector
}

// newChain returns the chain with M = 1.
func newChain(w walk) *chain {
	c := &chain{prec: w.prec, places: 1}
	rare, usual := w.rises, w.falls
	if w.overloaded {
		rare, usual, c.horizon = usual, rare, w.horizon
	}
	var rareKnown, usualKnown bool
	c.rare, rareKnown = newSide(rare, w.prec)
	c.usual, usualKnown = newSide(usual, w.prec)
	c.known = rareKnown && usualKnown
	one := precise.Int(1, w.prec)
	constants, _ := interval.FromBalls([]precise.Ball{one, one.Union(precise.Ball{})}, w.prec)
	c.one, c.chance = constants.At(0), constants.At(1)
	c.rareTime, c.usualTime = c.one.Clone(), c.one.Clone()
	numbers := interval.Zeros(4, w.prec)
	c.visits, c.against, c.along, c.number = numbers.At(0), numbers.At(1), numbers.At(2), numbers.At(3)
	c.spare = interval.Zeros(max(len(rare.entries), len(usual.entries)), w.prec)
	c.weigh()
	return c
}

// clone returns a chain that later steps of c leave alone. The two share their scratch space, so
// they must not be used at the same time.
func (c chain) clone() *chain {
	c.rare, c.usual = c.rare.clone(), c.usual.clone()
	for _, v := range []*interval.Vector{&c.rareTime, &c.usualTime, &c.visits, &c.against, &c.along} {
		*v = v.Clone()
	}
	return &c
}

// step adds one to M.
func (c *chain) step() {
	if c.places++; !c.known {
		return
	}
	c.rare.widen(c.against, c.along, c.spare)
	c.oneSided = c.oneSided || c.places == c.horizon || c.rare.near.Outweighs(c.rare.far)
	if !c.oneSided {
		c.usual.widen(c.along, c.against, c.spare)
	}
	c.number.Set(c.usualTime)
	c.usualTime.AddMul(c.against, c.rareTime)
	c.rareTime.AddMul(c.along, c.number)
	c.weigh()
}

// weigh finds the weights of the next step.
func (c *chain) weigh() {
	// Both walks return to their start with one chance: reverse the path.
	c.rare.first(c.number, c.rare.near)
	c.known = c.known && c.visits.SetGeometricSum(c.number)
	c.rare.first(c.number, c.rare.far)
	c.against.SetMul(c.visits, c.number)
	if c.oneSided {
		c.number.Set(c.chance)
	} else {
		c.usual.first(c.number, c.usual.far)
	}
	c.along.SetMul(c.visits, c.number)
}

// balance solves the chain of two states that is left. It returns the masses of the
// barriers, both multiplied by total, or false if they are not known.
func (c *chain) balance() (rare, usual, total interval.Vector, known bool) {
	numbers := interval.Zeros(3, c.prec)
	rare, usual, total = numbers.At(0), numbers.At(1), numbers.At(2)
	// The flows between the barriers balance, so the mass of each is in proportion
	// to the chance that the walk from the other lands on it or beyond.
	if known = c.known; c.oneSided {
		// The walk from the rare barrier reaches the usual one unless it first comes back.
		// So that chance is 1 − P[back], and both masses are divided by it.
		c.rare.sum(c.number, c.rare.near)
		known = known && usual.SetGeometricSum(c.number)
		c.rare.sum(c.number, c.rare.far)
		rare.SetMul(usual, c.number)
		usual.Set(c.one)
	} else {
		c.rare.sum(rare, c.rare.far)
		c.usual.sum(usual, c.usual.far)
	}
	// Every slot belongs to a walk that left one of them.
	total.AddMul(rare, c.rareTime)
	total.AddMul(usual, c.usualTime)
	return rare, usual, total, known
}

// spill returns by how much the walk overshoots the rare barrier in a slot, on average.
func (c *chain) spill() precise.Ball {
	rare, usual, total, known := c.balance()
	if !known {
		return precise.Unknown()
	}
	numbers := interval.Zeros(3, c.prec)
	fromRare, fromUsual, spill := numbers.At(0), numbers.At(1), numbers.At(2)
	fromRare.AddDot(c.rare.near, c.rare.indices)
	fromUsual.AddDot(c.rare.far, c.rare.indices)
	spill.AddMul(rare, fromRare)
	spill.AddMul(usual, fromUsual)
	return spill.Ball().Quo(total.Ball())
}
