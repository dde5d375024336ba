package walraevens

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// A bound asks that P[d > slots] stay below 10^−digits.
type bound struct{ slots, digits int64 }

func (b bound) target() precise.Real { return claim.Num(fmt.Sprintf("1e-%d", b.digits)) }

// lowBound is the bound on class 2 in the paper's Figs. 13 and 14.
var lowBound = bound{100, 9}

// loadSteps is the number of loads among which a formula's greatest load is sought.
const loadSteps = 100_000_000

// greatest encloses the load at which the bound starts to be broken.
func greatest(share *big.Rat, broken func(m mix) bool) precise.Real {
	return claim.Between(claim.Threshold(loadSteps, func(load *big.Rat) bool { return broken(newMix(inlets, load, share)) }))
}

// exactLoad gives the greatest load at which a delay meets the bound, to eight digits.
func (b bound) exactLoad(c *claim.Check, delay variable, share *big.Rat) precise.Real {
	tail := func(load *big.Rat) (precise.Real, error) {
		return claim.Catch(func() precise.Real { return model.Tail(delay.Exact(newMix(inlets, load, share)), b.slots) })
	}
	lower, upper, err := queue.MaxLoad(tail, big.NewRat(1, 1), b.target()).Bounds(c.Context(), 8)
	return claim.Between(claim.Must(lower, err).Rat(), upper.Rat())
}

// highLoad gives the greatest load at which (31) meets the bound.
func (b bound) highLoad(c *claim.Check, share *big.Rat) precise.Real {
	return greatest(share, func(m mix) bool {
		return c.Less(b.target(), m.formula(func(k calc) precise.Ball { return k.highDelayTail(b.slots) }))
	})
}

// lowLoad gives the greatest load at which one row of the formula after (31)
// meets the bound. As the load rises to the transition the third row grows
// without limit, and past it the first row grows from zero, so each row has a
// solution on its own side. The paper does not say how it chose between them;
// the callers take the row whose regime holds at the exact answer.
func (b bound) lowLoad(c *claim.Check, share *big.Rat, row regime) precise.Real {
	return greatest(share, func(m mix) bool {
		if r := m.regime(c, lowDelay.top); r != row {
			return r > row
		}
		return c.Less(b.target(), form(calc.lowDelayTail).at(m, row, b.slots))
	})
}

// lowLoads gives the greatest load for class 2, exactly and by the formula.
func (b bound) lowLoads(c *claim.Check, share *big.Rat) (exact, printed precise.Real, row regime) {
	exact = b.exactLoad(c, d2, share)
	row = newMix(inlets, claim.Rat(fmt.Sprintf("%.6f", c.Float(exact))), share).regime(c, lowDelay.top)
	return exact, b.lowLoad(c, share, row), row
}

// checkDip calls a drop sudden if it is more than twice that of every other step.
// The claim holds if the formula's load drops suddenly at the change of regime,
// and the exact load, which also falls as α grows, does so in no step.
func checkDip(c *claim.Check) claim.Verdict {
	c.Sampled()
	grid := c.Grid("Greatest load with P[d₂ > 100] ≤ 1e-9, N = 16", "α", "regime", "exact", "by the formula")
	var exact, printed []precise.Real
	change := -1 // the step that leaves the geometric regime
	for i, share := range claim.Range("0.68", "0.78", "0.02") {
		e, p, row := lowBound.lowLoads(c, share)
		if exact, printed = append(exact, e), append(printed, p); row == geometric {
			change = i
		}
		grid.Row(claim.Label(share), row.String(), c.Show(e, 4), c.Show(p, 4))
	}
	if change < 0 || change == len(exact)-1 {
		c.Notef("The regime does not change between α = %s and %s.", grid.Rows[0][0], grid.Rows[len(exact)-1][0])
		return claim.Fails
	}
	exactDrops, printedDrops := drops(exact), drops(printed)
	c.Notef("In Fig. 13 the formula's load drops by %s from α = %s to %s. The exact load falls by %s to %s in each such step.",
		c.Show(printedDrops[change], 2), grid.Rows[change][0], grid.Rows[change+1][0],
		c.Show(slices.MinFunc(exactDrops, c.Compare), 2), c.Show(slices.MaxFunc(exactDrops, c.Compare), 2))
	c.Notef("The drop is where the regime changes. The formula is taken in the row whose regime holds at the exact load, since each row has a solution of its own.")
	return claim.HoldsIf(suddenDrop(c, printedDrops) == change && suddenDrop(c, exactDrops) < 0)
}

// drops gives the fall from each load to the next.
func drops(loads []precise.Real) (falls []precise.Real) {
	for i, next := range loads[1:] {
		falls = append(falls, claim.Difference(loads[i], next))
	}
	return falls
}

// suddenDrop gives the index of a fall that is more than twice every other, or −1.
func suddenDrop(c *claim.Check, falls []precise.Real) int {
	for i, fall := range falls {
		half := claim.Ratio(fall, claim.Num("2"))
		others := slices.Delete(slices.Clone(falls), i, i+1)
		if !slices.ContainsFunc(others, func(other precise.Real) bool { return !c.Less(other, half) }) {
			return i
		}
	}
	return -1
}

// checkDecisive tries a case on each side of the three limits, at α = 0.99.
func checkDecisive(c *claim.Check) claim.Verdict {
	c.Sampled()
	share := claim.Rat("0.99")
	grid := c.Grid("Exact greatest load under each bound alone, N = 16, α = 0.99", "X", "T₁", "T₂", "class 1", "class 2")
	lows := map[bound]precise.Real{}
	agreed := 0
	for _, stated := range []struct {
		high, low   bound
		highDecides bool
	}{
		{bound{10, 5}, lowBound, false}, {bound{10, 6}, lowBound, true},
		{bound{8, 4}, lowBound, false}, {bound{7, 4}, lowBound, true},
		{bound{10, 4}, bound{150, 9}, false}, {bound{10, 4}, bound{175, 9}, true},
	} {
		if lows[stated.low] == nil {
			lows[stated.low] = stated.low.exactLoad(c, d2, share)
		}
		high, low := stated.high.exactLoad(c, d1, share), lows[stated.low]
		if c.Less(high, low) == stated.highDecides {
			agreed++
		}
		grid.Row(fmt.Sprint(stated.high.digits), fmt.Sprint(stated.high.slots), fmt.Sprint(stated.low.slots), c.Show(high, 4), c.Show(low, 4))
	}
	c.Notef("With exact tails at α = 0.99 the stated class decides in %d of %d cases, one on each side of each limit.", agreed, len(grid.Rows))
	return claim.HoldsIf(agreed == len(grid.Rows))
}
