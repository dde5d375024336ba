package slotted

import (
	"math"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
)

const (
	// A buffer counts as nearly always full if it has room with a chance below 2^−fullBits.
	fullBits = 16
	// fullWindow is the number of values below the greatest that are then summed one by one.
	fullWindow = 16
)

func (c *contents) mean(of Variable) precise.Ball {
	waiting, _ := c.moments()
	switch of {
	case System:
		return waiting.Add(c.carried())
	case Waiting:
		return waiting
	case Wait:
		return c.share(waiting)
	}
	return c.share(waiting).Add(precise.Int(1, c.prec))
}

func (c *contents) variance(of Variable) precise.Ball {
	if c.top > 0 && c.top != levels.Unbounded && c.below(c.top).Log2() < -fullBits {
		if v := c.varianceWhenFull(of); v.Accuracy() >= int(c.prec)-2*fullBits {
			return v
		}
	}
	first, second := c.moments()
	switch of {
	case System:
		// About a centre near the mean little cancels, and a constant gets exactly 0.
		var centre int64
		if carried := c.carried().Float64(); carried > 0 {
			centre = int64(math.Round(min(carried, float64(c.servers))))
		}
		gap, waits := c.servers-centre, c.above(0)
		second = second.Add(first.MulInt(2 * gap)).Add(waits.MulInt(gap * gap)).
			Add(c.served(func(v int64) int64 { return (v - centre) * (v - centre) }))
		first = first.Add(waits.MulInt(gap)).Add(c.served(func(v int64) int64 { return v - centre }))
	case Wait, Delay:
		// With q = c·w + r waiting, the squared waits sum to (q² + r·(c − r))/c.
		first, second = c.share(first), c.share(second.Add(c.remainders()).QuoInt(c.servers))
	}
	return second.Sub(first.Sqr())
}

// varianceWhenFull takes the moments about the greatest value, where little cancels in a
// buffer that is nearly always full, and where a constant gets exactly 0. The values below
// the window are at most that greatest value away, and count in the radius.
func (c *contents) varianceWhenFull(of Variable) precise.Ball {
	var greatest int64
	var rest precise.Ball // at least the chance of a value below the window
	switch of {
	case System:
		greatest = c.buffer
		rest = c.below(max(1, c.top-fullWindow))
	case Waiting:
		greatest = c.top
		rest = c.below(c.top - fullWindow)
	default:
		of, greatest = Wait, (c.top+c.servers-1)/c.servers
		rest = c.share(c.below((greatest - fullWindow) * c.servers).MulInt(c.servers))
	}
	var first, second precise.Ball
	for gap := int64(1); gap <= fullWindow; gap++ {
		term := c.mass(of, greatest-gap).MulInt(gap)
		first, second = first.Add(term), second.Add(term.MulInt(gap))
	}
	if greatest > fullWindow {
		first, second = first.Widen(rest.MulInt(greatest)), second.Widen(rest.MulInt(greatest).MulInt(greatest))
	}
	return second.Sub(first.Sqr())
}

// remainders returns the mean of r·(c − r), where r is the level modulo c.
func (c *contents) remainders() precise.Ball {
	var sum precise.Ball
	if c.servers == 1 {
		return sum
	}
	residues, err := c.law.Residues(c.ctx, int(c.servers))
	if err != nil {
		c.err = err
		return precise.Unknown()
	}
	for r, mass := range residues[0][1:] {
		sum = sum.Add(mass.MulInt(int64(r+1) * (c.servers - int64(r+1))))
	}
	return sum
}
