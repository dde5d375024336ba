package walraevens

import (
	"fmt"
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

// checkTransform gives the check of a generating function against the sum of
// the exact masses, which the chain confirms.
func checkTransform(printed transform, v variable) func(*claim.Check) claim.Verdict {
	return func(c *claim.Check) claim.Verdict { return judgeTransform(c, samples(), printed, v) }
}

func judgeTransform(c *claim.Check, mixes []mix, printed transform, v variable) claim.Verdict {
	witness := model.Witness{Check: c}
	var points []claim.Point
	for _, m := range mixes {
		exact, chain := v.exact(m), m.chain(c, v)
		for _, z := range model.Arguments() {
			p := claim.Point{At: claim.At("%s, z = %s", m, z.RatString()), Printed: printed.at(m, z), Truth: model.PGF(exact, z)}
			witness.Confirm(p.At, p.Truth, chain.PGF(model.Float(z)))
			points = append(points, p)
		}
	}
	defer witness.Note()
	return c.Identity(points)
}

func checkInterrupted(c *claim.Check) claim.Verdict {
	independent := []mix{newMix(model.Poisson, claim.Rat("0.4"), claim.Rat("0.5")), newMix(model.Poisson, claim.Rat("0.5"), claim.Rat("0.8"))}
	verdict := judgeTransform(c, independent, calc.interruptedContents, u2)
	m, z := newMix(inlets, claim.Rat("0.5"), claim.Rat("0.8")), big.NewRat(1, 3)
	c.Notef("The independence is needed: at %s and z = 1/3 it differs from (6) by %s.", m,
		c.Error(transform(calc.interruptedContents).at(m, z), transform(calc.lowContents).at(m, z)))
	return verdict
}

// A pair is a printed value and the chain's, where package queue has no counterpart.
type pair struct {
	at      string
	printed precise.Real
	chain   float64
}

// againstChain gives the check that all pairs match, for every sample.
func againstChain(pairs func(c *claim.Check, m mix) []pair) func(*claim.Check) claim.Verdict {
	return func(c *claim.Check) claim.Verdict {
		witness, matches := model.Witness{Check: c}, true
		grid := c.Grid("", "at", "as printed", "balance equations (float64)")
		for _, m := range samples() {
			for _, p := range pairs(c, m) {
				matches = witness.Matches(p.printed, p.chain) && matches
				grid.Row(fmt.Sprintf("%s, %s", m, p.at), c.Show(p.printed, 10), fmt.Sprintf("%.10g", p.chain))
			}
		}
		witness.Note()
		return claim.HoldsIf(matches)
	}
}

// planePoints are the (z₁, z₂) at which the joint generating function is compared.
var planePoints = [][2]float64{{0.25, 0.75}, {0.5, -0.5}}

// kernelPairs puts the chain's U(0, z₂) and U(0, 0) into (2).
func kernelPairs(c *claim.Check, m mix) (pairs []pair) {
	u := m.contents(c)
	for _, z := range planePoints {
		pairs = append(pairs, pair{claim.At("z = (%g, %g)", z[0], z[1]), m.formula(func(k calc) precise.Ball {
			ball := func(x float64) precise.Ball { return precise.Float(x, k.Prec) }
			z1, z2 := ball(z[0]), ball(z[1])
			above := z1.Sub(z2).Mul(ball(u.PGF(0, z[1]))).Add(z1.Mul(z2.AddInt(-1)).Mul(ball(u[0][0])))
			return k.a(z1, z2).Mul(above).Quo(z2.Mul(z1.Sub(k.a(z1, z2))))
		}), u.PGF(z[0], z[1])})
	}
	return pairs
}

func jointPairs(c *claim.Check, m mix) (pairs []pair) {
	u := m.contents(c)
	for _, z := range planePoints {
		printed := m.formula(func(k calc) precise.Ball { return k.joint(precise.Float(z[0], k.Prec), precise.Float(z[1], k.Prec)) })
		pairs = append(pairs, pair{claim.At("z = (%g, %g)", z[0], z[1]), printed, u.PGF(z[0], z[1])})
	}
	return pairs
}

// linePairs compares a printed transform with the chain's at three points.
func linePairs(m mix, printed transform, chain func(z float64) float64) (pairs []pair) {
	for _, z := range append(model.Arguments(), big.NewRat(9, 10)) {
		pairs = append(pairs, pair{"z = " + z.RatString(), printed.at(m, z), chain(model.Float(z))})
	}
	return pairs
}

// advancePairs checks (10). A cell moves up one place in a slot with no high
// arrival, and otherwise after that slot and a busy period of the high class.
func advancePairs(c *claim.Check, m mix) []pair {
	rules := m.rules(c)
	none, busy := rules.Arrivals.High().At(0), rules.BusyPeriod(longestDelay)
	return linePairs(m, func(k calc, z precise.Ball) precise.Ball { return k.v(z, k.one) },
		func(z float64) float64 { return z * (none + (1-none)*busy.PGF(z)) })
}

func aheadPairs(c *claim.Check, m mix) []pair {
	return linePairs(m, calc.ahead, m.rules(c).AheadOfLow().PGF)
}

func busyPairs(c *claim.Check, m mix) []pair {
	return linePairs(m, calc.busyPeriod, m.rules(c).BusyPeriod(longestDelay).PGF)
}

// checkIdlePeriod measures the stretches with no high cell on a simulated path.
func checkIdlePeriod(c *claim.Check) claim.Verdict {
	const seed, slots, standardErrors = 1, 100000, 4
	c.Sampled()
	m, z := rates(claim.Rat("0.4"), claim.Rat("0.1")), big.NewRat(4, 5)
	q := m.pooled.Simulation()
	q.HighShare = model.Float(m.share)
	var periods simulate.Sample
	length := 0
	for _, slot := range claim.Must(q.Run(c.Context(), seed, slots)).Slots {
		if slot.High == 0 {
			length++
		} else if length > 0 {
			periods, length = append(periods, length), 0
		}
	}
	printed := transform(calc.idlePeriod).at(m, z)
	simulated := periods.Average(func(n int) float64 { return math.Pow(model.Float(z), float64(n)) })
	c.Notef("At λ₁ = 0.4 it gives I(0.8) = %s; %d simulated idle periods give %.4f, with a standard error of %.4f.",
		c.Show(printed, 5), len(periods), simulated.Value, simulated.Error)
	return claim.HoldsIf(math.Abs(simulated.Score(c.Float(printed))) < standardErrors)
}
