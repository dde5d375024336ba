package claim

import (
	"fmt"
	"math"

	"github.com/deeptail/deeptail/precise"
)

// chainTolerance is the relative difference within which a figure from the balance
// equations, which are solved in float64 on a cut state space, counts as equal.
const chainTolerance = 1e-9

// A chainRecord sums up a check's comparisons with the balance equations.
type chainRecord struct {
	count int
	worst float64
}

func (r chainRecord) String() string {
	return fmt.Sprintf("The balance equations (float64, not proven) were compared at %s; the largest relative difference is %.0e.", count(r.count), r.worst)
}

func (c *Check) matchesChain(x precise.Real, chain float64) bool {
	c.Sampled()
	difference := math.Abs(chain/Float(Must(x.Decimal(c.ctx, 17)).Rat()) - 1)
	c.chain = chainRecord{c.chain.count + 1, max(c.chain.worst, difference)}
	return difference <= chainTolerance
}

// Witness requires that the balance equations match one of our own numbers.
func (c *Check) Witness(at string, x precise.Real, chain float64) {
	if !c.matchesChain(x, chain) {
		c.Conflictf("At %s the exact value is %s, but the balance equations give %.12g (float64).", at, c.Show(x, 12), chain)
	}
}

// A ChainPoint is a [Point] whose truth only the balance equations know.
type ChainPoint struct {
	At      string
	Printed precise.Real
	Truth   float64
}

// ChainIdentity is [Check.Identity] to the accuracy of the balance equations. The
// caller must [Check.Witness] the same chain, or its fault would pass for the paper's.
func (c *Check) ChainIdentity(title string, points []ChainPoint) Verdict {
	if len(points) == 0 {
		Abortf("no points to compare")
	}
	g := c.Grid(title, "at", "as printed", "balance equations (float64)")
	holds := true
	for _, p := range points {
		if p.Printed = c.Printed(p.Printed); !c.matchesChain(p.Printed, p.Truth) && holds {
			holds = false
			c.Leadf("At %s it gives %s instead of %.12g (float64).", p.At, c.Show(p.Printed, 12), p.Truth)
		}
		g.Row(p.At, c.Show(p.Printed, shownDigits), fmt.Sprintf("%.*g", shownDigits, p.Truth))
	}
	return HoldsIf(holds)
}
