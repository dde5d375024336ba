package walraevens

import (
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/simulate"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// A transform is a printed generating function, for |z| < 1.
type transform func(k calc, z precise.Ball) precise.Ball

func (f transform) at(m mix, z *big.Rat) precise.Real {
	return m.formula(func(k calc) precise.Ball { return f(k, k.Rat(z)) })
}

// joint is (3), with U(0, 0) = 1 − λ_T.
func (k calc) joint(z1, z2 precise.Ball) precise.Ball {
	a, y := k.a(z1, z2), k.y(z2, k.one)
	return k.one.Sub(k.lT).Mul(a).Mul(z2.AddInt(-1)).Quo(z2.Sub(y)).Mul(z1.Sub(y)).Quo(z1.Sub(a))
}

// totalContents is (4).
func (k calc) totalContents(z precise.Ball) precise.Ball {
	return k.one.Sub(k.lT).Mul(k.aT(z)).Mul(z.AddInt(-1)).Quo(z.Sub(k.aT(z)))
}

// highContents is (5).
func (k calc) highContents(z precise.Ball) precise.Ball {
	return k.one.Sub(k.l1).Mul(k.a1(z)).Mul(z.AddInt(-1)).Quo(z.Sub(k.a1(z)))
}

// lowContents is (6).
func (k calc) lowContents(z precise.Ball) precise.Ball { return k.lowContentsFrom(z, k.y(z, k.one)) }

// interruptedContents is (15), which is (6) with X(z) in place of Y(z).
func (k calc) interruptedContents(z precise.Ball) precise.Ball {
	return k.lowContentsFrom(z, k.v(k.a2(z), k.one))
}

func (k calc) lowContentsFrom(z, y precise.Ball) precise.Ball {
	return k.one.Sub(k.lT).Mul(k.a2(z)).Mul(z.AddInt(-1)).Quo(z.Sub(y)).Mul(k.one.Sub(y)).Quo(k.one.Sub(k.a2(z)))
}

// highDelay is (7).
func (k calc) highDelay(z precise.Ball) precise.Ball {
	return k.one.Sub(k.l1).Quo(k.l1).Mul(z).Mul(k.a1(z).AddInt(-1)).Quo(z.Sub(k.a1(z)))
}

// ahead is (11).
func (k calc) ahead(z precise.Ball) precise.Ball {
	return k.aT(z).Sub(k.a1(z)).Quo(k.l2.Mul(z.AddInt(-1)))
}

// lowDelay is (12).
func (k calc) lowDelay(z precise.Ball) precise.Ball {
	v := k.v(z, k.one)
	return k.one.Sub(k.lT).Quo(k.l2).Mul(z).Mul(k.aT(v).Sub(k.a1(v))).Quo(v.Sub(k.aT(v)))
}

// idlePeriod is (13).
func (k calc) idlePeriod(z precise.Ball) precise.Ball {
	none := k.a1(k.Int(0))
	return k.one.Sub(none).Mul(z).Quo(k.one.Sub(none.Mul(z)))
}

// busyPeriod is the solution of (14).
func (k calc) busyPeriod(z precise.Ball) precise.Ball {
	none := k.a1(k.Int(0))
	some := k.one.Sub(none)
	return k.fixedPoint(k.one.Neg(), k.one, func(b precise.Ball) (precise.Ball, precise.Ball) {
		x := z.Mul(some.Mul(b).Add(none))
		return k.a1(x).Sub(none).Quo(some), k.da1(x).Mul(z)
	})
}

// checkTransform gives the check of a generating function.
func checkTransform(printed transform, v variable) claim.Test {
	return v.CheckPGF(samples, model.AtZ, printed.at)
}

func checkInterrupted(c *claim.Check) claim.Verdict {
	independent := func() []mix {
		return []mix{newMix(model.Poisson, claim.Rat("0.4"), claim.Rat("0.5")), newMix(model.Poisson, claim.Rat("0.5"), claim.Rat("0.8"))}
	}
	verdict := u2.CheckPGF(independent, model.AtZ, transform(calc.interruptedContents).at)(c)
	m, z := newMix(inlets, claim.Rat("0.5"), claim.Rat("0.8")), big.NewRat(1, 3)
	c.Notef("The independence is needed: at %s and z = 1/3 it differs from (6) by %s.", m,
		c.Error(transform(calc.interruptedContents).at(m, z), transform(calc.lowContents).at(m, z)))
	return verdict
}

// againstChain gives the check of a formula to which package queue has no counterpart.
func againstChain(pointsOf func(c *claim.Check, m mix) []claim.ChainPoint) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		var points []claim.ChainPoint
		for _, m := range samples() {
			c.Witness(m.String(), d2.Exact(m).Mean().Real, d2.Chain(c, m).Mean())
			points = append(points, pointsOf(c, m)...)
		}
		return c.ChainIdentity("", points)
	}
}

// planePoints compares a formula for U(z₁, z₂) with the chain's at two points.
func planePoints(c *claim.Check, m mix, printed func(k calc, z1, z2 precise.Ball) precise.Ball) (points []claim.ChainPoint) {
	u := m.contents(c)
	for _, z := range [][2]float64{{0.25, 0.75}, {0.5, -0.5}} {
		value := m.formula(func(k calc) precise.Ball { return printed(k, precise.Float(z[0], k.Prec), precise.Float(z[1], k.Prec)) })
		points = append(points, claim.ChainPoint{At: claim.At("%s, z = (%g, %g)", m, z[0], z[1]), Printed: value, Truth: u.PGF(z[0], z[1])})
	}
	return points
}

// kernelPoints puts U(0, z₂) and U(0, 0) from (3) into (2).
func kernelPoints(c *claim.Check, m mix) []claim.ChainPoint {
	return planePoints(c, m, func(k calc, z1, z2 precise.Ball) precise.Ball {
		above := z1.Sub(z2).Mul(k.joint(k.Int(0), z2)).Add(z1.Mul(z2.AddInt(-1)).Mul(k.one.Sub(k.lT)))
		return k.a(z1, z2).Mul(above).Quo(z2.Mul(z1.Sub(k.a(z1, z2))))
	})
}

func jointPoints(c *claim.Check, m mix) []claim.ChainPoint { return planePoints(c, m, calc.joint) }

// linePoints compares a printed transform with the chain's at three points.
func linePoints(m mix, printed transform, chain func(z float64) float64) (points []claim.ChainPoint) {
	for _, z := range append(model.Arguments(), big.NewRat(9, 10)) {
		points = append(points, claim.ChainPoint{At: claim.At("%s, z = %s", m, z.RatString()), Printed: printed.at(m, z), Truth: chain(claim.Float(z))})
	}
	return points
}

// advancePoints checks (10). A cell moves up one place in a slot with no high
// arrival, and otherwise after that slot and a busy period of the high class.
func advancePoints(c *claim.Check, m mix) []claim.ChainPoint {
	rules := m.rules(c)
	none, busy := rules.Arrivals.High().At(0), rules.BusyPeriod(longestDelay)
	return linePoints(m, func(k calc, z precise.Ball) precise.Ball { return k.v(z, k.one) },
		func(z float64) float64 { return z * (none + (1-none)*busy.PGF(z)) })
}

func aheadPoints(c *claim.Check, m mix) []claim.ChainPoint {
	return linePoints(m, calc.ahead, m.rules(c).AheadOfLow().PGF)
}

func busyPoints(c *claim.Check, m mix) []claim.ChainPoint {
	return linePoints(m, calc.busyPeriod, m.rules(c).BusyPeriod(longestDelay).PGF)
}

// checkIdlePeriod measures the stretches with no high cell on a simulated path.
func checkIdlePeriod(c *claim.Check) claim.Verdict {
	const seed, slots, standardErrors = 1, 100000, 4
	c.Sampled()
	m, z := rates(claim.Rat("0.4"), claim.Rat("0.1")), big.NewRat(4, 5)
	q := m.pooled.Simulation()
	q.HighShare = claim.Float(m.share)
	var periods simulate.Sample
	length := 0
	for _, slot := range claim.Must(q.Run(c.Context(), seed, slots)).Slots {
		if slot.High == 0 {
			length++
		} else if length > 0 {
			periods, length = append(periods, length), 0
		}
	}
	printed := c.Printed(transform(calc.idlePeriod).at(m, z))
	simulated := periods.Average(func(n int) float64 { return math.Pow(claim.Float(z), float64(n)) })
	c.Notef("At λ₁ = 0.4 it gives I(0.8) = %s; %d simulated idle periods give %.4f, with a standard error of %.4f.",
		c.Show(printed, 5), len(periods), simulated.Value, simulated.Error)
	return claim.HoldsIf(math.Abs(simulated.Score(c.Float(printed))) < standardErrors)
}
