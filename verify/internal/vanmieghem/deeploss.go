package vanmieghem

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
	"github.com/deeptail/deeptail/verify/internal/second"
)

// The loss formulas are measured at the least buffer that meets each target at each load.
var (
	gridLoads   = []string{"0.5", "0.7", "0.8", "0.85", "0.9", "0.95", "0.99"}
	gridTargets = []string{"1e-10", "1e-20", "1e-50", "1e-100"}
)

// nearlyFull is the load at which a rule for high loads must have become accurate.
const nearlyFull = "0.9999"

// A cell is one point of that grid.
type cell struct {
	model.FIFO
	target     string
	k          int
	secondZeta second.Number
}

func (x cell) at() string { return claim.At("load %s, K = %d", claim.Label(x.Load), x.k) }

// beside shows a formula's loss at the cell, with the exact one.
func (x cell) beside(c *claim.Check, formula func(*claim.Check, cell) precise.Real) string {
	printed, exact := c.Show(formula(c, x), 3), c.Show(x.Loss(x.k), 3)
	if printed == exact {
		exact = "the same digits"
	}
	return fmt.Sprintf("%s for K = %d (exact: %s)", printed, x.k, exact)
}

// A lossGrid finds its cells once, for all the claims that use them.
type lossGrid struct{ rows memo.Cache[string, []cell] }

// row returns the cells of one load.
func (g *lossGrid) row(c *claim.Check, load string) []cell {
	return claim.Must(g.rows.Get(c.Context(), load, func() ([]cell, error) {
		return claim.Catch(func() []cell {
			m := md1(load)
			zeta := secondPole(m.Load)
			return list(len(gridTargets), func(i int) cell {
				k := leastBuffer(c, func(k int) precise.Real { return m.Loss(k) }, gridTargets[i])
				return cell{m, gridTargets[i], k, zeta}
			})
		})
	}))
}

// A limit gives cells along which a formula should become exact.
type limit func(c *claim.Check) []cell

// largeBuffers is the limit of a growing buffer at one load.
func (g *lossGrid) largeBuffers(c *claim.Check) []cell {
	small := g.row(c, "0.8")[0]
	large := small
	small.k, large.k = 5, 25
	return []cell{small, large}
}

// heavyTraffic is the limit of a load that tends to 1 at one loss ratio.
func (g *lossGrid) heavyTraffic(c *claim.Check) []cell {
	return []cell{g.row(c, "0.999")[0], g.row(c, nearlyFull)[0]}
}

// measure returns the check of the approximate loss formula with the given number.
func (g *lossGrid) measure(number string, towards limit, formula func(*claim.Check, cell) precise.Real) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		excess := c.Grid("Loss formulas for M/D/1/K: exact loss / formula − 1, at the least K that meets a target",
			slices.Concat([]string{"formula", "target", "load " + gridLoads[0]}, gridLoads[1:])...)
		excess.Featured = true
		for _, target := range gridTargets {
			excess.Row(number, target)
		}
		var points []claim.Point
		for _, load := range gridLoads {
			for i, x := range g.row(c, load) {
				p := claim.Point{At: x.at(), Printed: formula(c, x), Truth: x.Loss(x.k)}
				excess.Rows[i] = append(excess.Rows[i], c.Show(claim.RelativeError(p.Truth, p.Printed), 2))
				points = append(points, p)
			}
		}
		row := g.row(c, "0.8")
		near, far := row[0], row[len(row)-1]
		c.Notef("At load 0.8, formula %s gives a loss of %s and of %s.", number, near.beside(c, formula), far.beside(c, formula))
		defer c.Notef("The last two points approach the limit in which the formula becomes exact. At the others, K is the least that meets one of the targets %s.", strings.Join(gridTargets, ", "))
		var run []claim.Point
		for _, x := range towards(c) {
			run = append(run, claim.Point{At: x.at(), Printed: formula(c, x), Truth: x.Loss(x.k)})
		}
		return c.Approximation(points, run)
	}
}

// claims covers the approximate loss ratios of section 7.2.
func (g *lossGrid) claims() []claim.Claim {
	const command = "clr --load 0.8 --buffer 50,103,264,531 --compare"
	return []claim.Claim{{
		ID:        "70",
		Statement: "For a large buffer, the loss of M/D/1/K is a multiple of the unlimited queue's tail.",
		Formula:   `\mathrm{clr} \approx \frac{1-\lambda}{\lambda} P[Q>K-1]`,
		Check:     g.measure("(70)", g.largeBuffers, tailLoss),
	}, {
		ID:        "71",
		Statement: "The dominant pole gives the loss of M/D/1/K. (The copy has z for one ζ.)",
		Formula:   `\mathrm{clr} \approx \frac{(1-\lambda)^2}{\lambda(\lambda\zeta-1)} \zeta^{-K}`,
		Command:   command,
		Check:     g.measure("(71)", g.largeBuffers, poleLoss),
	}, {
		ID:        "72",
		Statement: "At high loads the loss of M/D/1/K is about geometric in the square of the load.",
		Formula:   `\mathrm{clr} \approx (1-\lambda)\lambda^{2K}`,
		Command:   command,
		Featured:  true,
		Check:     g.measure("(72)", g.heavyTraffic, heavyLoss),
	}, {
		ID:        "72-below-71",
		Statement: "Formula (72) never exceeds (71).",
		Formula:   `(1-\lambda)\lambda^{2K} \le \frac{(1-\lambda)^2}{\lambda(\lambda\zeta-1)} \zeta^{-K}`,
		Check:     g.checkOrder,
	}, {
		ID:        "74",
		Statement: "Formula (72) has a refinement in the shape of the M/M/1/K loss.",
		Formula:   `\mathrm{clr} \approx (1-\rho) \frac{\rho^{2K}}{1-\rho^{2K+1}}`,
		Command:   command,
		Check:     g.measure("(74)", g.heavyTraffic, refinedLoss),
	}}
}

// tailLoss is (70).
func tailLoss(_ *claim.Check, x cell) precise.Real {
	overflow := model.Tail(x.Of(queue.Queue), x.k-1)
	return claim.Formula(func(e claim.Env) precise.Ball {
		return e.Of(overflow).MulRat(quo(sub(integer(1), x.Load), x.Load))
	})
}

// poleLoss is (71).
func poleLoss(c *claim.Check, x cell) precise.Real {
	pole := x.Pole()
	loss := claim.Formula(func(e claim.Env) precise.Ball {
		zeta := e.Of(pole)
		scale := quo(claim.Pow(sub(integer(1), x.Load), 2), x.Load)
		return zeta.PowInt(-int64(x.k)).MulRat(scale).Quo(zeta.MulRat(x.Load).AddInt(-1))
	})
	lambda, zeta := second.Rat(x.Load), x.secondZeta
	idle := second.Int(1).Sub(lambda)
	c.Confirm("(71) at "+x.at(), loss, idle.Mul(idle).Quo(lambda.Mul(lambda.Mul(zeta).AddInt(-1))).Mul(zeta.PowInt(-int64(x.k))))
	return loss
}

func secondHeavy(load *big.Rat, k int) second.Number {
	lambda := second.Rat(load)
	return second.Int(1).Sub(lambda).Mul(lambda.PowInt(2 * int64(k)))
}

// heavyLoss is (72), as the library evaluates it.
func heavyLoss(c *claim.Check, x cell) precise.Real {
	loss := lossBy(x.FIFO, x.k, queue.Heavy)
	c.Confirm("(72) at "+x.at(), loss, secondHeavy(x.Load, x.k))
	return loss
}

// refinedLoss is (74), as the library evaluates it.
func refinedLoss(c *claim.Check, x cell) precise.Real {
	loss := lossBy(x.FIFO, x.k, queue.HeavyRefined)
	divisor := second.Int(1).Sub(second.Rat(x.Load).PowInt(2*int64(x.k) + 1))
	c.Confirm("(74) at "+x.at(), loss, secondHeavy(x.Load, x.k).Quo(divisor))
	return loss
}

func (g *lossGrid) checkOrder(c *claim.Check) claim.Verdict {
	var points []claim.Point
	for _, load := range gridLoads {
		row := g.row(c, load)
		smallest := row[0]
		smallest.k = 1
		for _, x := range []cell{smallest, row[0]} {
			points = append(points, claim.Point{At: x.at(), Printed: heavyLoss(c, x), Truth: poleLoss(c, x)})
		}
	}
	verdict := c.LowerBound(points)
	c.Notef("The column of true values holds (71).")
	return verdict
}
