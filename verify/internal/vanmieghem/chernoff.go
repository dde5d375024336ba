package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
	"github.com/deeptail/deeptail/verify/internal/second"
)

// chernoffClaims covers the large deviations of section 3, on the M/D/1 queue.
func chernoffClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "11",
		Statement: "Each x ≥ 1 at which G converges bounds the tail from above.",
		Formula:   `-\log P[G>K] \ge (K+1)\log x - \log G(x)`,
		Check:     checkMarkovBound,
	}, {
		ID:        "12",
		Statement: "The best such x gives the large deviations bound.",
		Formula:   `P[G>K] \le G(x) \, x^{-(K+1)}, \quad x = (K+1)\frac{G(x)}{G'(x)}`,
		Command:   "tail --load 0.8 --of queue --at 10,100,1000 --method chernoff",
		Check:     checkChernoff,
	}, {
		ID:         "limit",
		Statement:  "The tail's rate of decay is set by the nearest pole.",
		Formula:    `\lim_{K\to\infty} \frac{-\log P[G>K]}{K} = p_0`,
		Correction: "After (12), the tail's rate of decay is log p₀, not p₀.",
		Corrected:  `\lim_{K\to\infty} \frac{-\log P[G>K]}{K} = \log p_0`,
		Command:    "tail --load 0.8 --of queue --at 1000000",
		Check:      checkDecayRate,
	}}
}

// waitingPGF is (23) at z.
func waitingPGF(e claim.Env, m model.FIFO, z precise.Ball) precise.Ball {
	return z.AddInt(-1).MulRat(sub(integer(1), m.Load)).Quo(z.Sub(m.A(e, z)))
}

func checkMarkovBound(c *claim.Check) claim.Verdict {
	m := md1("0.8")
	var points []claim.Point
	for _, k := range []int{0, 10, 100} {
		for _, x := range []string{"1.01", "1.3", "1.5"} {
			points = append(points, claim.Point{
				At: claim.At("%s, K = %d, x = %s", m, k, x),
				Printed: claim.Formula(func(e claim.Env) precise.Ball {
					return waitingPGF(e, m, e.Num(x)).Quo(e.Num(x).PowInt(int64(k + 1)))
				}),
				Truth: model.Tail(m.Of(queue.Queue), k),
			})
		}
	}
	return c.UpperBound(points)
}

// secondChernoff is (12) in bigfloat. It bisects between 1 and the pole.
func secondChernoff(load *big.Rat, k int) second.Number {
	const steps = 64 // the bound is stationary at the best x, so it gets twice the bits
	lambda, one := second.Rat(load), second.Int(1)
	lo, hi := one, secondPole(load)
	var x, u second.Number
	for range steps {
		x = lo.Add(hi).Quo(second.Int(2))
		u = lambda.Mul(x.AddInt(-1)).Exp()
		logSlope := one.Quo(x.AddInt(-1)).Sub(one.Sub(lambda.Mul(u)).Quo(x.Sub(u))) // G′/G
		if claim.Must(x.Mul(logSlope).AddInt(int64(-k-1)).Rat()).Sign() < 0 {
			lo = x
		} else {
			hi = x
		}
	}
	return one.Sub(lambda).Mul(x.AddInt(-1)).Quo(x.Sub(u)).Quo(x.PowInt(int64(k + 1)))
}

func checkChernoff(c *claim.Check) claim.Verdict {
	var points []claim.Point
	for _, m := range []model.FIFO{md1("0.5"), md1("0.8")} {
		for _, k := range []int{10, 100, 1000} {
			q := claim.Must(m.Of(queue.Queue).Tail(int64(k)))
			p := claim.Point{At: claim.At("%s, K = %d", m, k), Printed: claim.Remember(by(q, queue.Chernoff)), Truth: q.Real}
			if k == 100 {
				c.Confirm("(12) at "+p.At, p.Printed, secondChernoff(m.Load, k))
			}
			points = append(points, p)
		}
	}
	return c.UpperBound(points)
}

func checkDecayRate(c *claim.Check) claim.Verdict {
	m := md1("0.8")
	pole := m.Pole()
	var points []claim.Point
	for _, k := range []int{100, 10_000, 1_000_000} {
		overflow := model.Tail(m.Of(queue.Queue), k)
		points = append(points, claim.Point{
			At:        claim.At("%s, K = %d", m, k),
			Printed:   pole,
			Corrected: claim.Formula(func(e claim.Env) precise.Ball { return e.Of(pole).Log() }),
			Truth:     claim.Formula(func(e claim.Env) precise.Ball { return e.Of(overflow).Log().QuoInt(int64(-k)) }),
		})
	}
	return c.Asymptotic(points)
}
