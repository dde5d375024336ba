package walraevens

import (
	"fmt"
	"math/big"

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
const loadSteps = 10000

// greatest gives the last multiple of 1/loadSteps before the bound is broken.
func greatest(share *big.Rat, broken func(m mix) bool) *big.Rat {
	below, _ := claim.Threshold(loadSteps, func(load *big.Rat) bool { return broken(newMix(inlets, load, share)) })
	return below
}

// exactLoad gives the greatest load at which a delay meets the bound, to four digits.
func (b bound) exactLoad(c *claim.Check, delay variable, share *big.Rat) *big.Rat {
	tail := func(load *big.Rat) (precise.Real, error) {
		return claim.Catch(func() precise.Real { return model.Tail(delay.Exact(newMix(inlets, load, share)), b.slots) })
	}
	return claim.Rat(c.Show(queue.MaxLoad(tail, big.NewRat(1, 1), b.target()), 4))
}

// highLoad gives the greatest load at which (31) meets the bound.
func (b bound) highLoad(c *claim.Check, share *big.Rat) *big.Rat {
	return greatest(share, func(m mix) bool {
		return c.Less(b.target(), m.formula(func(k calc) precise.Ball { return k.highDelayTail(b.slots) }))
	})
}

// lowLoad gives the greatest load at which one row of the formula after (31)
// meets the bound. As the load rises to the transition the third row grows
// without limit, and past it the first row grows from zero, so each row has a
// solution on its own side. The paper does not say how it chose between them;
// the callers take the row whose regime holds at the exact answer.
func (b bound) lowLoad(c *claim.Check, share *big.Rat, row regime) *big.Rat {
	return greatest(share, func(m mix) bool {
		if r := m.regime(c, lowDelay.top); r != row {
			return r > row
		}
		return c.Less(b.target(), form(calc.lowDelayTail).at(m, row, b.slots))
	})
}

// lowLoads gives the greatest load for class 2, exactly and by the formula.
func (b bound) lowLoads(c *claim.Check, share *big.Rat) (exact, printed *big.Rat, row regime) {
	exact = b.exactLoad(c, d2, share)
	row = newMix(inlets, exact, share).regime(c, lowDelay.top)
	return exact, b.lowLoad(c, share, row), row
}

// checkDip holds if the formula's curve drops at the change of regime by more
// than twice as much as in any other step, and the exact curve does not.
func checkDip(c *claim.Check) claim.Verdict {
	c.Sampled()
	grid := c.Grid("Greatest load with P[d₂ > 100] ≤ 1e-9, N = 16", "α", "regime", "exact", "by the formula")
	mixes := claim.Range("0.68", "0.78", "0.02")
	var exact, printed []*big.Rat
	change := 0
	for i, share := range mixes {
		e, p, row := lowBound.lowLoads(c, share)
		if exact, printed = append(exact, e), append(printed, p); row == geometric {
			change = i + 1
		}
		grid.Row(claim.Label(share), row.String(), e.FloatString(4), p.FloatString(4))
	}
	if change == 0 || change == len(mixes) {
		c.Notef("The regime does not change between α = %s and %s.", grid.Rows[0][0], grid.Rows[len(mixes)-1][0])
		return claim.Fails
	}
	drop := func(loads []*big.Rat, i int) *big.Rat { return new(big.Rat).Sub(loads[i-1], loads[i]) }
	dips := func(loads []*big.Rat) bool {
		half := new(big.Rat).Mul(drop(loads, change), big.NewRat(1, 2))
		for i := 1; i < len(loads); i++ {
			if i != change && drop(loads, i).Cmp(half) >= 0 {
				return false
			}
		}
		return true
	}
	c.Notef("From α = %s to %s, at the change of regime, the formula's load drops by %s, the exact one by %s.",
		claim.Label(mixes[change-1]), claim.Label(mixes[change]), drop(printed, change).FloatString(4), drop(exact, change).FloatString(4))
	c.Notef("In the first and last steps of the table the exact load drops by %s and %s. "+
		"The formula is taken in the row whose regime holds at the exact load, since each row has a solution of its own.",
		drop(exact, 1).FloatString(4), drop(exact, len(exact)-1).FloatString(4))
	return claim.HoldsIf(dips(printed) && !dips(exact))
}

// checkDecisive tries a case on each side of the three limits, at α = 0.99.
func checkDecisive(c *claim.Check) claim.Verdict {
	c.Sampled()
	share := claim.Rat("0.99")
	grid := c.Grid("Exact greatest load under each bound alone, N = 16, α = 0.99", "X", "T₁", "T₂", "class 1", "class 2")
	lows := map[bound]*big.Rat{}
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
		if (high.Cmp(low) < 0) == stated.highDecides {
			agreed++
		}
		grid.Row(fmt.Sprint(stated.high.digits), fmt.Sprint(stated.high.slots), fmt.Sprint(stated.low.slots), high.FloatString(4), low.FloatString(4))
	}
	c.Notef("With exact tails at α = 0.99 the stated class decides in %d of %d cases, one on each side of each limit.", agreed, len(grid.Rows))
	return claim.HoldsIf(agreed == len(grid.Rows))
}
