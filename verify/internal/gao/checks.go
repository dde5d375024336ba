package gao

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// checkServed has an exact truth for j = −1, which is the queue. For the other
// j only the chain, whose state has the progress of every service, knows U_j.
func checkServed(c *claim.Check) claim.Verdict {
	z := big.NewRat(1, 3)
	var waiting []claim.Point
	var inService []claim.ChainPoint
	for _, m := range samples() {
		p := claim.Point{At: claim.At("%s, j = -1, z = 1/3", m), Printed: served(m, -1, z), Truth: model.PGF(m.Of(queue.Queue), z)}
		chain := m.Chain(c)
		c.Witness(p.At, p.Truth, chain.Queue.PGF(claim.Float(z)))
		waiting = append(waiting, p)
		for j, law := range chain.Served {
			inService = append(inService, claim.ChainPoint{At: claim.At("%s, j = %d", m, j), Printed: served(m, j, z), Truth: law.PGF(claim.Float(z))})
		}
	}
	return claim.Both(c.Identity(waiting), c.ChainIdentity("U_j(1/3) for j ≥ 0", inService))
}

// aheadMasses gives the law of f by counting: a slot of n cells holds one cell
// with each of 0 to n − 1 ahead of it.
func aheadMasses(m model.FIFO) []*big.Rat {
	arrivals := m.Law.Masses(m.Rate)
	masses := make([]*big.Rat, len(arrivals)-1)
	for f := range masses {
		masses[f] = new(big.Rat)
		for _, mass := range arrivals[f+1:] {
			masses[f].Add(masses[f], mass)
		}
		masses[f].Quo(masses[f], m.Rate)
	}
	return masses
}

func checkAhead(c *claim.Check) claim.Verdict {
	m := example()
	var points []claim.Point
	for _, z := range model.Arguments() {
		truth := new(big.Rat)
		for f, mass := range aheadMasses(m) {
			truth.Add(truth, mass.Mul(mass, claim.Pow(z, f)))
		}
		printed := claim.Formula(func(e claim.Env) precise.Ball { return claim.RealValue(ahead(e, m, claim.Complex(e.Rat(z)))) })
		points = append(points, claim.Point{At: claim.At("%s, z = %s", m, z.RatString()), Printed: printed, Truth: precise.Exactly(truth)})
	}
	return c.Identity(points)
}

// checkTailTransform takes i = s, for which q̃ is f plus the queue minus c. The
// identity needs q̃ ≥ −1, but q̃ goes down to −c.
func checkTailTransform(c *claim.Check) claim.Verdict {
	z := big.NewRat(1, 3)
	var points, mended []claim.Point
	for _, servers := range []int{1, 2, 4} {
		m := model.NewFIFO(inlets, claim.Rat("0.7"), servers, 5)
		waiting, masses := m.Of(queue.Queue), aheadMasses(m)
		atLeast := func(e claim.Env, n int64) precise.Ball { // P[q̃ ≥ n]
			var sum precise.Ball
			for f, mass := range masses {
				tail := e.Int(1)
				if more := n + int64(servers-f) - 1; more >= 0 {
					tail = e.Of(model.Tail(waiting, more))
				}
				sum = sum.Add(tail.MulRat(mass))
			}
			return sum
		}
		printed := claim.Formula(func(e claim.Env) precise.Ball {
			x := e.Rat(z)
			transform := claim.RealValue(ahead(e, m, claim.Complex(x))).Mul(e.Of(served(m, -1, z))).Quo(x.PowInt(int64(servers))) // (18)
			return x.Mul(transform).Neg().AddInt(1).Quo(x.Neg().AddInt(1))
		})
		withNegativePowers := claim.Formula(func(e claim.Env) precise.Ball {
			sum := e.Of(printed)
			for n := int64(1 - servers); n < 0; n++ {
				sum = sum.Add(atLeast(e, n).Neg().AddInt(1).Mul(e.Rat(z).PowInt(n)))
			}
			return sum
		})
		p := claim.Point{At: claim.At("%s, z = 1/3", m), Printed: printed, Truth: claim.Series(z, atLeast)}
		points = append(points, p)
		if c.Equal(withNegativePowers, p.Truth) {
			mended = append(mended, p)
		}
	}
	verdict := c.Identity(points)
	if verdict != claim.Holds && len(mended) == len(points) {
		c.Leadf("With c > 1 servers it lacks terms, which later cancel in (14).")
		c.Notef("The variable can be as low as −c, so the right side has the extra terms −P[q_i < m]·z^m for m = 1 − c to −1. "+
			"Without them both sides agree to %d digits at every point. The sum over roots of unity in (14) removes these powers, so (7) and (20) are not affected.", claim.Digits)
	}
	return verdict
}

func checkRootAverage(c *claim.Check) claim.Verdict {
	z := big.NewRat(9, 10)
	var points []claim.Point
	for _, m := range samples() {
		printed := claim.Formula(func(e claim.Env) precise.Ball {
			return overRoots(e, m, e.Rat(z), func(w, _ precise.Complex) precise.Complex { return oneMinus(w).Inv() }).QuoInt(int64(m.Servers))
		})
		truth := new(big.Rat).Sub(big.NewRat(1, 1), claim.Pow(z, m.Servers*m.Service))
		points = append(points, claim.Point{At: claim.At("c = %d, s = %d, z = 0.9", m.Servers, m.Service), Printed: printed, Truth: precise.Exactly(truth.Inv(truth))})
	}
	return c.Identity(points)
}

func checkPoles(c *claim.Check) claim.Verdict {
	var points []claim.Point
	for _, m := range samples() {
		for k := range m.Servers {
			pole := func(e claim.Env) precise.Complex {
				return claim.UnitRoot(e, -k, m.Servers).Scale(e.Of(m.Pole()).Pow(e.Int(int64(m.Service)).Inv()))
			}
			points = append(points, claim.Point{
				At: claim.At("%s, m = %d", m, k),
				Printed: claim.Formula(func(e claim.Env) precise.Ball {
					turn := claim.UnitRoot(e, k*m.Service%m.Servers, m.Servers)
					return claim.RealValue(m.ComplexA(e, turn.Mul(pole(e).PowInt(int64(m.Service)))))
				}),
				Truth: claim.Formula(func(e claim.Env) precise.Ball { return claim.RealValue(pole(e).PowInt(int64(m.Servers))) }),
			})
		}
	}
	return c.Identity(points)
}

// jitter is the variance of the delay with geometric arrivals, as in Fig. 2.
func jitter(load *big.Rat, servers, service int) precise.Real {
	return model.NewFIFO(model.Geometric, load, servers, service).Of(queue.Delay).Variance().Real
}

func checkJitter(c *claim.Check) claim.Verdict {
	c.Sampled()
	grid := c.Grid("Variance of the delay, geometric arrivals", "load", "c = s = 4", "c = s = 8", "ratio")
	holds := true
	for _, load := range claim.Range("0.1", "0.9", "0.2") {
		four, eight := jitter(load, 4, 4), jitter(load, 8, 8)
		holds = holds && c.Less(c.Printed(eight), four)
		grid.Row(claim.Label(load), c.Show(four, 5), c.Show(eight, 5), c.Show(claim.Ratio(eight, four), 3))
	}
	first, last := grid.Rows[0], grid.Rows[len(grid.Rows)-1]
	c.Notef("The ratio of the two variances runs from %s at load %s to %s at load %s.", first[3], first[0], last[3], last[0])
	return claim.HoldsIf(holds)
}

// checkQuantile reads "about 52" as: the tail passes 10⁻⁶ within a slot of 52.
func checkQuantile(c *claim.Check) claim.Verdict {
	printed := c.PrintedRat(big.NewRat(52, 1))
	m := example()
	delay := m.Of(queue.Delay)
	least := claim.Must(queue.Least(c.Context(), func(n int64) (precise.Real, error) { return model.Tail(delay, n), nil }, 0, claim.Num("1e-6")))
	c.Notef("P[d > %d] = %s and P[d > %d] = %s, so the strict quantile is %d.", least.N-1, c.Show(least.Before, 6), least.N, c.Show(least.At, 6), least.N)
	c.Witness(m.String(), least.Before, m.FiniteChain(60).Delay.Tail(int(least.N-1)))
	return claim.HoldsIf(printed.Cmp(big.NewRat(least.N-1, 1)) >= 0 && printed.Cmp(big.NewRat(least.N, 1)) <= 0)
}
