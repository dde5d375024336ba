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
	places      int // M
	rare, usual side
	// The mean number of steps behind the walk from each barrier.
	rareTime, usualTime interval.Vector
	// The mean number of visits to the state that the next step removes: by a walk
	// that has landed there, by one that goes toward the rare barrier, and by one
	// that goes toward the usual barrier.
	visits, against, along interval.Vector

	// Once the far walk hardly ever reaches the rare barrier, the usual side is no
	// longer carried along. All that is needed of it then is that its entries are
	// chances, and that each walk lands somewhere. These hold at any time, so the
	// moment is a matter of accuracy alone.
	oneSided bool
	horizon  int             // the M at which the usual side has to go, or 0
	chance   interval.Vector // [0, 1]

	known  bool // false once the precision has proved too low for any bound
	spare  row
	number interval.Vector
}

// newChain returns the chain with M = 1.
func newChain(w walk) *chain {
	c := &chain{places: 1}
	rare, usual := w.rises, w.falls
	if w.overloaded {
		rare, usual, c.horizon = usual, rare, w.horizon
	}
	var rareKnown, usualKnown bool
	c.rare, rareKnown = newSide(rare, w.prec)
	c.usual, usualKnown = newSide(usual, w.prec)
	c.known = rareKnown && usualKnown
	one := precise.Int(1, w.prec)
	constants, _ := interval.FromBalls([]precise.Ball{one, one, one.Union(precise.Ball{})}, w.prec)
	c.rareTime, c.usualTime, c.chance = constants.At(0), constants.At(1), constants.At(2)
	numbers := interval.Zeros(4, w.prec)
	c.visits, c.against, c.along, c.number = numbers.At(0), numbers.At(1), numbers.At(2), numbers.At(3)
	c.spare = interval.Zeros(max(len(rare.entries), len(usual.entries)), w.prec)
	c.weigh()
	return c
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

// A balance is the steady state of the two barriers.
type balance struct {
	rare, usual precise.Ball // their masses
	spill       precise.Ball // by how much the walk overshoots the rare one in a slot, on average
}

// balance solves the chain of two states that is left.
func (c *chain) balance() balance {
	if !c.known {
		return balance{precise.Unknown(), precise.Unknown(), precise.Unknown()}
	}
	sum := func(d *side, x row) precise.Ball {
		d.sum(c.number, x)
		return c.number.Ball()
	}
	overshoot := func(x row) precise.Ball {
		c.number.Clear()
		c.number.AddDot(x, c.rare.indices)
		return c.number.Ball()
	}
	// The flows between the barriers balance, and every slot belongs to a
	// walk that left one of them.
	rare, usual := sum(&c.rare, c.rare.far), precise.Ball{}
	if c.oneSided {
		usual = sum(&c.rare, c.rare.near).Neg().AddInt(1)
	} else {
		usual = sum(&c.usual, c.usual.far)
	}
	scale := rare.Mul(c.rareTime.Ball()).Add(usual.Mul(c.usualTime.Ball())).Inv()
	rare, usual = rare.Mul(scale), usual.Mul(scale)
	return balance{rare, usual, usual.Mul(overshoot(c.rare.far)).Add(rare.Mul(overshoot(c.rare.near)))}
}
