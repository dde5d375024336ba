package walraevens

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// checkDecay gives the check of a dominant-pole formula.
func checkDecay(printed func(k calc, n int64) precise.Ball, v variable, read model.Reading) claim.Test {
	return v.CheckDecay(samples, read, func(m mix, n int64) precise.Real {
		return m.formula(func(k calc) precise.Ball { return printed(k, n) })
	}, 2, 5, 15)
}

// A form is one of the paper's formulas with three rows.
type form func(k calc, r regime, n int64) precise.Ball

func (f form) at(m mix, r regime, n int64) precise.Real {
	return m.formula(func(k calc) precise.Ball { return f(k, r, n) })
}

// A lowVariable is the contents or the delay of class 2.
type lowVariable struct {
	variable
	name        queue.Variable
	mass        form
	top, branch func(calc) precise.Ball // the greatest value of Y or V, and where it is taken
	// tangent gives the λ₁ for which top equals z_T = w^N, with N = 16.
	tangent func(w *big.Rat) *big.Rat
}

var (
	lowContents = lowVariable{u2, queue.System, calc.lowMass, calc.yB, calc.zB, func(w *big.Rat) *big.Rat {
		return new(big.Rat).Inv(claim.Pow(w, int(inlets)-1))
	}}
	lowDelay = lowVariable{d2, queue.Delay, calc.lowDelayMass, calc.vB, calc.zHatB, func(w *big.Rat) *big.Rat {
		below := new(big.Rat).Mul(claim.Pow(w, int(inlets)), big.NewRat(int64(inlets)-1, 1))
		return below.Quo(big.NewRat(int64(inlets), 1), below.Add(below, big.NewRat(1, 1)))
	}}
)

// atTransition gives a switch with λ₁ near 0.4 whose pole and branch point are
// exactly equal. Its rates are rational because z_T is the N-th power of a rational.
func (v lowVariable) atTransition() mix {
	w, one := big.NewRat(17, 16), big.NewRat(1, 1)
	load := new(big.Rat).Quo(new(big.Rat).Sub(w, one), new(big.Rat).Sub(claim.Pow(w, int(inlets)), one))
	load.Mul(load, big.NewRat(int64(inlets), 1))
	return newMix(inlets, load, new(big.Rat).Quo(v.tangent(w), load))
}

// regimes gives a switch in each regime, as in the paper's Figs. 9 and 10.
func (v lowVariable) regimes() []mix {
	return []mix{rates(claim.Rat("0.4"), claim.Rat("0.1")), v.atTransition(), rates(claim.Rat("0.4"), claim.Rat("0.4"))}
}

// checkRegimes gives the check of all three rows of a formula. corrected may be nil.
func checkRegimes(v lowVariable, read model.Reading, printed, corrected form) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		var runs [][]claim.Point
		for _, m := range v.regimes() {
			r, exact := m.regime(c, v.top), v.Exact(m)
			var run []claim.Point
			for _, n := range []int64{20, 60, 120, 180, 240, 300} {
				p := claim.Point{At: claim.At("λ₂ = %.3g (%s), n = %d", claim.Float(m.low), r, n), Printed: printed.at(m, r, n), Truth: read.Exact(exact, n)}
				if r != geometric { // the error falls only like 1/n
					p.Step = big.NewRat(1, n)
				}
				if corrected != nil {
					p.Corrected = corrected.at(m, r, n)
				}
				run = append(run, p)
			}
			runs = append(runs, run)
		}
		verdict := c.Asymptotic(runs...)
		c.Notef("N = 16 and λ₁ = 0.4, except at the transition, where λ₁ = %s makes both rates rational and the two singularities exactly equal.",
			claim.Label(v.atTransition().high))
		m := v.regimes()[0]
		c.Witness(m.String(), read.Exact(v.Exact(m), 5), read.Chain(v.Chain(c, m), 5))
		return verdict
	}
}

// checkSlope gives the check of a formula for the derivative of Y or V, against
// difference quotients of the function itself.
func checkSlope(function func(k calc, z, top precise.Ball) precise.Ball, printed func(k calc, value, z precise.Ball) precise.Ball) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		z := big.NewRat(4, 5)
		var points []claim.Point
		for _, m := range samples() {
			value := m.formula(func(k calc) precise.Ball { return function(k, k.Rat(z), k.one) })
			points = append(points, claim.Point{
				At:      claim.At("%s, z = 0.8", m),
				Printed: m.formula(func(k calc) precise.Ball { return printed(k, k.Of(value), k.Rat(z)) }),
				Truth:   claim.Derivative(1, z, value, func(e claim.Env, x precise.Ball) precise.Ball { return function(m.at(e), x, e.Int(1)) }),
			})
		}
		return c.Identity(points)
	}
}

// checkBranch gives the check of a square-root law. It compares the fall of Y
// or V from its greatest value, since the values themselves agree trivially.
func checkBranch(v lowVariable, function func(k calc, z, top precise.Ball) precise.Ball, constant func(calc) precise.Ball) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		m := rates(claim.Rat("0.4"), claim.Rat("0.1"))
		singularities := claim.Must(m.exact.Singularities(c.Context(), queue.Low, v.name))
		c.Agree("the branch point", m.formula(v.branch), singularities.BranchPoint)
		var run []claim.Point
		for _, gap := range []string{"1e-2", "1e-4", "1e-8"} {
			run = append(run, claim.Point{
				At:      gap + " before the branch point",
				Printed: m.formula(func(k calc) precise.Ball { return constant(k).Mul(k.Num(gap).Sqrt()) }),
				Truth:   m.formula(func(k calc) precise.Ball { return v.top(k).Sub(function(k, v.branch(k).Sub(k.Num(gap)), v.top(k))) }),
			})
		}
		verdict := c.Asymptotic(run)
		c.Notef("The values are the fall from the value at the branch point, which is %s for %s.", c.Show(m.formula(v.branch), 10), m)
		return verdict
	}
}

// transitionRate gives the λ₂ at which the regime changes, for the given λ₁.
func (v lowVariable) transitionRate(high *big.Rat) precise.Real {
	return newMix(inlets, high, big.NewRat(1, 1)).formula(func(k calc) precise.Ball { return k.transitionLoad(v.top(k)).Sub(k.l1) })
}

// checkTransition reads "about 0.21" as less than a unit of its last digit away.
func checkTransition(c *claim.Check) claim.Verdict {
	const far = 600
	high, step := claim.Rat("0.4"), claim.Rat("1e-6")
	holds := true
	var found []*big.Rat
	for _, v := range []lowVariable{lowContents, lowDelay} {
		rate := v.transitionRate(high)
		holds = holds && c.Less(claim.Abs(claim.Difference(rate, c.Printed(claim.Num("0.21")))), claim.Num("0.01"))
		rounded := claim.Rat(c.Show(rate, 6))
		found = append(found, rounded)
		for want, low := range map[queue.Regime]*big.Rat{queue.BranchPointRegime: new(big.Rat).Sub(rounded, step), queue.PoleRegime: new(big.Rat).Add(rounded, step)} {
			if got := claim.Must(rates(high, low).exact.Singularities(c.Context(), queue.Low, v.name)).Regime; got != want {
				c.Conflictf("At λ₂ = %s the closed form gives the regime %q, and package queue %q.", claim.Label(low), want, got)
			}
		}
	}
	c.Notef("The regime changes at λ₂ = %s for the contents and at %s for the delay.", claim.Label(found[0]), claim.Label(found[1]))
	m := rates(high, found[0])
	r := m.regime(c, lowDelay.top)
	ratio := func(row regime) string {
		return c.Show(claim.Ratio(lowDelay.mass.at(m, row, far), model.PMF(d2.Exact(m), far)), 2)
	}
	c.Notef("So no one λ₂ serves both. At the first, the corrected transition row of (30) is %s times the exact mass at n = %d, "+
		"and the row of the %s, which applies there, is %s times it.", ratio(transitional), far, r, ratio(r))
	return claim.HoldsIf(holds)
}
