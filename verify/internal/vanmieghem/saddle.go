package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// saddleClaims covers section 4.
func saddleClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "15",
		Statement: "The tail of a continuous variable is a contour integral of its transform.",
		Formula:   `P[G>K] = \frac{1}{2\pi i} \int_{c-i\infty}^{c+i\infty} G(s) \frac{e^{-Ks}}{s} \, ds`,
		Command:   "tail --law erlang:10 --at 40",
		Check:     checkInversion,
	}, {
		ID:        "17",
		Statement: "The tail has an asymptotic expansion around the maximum of J(s) = Ks − log(G(s)/s).",
		Formula: `P[G>K] = \frac{e^{-J(s_\mu)}}{2\sqrt{\pi|a_2|}} \left(1 + \sum_{m=1}^\infty \frac{R_m}{|a_2|^m}\right) \\` +
			`R_m = \sum_{k=1}^{2m} (-1)^k \frac{\Gamma(k+m+\frac12)}{\sqrt\pi \, k!} \frac{s^{**}[k,2m]}{a_2^k}`,
		Correction: "The saddle-point series lacks the factor (−1)^m that (80) has.",
		Corrected:  `P[G>K] \sim \frac{e^{-J(s_\mu)}}{2\sqrt{\pi|a_2|}} \left(1 + \sum_{m=1}^\infty \frac{(-1)^m R_m}{|a_2|^m}\right)`,
		Command:    "tail --law erlang:10 --at 40 --method saddle --terms 3",
		Check:      checkSaddle,
	}, {
		ID:        "18",
		Statement: "The maximum of J solves one equation.",
		Formula:   `K - \frac{G'(s_\mu)}{G(s_\mu)} + \frac{1}{s_\mu} = 0`,
		Check:     checkSaddleEquation,
	}, {
		ID:         "19",
		Statement:  "The maximum of J moves to the right as K grows.",
		Formula:    `\frac{\partial s_\mu}{\partial K} = \frac{1}{\frac{1}{s_\mu^{-2} + G''/G - (G'/G)^2}} = -\frac{1}{2a_2}`,
		Correction: "The middle expression is inverted once too often.",
		Corrected:  `\frac{\partial s_\mu}{\partial K} = \frac{1}{s_\mu^{-2} + G''/G - (G'/G)^2} = -\frac{1}{2a_2}`,
		Check:      checkSaddleSlope,
	}, {
		ID:        "20",
		Statement: "The rate function I(s) = Ks − log G(s) gives an estimate of the tail.",
		Formula:   `P[G \ge K] \approx \frac{e^{-I(s^*)}}{s^* \sigma(s^*) \sqrt{2\pi}}`,
		Command:   "tail --law erlang:10 --at 40 --method rate",
		Check:     checkRate,
	}, {
		ID:        "saddle-limit",
		Statement: "As K grows, the sum in the saddle-point series (17) vanishes, so that its first factor becomes exact.",
		Formula:   `\lim_{K\to\infty} \sum_m \frac{R_m}{|a_2|^m} = 0`,
		Command:   "tail --law erlang:10 --at 100,10000,1000000 --compare",
		Check:     checkSaddleLimit,
	}, {
		ID:         "derivatives",
		Statement:  "The Taylor coefficients of J follow from those of log G (the display after (21)).",
		Formula:    `a_k = -\left[\frac{1}{k!} \frac{d^{k-1}}{ds^{k-1}} \frac{G'}{G} - \frac{(-1)^k}{k s^k}\right]`,
		Correction: "In a_k after (21), the term from log s has the wrong sign.",
		Corrected:  `a_k = -\left[\frac{1}{k!} \frac{d^{k-1}}{ds^{k-1}} \frac{G'}{G} + \frac{(-1)^k}{k s^k}\right]`,
		Check:      checkExponentCoefficients,
	}}
}

var erlangs = []erlang{{3, 10}, {100, 200}, {10, 1000}, {10, 40}}

func overErlangs(point func(x erlang) claim.Point) []claim.Point {
	return list(len(erlangs), func(i int) claim.Point {
		p := point(erlangs[i])
		p.At = erlangs[i].at()
		return p
	})
}

func checkInversion(c *claim.Check) claim.Verdict {
	return c.Identity(overErlangs(func(x erlang) claim.Point {
		// The contour closes clockwise around s = 1. With s = 1 + u, the
		// integrand is (−u)⁻ⁿ·e^−K·e^−Ku/(1+u).
		decay := claim.Must(series.Polynomial([]*big.Rat{integer(0), integer(-x.k)}, x.n).Exp(c.Context()))
		regular := claim.Must(decay.Quo(c.Context(), series.Polynomial(rats("1", "1"), x.n)))
		residue := mul(sign(x.n), regular.Coeff(x.n-1))
		truth := x.tail().Real
		c.Confirm("the tail of "+x.at(), truth, x.secondTail())
		return claim.Point{
			Printed: claim.Formula(func(e claim.Env) precise.Ball { return e.Int(int64(-x.k)).Exp().MulRat(neg(residue)) }),
			Truth:   truth,
		}
	}))
}

func asItIs(int) *big.Rat { return integer(1) }

func checkSaddle(c *claim.Check) claim.Verdict {
	const terms = 3
	var runs [][]claim.Point
	for _, x := range []erlang{{10, 40}, {100, 200}} {
		run := list(terms+1, func(m int) claim.Point {
			return claim.Point{
				At:      claim.At("%s, m ≤ %d", x.at(), m),
				Printed: x.expansion(c, m, asItIs), Corrected: x.expansion(c, m, sign), Truth: x.tail().Real,
			}
		})
		c.Agree("the expansion at "+x.at(), run[terms].Corrected, claim.Must(x.tail().By(queue.Saddle, terms)))
		runs = append(runs, run)
	}
	return c.Asymptotic(runs...)
}

func checkSaddleEquation(c *claim.Check) claim.Verdict {
	return c.Identity(overErlangs(func(x erlang) claim.Point {
		slope := claim.Formula(func(e claim.Env) precise.Ball { return x.exponent(e, 2).Coeff(1) })
		c.Agree("the slope of J at its maximum for "+x.at(), slope, claim.Num("0"))
		return claim.Point{
			Printed: claim.Formula(func(e claim.Env) precise.Ball {
				s, _ := x.saddle(e)
				return x.logG(e, 2).Coeff(1).Sub(s.Inv())
			}),
			Truth: precise.Exactly(integer(x.k)),
		}
	}))
}

func checkSaddleSlope(c *claim.Check) claim.Verdict {
	return c.Identity(overErlangs(func(x erlang) claim.Point {
		curvature := claim.Formula(func(e claim.Env) precise.Ball {
			s, _ := x.saddle(e)
			return s.PowInt(-2).Add(x.logG(e, 3).Coeff(2).MulInt(2))
		})
		truth := claim.Formula(func(e claim.Env) precise.Ball { _, slope := x.saddle(e); return slope })
		c.Agree("−1/(2a₂) at "+x.at(), truth, claim.Formula(func(e claim.Env) precise.Ball {
			return x.exponent(e, 3).Coeff(2).MulInt(-2).Inv()
		}))
		return claim.Point{Printed: curvature, Corrected: claim.Ratio(claim.Num("1"), curvature), Truth: truth}
	}))
}

// (20) becomes exact for a sum of ever more terms, at a fixed multiple of its mean.
func checkRate(c *claim.Check) claim.Verdict {
	point := func(x erlang) claim.Point {
		q := x.tail()
		c.Confirm("(20) at "+x.at(), by(q, queue.Rate), x.secondRate())
		return claim.Point{At: x.at(), Printed: by(q, queue.Rate), Truth: q.Real}
	}
	return c.Approximation(overErlangs(point), []claim.Point{point(erlang{500, 1000}), point(erlang{5000, 10000})})
}

// If the sum vanished, the factor before it would become exact.
func checkSaddleLimit(c *claim.Check) claim.Verdict {
	const n = 10
	var points []claim.Point
	for _, k := range []int{100, 10_000, 1_000_000} {
		x := erlang{n, k}
		points = append(points, claim.Point{At: x.at(), Printed: x.expansion(c, 0, asItIs), Truth: x.tail().Real})
	}
	verdict := c.Asymptotic(points)
	stirling := claim.Formula(func(e claim.Env) precise.Ball {
		size := e.Int(n)
		return precise.Pi(e.Prec).MulInt(2 * n).Sqrt().Mul(size.PowInt(n)).Quo(size.Exp())
	})
	last := points[len(points)-1]
	if c.Close(claim.Ratio(last.Printed, last.Truth), claim.Ratio(precise.Exactly(factorial(n)), stirling), "1e-4") {
		c.Notef("That is the error of Stirling's formula for %d!, which no K removes.", n)
	}
	c.Notef("The paper's argument lets the maximum of J move to infinity. That needs a G with no singularity; here it stays below the pole at 1.")
	return verdict
}

func checkExponentCoefficients(c *claim.Check) claim.Verdict {
	x := erlang{10, 40}
	var points []claim.Point
	for k := 2; k <= 6; k++ {
		withSign := func(logSign int) precise.Real {
			return claim.Formula(func(e claim.Env) precise.Ball {
				s, _ := x.saddle(e)
				// G′/G = n/(1−s), so its derivative over k! is n/(k(1−s)ᵏ).
				fromG := e.Int(1).Sub(s).PowInt(int64(-k)).MulInt(int64(x.n))
				fromLog := s.PowInt(int64(-k)).MulRat(mul(integer(logSign), sign(k)))
				return fromG.Add(fromLog).QuoInt(int64(-k))
			})
		}
		points = append(points, claim.Point{
			At: claim.At("%s, k = %d", x.at(), k), Printed: withSign(-1), Corrected: withSign(+1),
			Truth: claim.Formula(func(e claim.Env) precise.Ball { return x.exponent(e, k+1).Coeff(k) }),
		})
	}
	return c.Identity(points)
}
