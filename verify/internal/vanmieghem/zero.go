package vanmieghem

import (
	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// zeroClaims covers the series of section 5 for the dominant pole.
func zeroClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "23",
		Statement: "The number of waiting cells has a generating function of Pollaczek–Khinchine form.",
		Formula:   `Q(z) = (1-U'(1)) \frac{z-1}{z-U(z)}`,
		Command:   "pmf --arrivals binomial:4 --load 0.8 --of queue --at 0:20",
		Check:     checkWaitingPGF,
	}, {
		ID:        "24",
		Statement: "The dominant pole gives the masses far out. For the queue (23), F = 1 − λ.",
		Formula:   `q(K) \approx \frac{(\zeta-1)F(\zeta)}{(U'(\zeta)-1)\zeta^{K+1}}`,
		Command:   "pmf --load 0.8 --of queue --at 2,5,20 --compare",
		Check:     checkPoleMass,
	}, {
		ID:        "25",
		Statement: "At high loads the dominant pole is a power series in 1 − λ.",
		Formula:   `\zeta = 1 + \frac{1-\lambda}{u_2} + \sum_{n=2}^\infty g_n (1-\lambda)^n`,
		Command:   "pole --arrivals binomial:16 --load 0.9 --method lagrange --terms 40",
		Check:     checkPoleSeries,
	}, {
		ID:         "26",
		Statement:  "The coefficients of (25) are sums of characteristic coefficients, formed with a_k = −u_{k+1} as in (30).",
		Formula:    `g_n = \frac{(-1)^n}{u_2^n} \sum_{k=1}^{n-1} \binom{n+k-1}{k-1} \frac{s^*[k,n-1]}{k u_2^k}`,
		Correction: "The factor (−1)^n must go: it gives g_3 the wrong sign.",
		Corrected:  `g_n = \frac{1}{u_2^n} \sum_{k=1}^{n-1} \binom{n+k-1}{k-1} \frac{s^*[k,n-1]}{k u_2^k}`,
		Command:    "coeffs g --load 0.8 --n 2:8",
		Check:      checkPoleCoefficients,
	}, {
		ID:        "31",
		Statement: "The first five terms of (25), written out. The fifth is shown.",
		Formula: `g_5 u_2^5 = 14\frac{u_3^4}{u_2^4} - 21\frac{u_4 u_3^2}{u_2^3} + 3\frac{u_4^2}{u_2^2}` +
			`+ 6\frac{u_5 u_3}{u_2} - \frac{u_6}{u_2}`,
		Correction: "In the fifth term, 6u₅u₃ must be divided by u₂², not by u₂.",
		Corrected: `g_5 u_2^5 = 14\frac{u_3^4}{u_2^4} - 21\frac{u_4 u_3^2}{u_2^3} + 3\frac{u_4^2}{u_2^2}` +
			`+ 6\frac{u_5 u_3}{u_2^2} - \frac{u_6}{u_2}`,
		Command: "coeffs g --load 0.8 --n 1:5",
		Check:   checkFiveTerms,
	}}
}

func checkWaitingPGF(c *claim.Check) claim.Verdict {
	const sources, terms = 4, 21
	m := single(sources, "0.8")
	top := series.Polynomial(rats("-1", "1"), terms).Scale(sub(integer(1), m.Load))
	bottom := series.Polynomial(rats("0", "1"), terms).Sub(series.Polynomial(m.Law.Masses(m.Rate), terms))
	q := claim.Must(top.Quo(c.Context(), bottom))
	return c.Identity(list(terms, func(k int) claim.Point {
		return claim.Point{At: claim.At("%s, k = %d", m, k), Printed: precise.Exactly(q.Coeff(k)), Truth: model.PMF(m.Of(queue.Queue), k)}
	}))
}

// poleMass compares (24) with the exact mass at k.
func poleMass(m model.FIFO, k int) claim.Point {
	pole := m.Pole()
	return claim.Point{
		At: claim.At("%s, K = %d", m, k),
		Printed: claim.Formula(func(e claim.Env) precise.Ball {
			zeta := e.Of(pole)
			return zeta.AddInt(-1).MulRat(sub(integer(1), m.Load)).Quo(m.Slope(e, zeta).AddInt(-1).Mul(zeta.PowInt(int64(k + 1))))
		}),
		Truth: model.PMF(m.Of(queue.Queue), k),
	}
}

func checkPoleMass(c *claim.Check) claim.Verdict {
	var runs [][]claim.Point
	for _, m := range []model.FIFO{md1("0.5"), md1("0.8"), single(16, "0.8")} {
		runs = append(runs, []claim.Point{poleMass(m, 2), poleMass(m, 5), poleMass(m, 20)})
	}
	return c.Asymptotic(runs...)
}

func checkPoleSeries(c *claim.Check) claim.Verdict {
	const terms = 40
	var points []claim.Point
	for _, m := range []model.FIFO{md1("0.9"), single(16, "0.9"), single(model.Geometric, "0.9")} {
		g := claim.Must(charcoef.G(c.Context(), series.New(m.Law.Arrivals(m.Rate).TaylorAtOne(terms+2))))
		points = append(points, claim.Point{
			At:      claim.At("%s with %d terms", m, terms),
			Printed: precise.Exactly(polynomial(g.Coeffs(), sub(integer(1), m.Load))),
			Truth:   m.Pole(),
		})
	}
	return c.Within("1e-30", points)
}
