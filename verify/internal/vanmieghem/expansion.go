package vanmieghem

import (
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// expansionClaims covers the two series of section 6.1 for the M/D/1 pole.
func expansionClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "36",
		Statement: "For Poisson arrivals, the series (28) has explicit coefficients.",
		Formula:   `\frac{z-U(z)}{z-1} = 1 - \lambda - \sum_{k=1}^\infty \frac{\lambda^{k+1}}{(k+1)!} (z-1)^k`,
		Check:     checkPoissonQuotient,
	}, {
		ID:        "37",
		Statement: "The M/D/1 pole is the sum of a series whose b_n stay near 1.",
		Formula:   `\zeta = 1 - \frac{1}{\lambda} \sum_{n=1}^\infty (-1)^n b_n \left(\frac{1}{\lambda}-1\right)^n`,
		Command:   "coeffs b --n 149,180",
		Check:     checkAlternatingSeries,
	}, {
		ID:        "38",
		Statement: "Euler's transform of (37) is a series in 1 − λ.",
		Formula:   `\zeta = 1 + \frac{2}{\lambda} \sum_{n=0}^\infty c_n (1-\lambda)^{n+1}`,
		Command:   "pole --load 0.5 --method euler --terms 100",
		Check:     checkEulerSeries,
	}, {
		ID:         "39",
		Statement:  "The coefficients of (38) are binomial sums of those of (37).",
		Formula:    `c_n = \sum_{k=0}^n \binom{n}{k} (-1)^{1+k} b_{1+k}`,
		Correction: "The sum gives −2c_n, not c_n.",
		Corrected:  `c_n = \frac12 \sum_{k=0}^n \binom{n}{k} (-1)^k b_{1+k}`,
		Command:    "coeffs c --n 0:10",
		Check:      checkEulerCoefficients,
	}, {
		ID:        "40",
		Statement: "The first eleven terms of (38), written out.",
		Formula:   `\zeta = 1 + \frac{2}{\lambda} \left[(1-\lambda) + \frac{(1-\lambda)^2}{3} + \frac{2(1-\lambda)^3}{9} + \cdots\right]`,
		Command:   "coeffs c --n 0:10",
		Check:     checkElevenTerms,
	}, {
		ID:        "38-below",
		Statement: "The terms of (38) are positive, so that a partial sum lies below the pole.",
		Formula:   `1 + \frac{2}{\lambda} \sum_{n=0}^N c_n (1-\lambda)^{n+1} < \zeta`,
		Check:     checkPartialSums,
	}}
}

func checkPoissonQuotient(c *claim.Check) claim.Verdict {
	const terms = 10
	lambda := claim.Rat("0.8")
	w := series.Polynomial(rats("0", "1"), terms+1) // z − 1
	quotient := w.AddConst(integer(1)).Sub(claim.Must(w.Scale(lambda).Exp(c.Context()))).Shift(-1)
	printed := series.New(list(terms, func(k int) *big.Rat { return neg(quo(claim.Pow(lambda, k+1), factorial(k+1))) })).AddConst(integer(1))
	return c.ExactIdentity(list(terms, func(k int) claim.ExactPoint {
		return claim.ExactPoint{At: claim.At("load 0.8, k = %d", k), Printed: printed.Coeff(k), Truth: quotient.Coeff(k)}
	}))
}

// partialSum compares the pole with 1 + scale·Σ coeffs[n]·xⁿ.
func partialSum(m model.FIFO, terms int, scale *big.Rat, coeffs []*big.Rat, x *big.Rat) claim.Point {
	return claim.Point{
		At: claim.At("load %s with %d terms", claim.Label(m.Load), terms),
		Printed: claim.Formula(func(e claim.Env) precise.Ball {
			var total precise.Ball
			for _, coeff := range slices.Backward(coeffs) {
				total = total.Mul(e.Rat(x)).Add(e.Rat(coeff))
			}
			return total.MulRat(scale).AddInt(1)
		}),
		Truth: m.Pole(),
	}
}

func checkAlternatingSeries(c *claim.Check) claim.Verdict {
	const order = 400
	b := claim.Must(charcoef.B(c.Context(), order))
	var runs [][]claim.Point
	for _, m := range []model.FIFO{md1("0.5"), md1("0.52"), md1("0.8")} {
		inverse := claim.Pow(m.Load, -1)
		var run []claim.Point
		for _, terms := range []int{40, 180, order} {
			run = append(run, partialSum(m, terms, neg(inverse), b[:terms+1], sub(integer(1), inverse)))
		}
		runs = append(runs, run)
	}
	verdict := c.Asymptotic(runs...)
	if n := slices.IndexFunc(b, func(r *big.Rat) bool { return r.Sign() < 0 }); n >= 0 {
		c.Notef("The first negative coefficient is b_%d = %s.", n, c.Show(precise.Exactly(b[n]), 3))
	}
	c.Notef("Further on, b_180 = %s and b_%d = %s.", c.Show(precise.Exactly(b[180]), 3), order, c.Show(precise.Exactly(b[order]), 3))
	c.Notef("The function that the series reverts has a critical point, whose distance puts the edge of convergence at load %s "+
		"if it is the nearest singularity; that is not proven.", c.Show(edgeOfConvergence(), 5))
	return verdict
}

// edgeOfConvergence returns the load at which x = 1/λ − 1 reaches the modulus of
// the first critical value of x = (eʸ−1)/y − 1. There (1−y)eʸ = 1, so x = y/(1−y).
func edgeOfConvergence() precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		f := func(y precise.Complex) (value, slope precise.Complex) {
			growth := y.Exp()
			return y.AddInt(-1).Mul(growth).AddInt(1), y.Mul(growth)
		}
		y := claim.Must(precise.PolishComplexRoot(e.Ctx, f, precise.Complex128(complex(-2.09, 7.46), e.Prec), e.Prec))
		return y.Quo(y.AddInt(-1)).Abs().AddInt(1).Inv()
	})
}

// eulerSums compares the pole with partial sums of (38).
func eulerSums(coeffs []*big.Rat, loads []string, lengths ...int) []claim.Point {
	var points []claim.Point
	for _, load := range loads {
		m := md1(load)
		idle := sub(integer(1), m.Load)
		for _, terms := range lengths {
			points = append(points, partialSum(m, terms, quo(mul(integer(2), idle), m.Load), coeffs[:terms], idle))
		}
	}
	return points
}

func checkEulerSeries(c *claim.Check) claim.Verdict {
	const order, terms = 40, 100
	// With t = 1 − λ and y = λ(ζ − 1) = 2Σ cₙtⁿ⁺¹, the pole's equation is (1−t)(eʸ − 1) = y.
	y := series.New(claim.Must(charcoef.CFromTable(c.Context(), order))).Shift(1).Scale(integer(2))
	growth := claim.Must(y.Exp(c.Context())).AddConst(integer(-1))
	if residual := growth.Sub(growth.Shift(1)).Sub(y); residual.Valuation() < residual.Len() {
		c.Notef("Put into the pole's equation, the series leaves a term of order %d.", residual.Valuation())
		return claim.Fails
	}
	c.Notef("As a formal series it solves the pole's equation exactly, to order %d.", order+1)
	return c.Within("1e-30", eulerSums(claim.Must(charcoef.C(c.Context(), terms)), []string{"0.5", "0.8", "0.99"}, terms))
}

func checkEulerCoefficients(c *claim.Check) claim.Verdict {
	const order = 20
	b, truth := claim.Must(charcoef.B(c.Context(), order+1)), claim.Must(charcoef.C(c.Context(), order))
	return c.ExactIdentity(list(order+1, func(n int) claim.ExactPoint {
		printed := sum(0, n, func(k int) *big.Rat { return mul(choose(n, k), sign(1+k), b[1+k]) })
		return claim.ExactPoint{At: claim.At("n = %d", n), Printed: printed, Corrected: quo(printed, integer(-2)), Truth: truth[n]}
	}))
}

func checkElevenTerms(c *claim.Check) claim.Verdict {
	printed := rats("1", "1/3", "2/9", "22/135", "52/405", "20/189", "3824/42525", "1424/18225",
		"15856/229635", "11714672/189448875", "44536288/795685275")
	truth := claim.Must(charcoef.C(c.Context(), len(printed)))
	return c.ExactIdentity(list(len(printed), func(n int) claim.ExactPoint {
		return claim.ExactPoint{At: claim.At("n = %d", n), Printed: printed[n], Truth: truth[n]}
	}))
}

func checkPartialSums(c *claim.Check) claim.Verdict {
	const order = 200
	coeffs := claim.Must(charcoef.C(c.Context(), order))
	if n := slices.IndexFunc(coeffs, func(r *big.Rat) bool { return r.Sign() <= 0 }); n >= 0 {
		c.Notef("c_%d is %s.", n, c.ShowRat(coeffs[n]))
		return claim.Fails
	}
	c.Notef("c_0 to c_%d are positive.", order)
	return c.LowerBound(eulerSums(coeffs, []string{"0.1", "0.5", "0.8"}, 2, 11, 30))
}
