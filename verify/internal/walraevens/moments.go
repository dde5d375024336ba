package walraevens

import (
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// l11 is λ₁₁, and crossed is 2λ₁₂ + λ₂₂.
func (k calc) l11() precise.Ball { return k.partial(2, 0, k.one, k.one) }
func (k calc) crossed() precise.Ball {
	return k.partial(1, 1, k.one, k.one).MulInt(2).Add(k.partial(0, 2, k.one, k.one))
}

// twiceIdle is 2(1 − rate).
func (k calc) twiceIdle(rate precise.Ball) precise.Ball { return k.one.Sub(rate).MulInt(2) }

// meanTotal is (16).
func (k calc) meanTotal() precise.Ball {
	return k.lT.Add(k.law.Derivative(2, k.lT, k.one).Quo(k.twiceIdle(k.lT)))
}

// meanHigh is (17).
func (k calc) meanHigh() precise.Ball { return k.l1.Add(k.l11().Quo(k.twiceIdle(k.l1))) }

// meanLow is (18).
func (k calc) meanLow() precise.Ball {
	return k.l2.Add(k.crossed().Quo(k.twiceIdle(k.lT))).Add(k.l2.Mul(k.l11()).Quo(k.twiceIdle(k.lT).Mul(k.one.Sub(k.l1))))
}

// meanHighDelay is (19).
func (k calc) meanHighDelay() precise.Ball {
	return k.one.Add(k.l11().Quo(k.l1.Mul(k.twiceIdle(k.l1))))
}

// meanLowDelay is (20).
func (k calc) meanLowDelay() precise.Ball {
	return k.one.Add(k.crossed().Quo(k.l2.Mul(k.twiceIdle(k.lT)))).Add(k.l11().Quo(k.twiceIdle(k.lT).Mul(k.one.Sub(k.l1))))
}

// checkMean gives the check of a formula for a variable's mean.
func checkMean(printed func(calc) precise.Ball, v variable) claim.Test {
	return v.CheckMoment(samples, model.Mean, func(m mix) precise.Real { return m.formula(printed) })
}

// shares are the α of the paper's Figs. 3 to 7.
func shares() []*big.Rat { return claim.Range("0.25", "0.75", "0.25") }

func (m mix) correlation() precise.Real { return claim.Must(m.exact.Correlation()).Real }

// pooledVariance is the variance of the class with the given share of the cells,
// without priority. Each cell present is then of that class independently.
func (k calc) pooledVariance(share precise.Ball) precise.Ball {
	total := k.pooled.Of(queue.System)
	return share.Sqr().Mul(k.Of(total.Variance().Real)).Add(share.Mul(k.one.Sub(share)).Mul(k.Of(total.Mean().Real)))
}

// pooledCorrelation is the correlation of the two classes without priority.
func (k calc) pooledCorrelation() precise.Ball {
	first, second := k.pooledVariance(k.l1.Quo(k.lT)), k.pooledVariance(k.l2.Quo(k.lT))
	return k.pooledVariance(k.one).Sub(first).Sub(second).Quo(first.Mul(second).Sqrt().MulInt(2))
}

func checkCorrelation(c *claim.Check) claim.Verdict {
	grid := c.Grid("Correlation of the two classes' contents, N = 16", "α", "at load 0.05", "at load 0.8", "changes sign at load")
	holds := true
	for _, share := range shares() {
		at := func(load *big.Rat) precise.Real { return newMix(inlets, load, share).correlation() }
		light, heavy := at(claim.Rat("0.05")), at(claim.Rat("0.8"))
		holds = holds && c.Sign(light) < 0 && c.Sign(heavy) > 0
		below, above := claim.Threshold(1000, func(load *big.Rat) bool { return c.Sign(at(load)) > 0 })
		grid.Row(claim.Label(share), c.Show(light, 4), c.Show(heavy, 4), fmt.Sprintf("%s to %s", below.FloatString(3), above.FloatString(3)))
	}
	row := grid.Rows[1]
	c.Notef("For α = %s it is %s at load 0.05 and %s at load 0.8, and changes sign at a load of %s.", row[0], row[1], row[2], row[3])
	for _, m := range samples() {
		c.Witness(m.String(), m.correlation(), m.contents(c).Correlation())
	}
	return claim.HoldsIf(holds)
}
