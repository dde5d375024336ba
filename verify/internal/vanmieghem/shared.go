package vanmieghem

import (
	"context"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// sharedClaims covers the exact results of section 6.2.
func sharedClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "42",
		Statement: "The contents of a shared buffer are the sum of independent M/D/1 queues.",
		Formula:   `Q(z) = \prod_{i=1}^N \frac{(1-\lambda_i)(z-1)}{z-e^{\lambda_i(z-1)}}`,
		Command:   "pmf --link-loads 0.5,0.7,0.8 --of queue --at 0:20",
		Check:     checkProduct,
	}, {
		ID:         "43",
		Statement:  "For equal loads, the product (42) is rearranged for expansion.",
		Formula:    `Q(z) = \frac{(1-\lambda)^N (1-z)^N e^{\lambda N(1-z)}}{(1-z)^N e^{\lambda(1-z)} N}`,
		Correction: "The denominator is garbled: it is (1 − z·exp(λ(1−z)))^N.",
		Corrected:  `Q(z) = \frac{(1-\lambda)^N (1-z)^N e^{\lambda N(1-z)}}{(1-z e^{\lambda(1-z)})^N}`,
		Check:      checkRearrangement,
	}, {
		ID:        "45",
		Statement: "For equal loads, the masses are a finite alternating sum, with β from (44).",
		Formula: `q_N[l] = (1-\lambda)^N \sum_{m=0}^{\min(N,l)} \binom{N}{m} (-1)^m \beta_{l-m} \\` +
			`\beta_s = \sum_{n=0}^s \binom{s-n+N-1}{N-1} e^{(s-n+N)\lambda} \frac{(-(s-n+N)\lambda)^n}{n!}`,
		Command: "pmf --links 3 --load 0.8 --of queue --at 10:30 --compare",
		Check:   checkAlternatingSum,
	}, {
		ID:        "shared-mean",
		Statement: "The mean contents of a shared buffer are N times those of one queue.",
		Formula:   `Q'(1) = \frac{N\lambda^2}{2(1-\lambda)}`,
		Command:   "mean --links 16 --load 0.8 --of queue",
		Check:     checkSharedMean,
	}}
}

var unequalLoads = []string{"0.5", "0.7", "0.8"}

func equalLoads(n int, load string) []string { return slices.Repeat([]string{load}, n) }

func sharedWaiting(loads []string) *queue.Distribution {
	var links []queue.Arrivals
	for _, load := range rats(loads...) {
		links = append(links, claim.Must(queue.Poisson(load)))
	}
	return claim.Must(claim.Must(queue.NewShared(links)).Distribution(queue.Queue))
}

// linear returns a + bx as a series with the given number of terms.
func linear(a, b precise.Ball, terms int) series.Ball {
	return series.Polynomial([]precise.Ball{a, b}, terms)
}

// md1Denominator returns the Taylor series of z − e^(λ(z−1)) around z0.
func md1Denominator(ctx context.Context, load *big.Rat, z0 precise.Ball, terms int) series.Ball {
	one := precise.Int(1, z0.Prec())
	z := linear(z0, one, terms)
	return z.Sub(claim.Must(z.AddConst(one.Neg()).Scale(one.MulRat(load)).Exp(ctx)))
}

func checkProduct(c *claim.Check) claim.Verdict {
	d := sharedWaiting(unequalLoads)
	var points []claim.Point
	for _, m := range []int{0, 1, 5, 20} {
		points = append(points, claim.Point{
			At: claim.At("loads %s, m = %d", strings.Join(unequalLoads, ", "), m),
			Printed: claim.Formula(func(e claim.Env) precise.Ball {
				product := linear(e.Int(1), e.Int(0), m+1)
				for _, load := range rats(unequalLoads...) {
					idle := e.Rat(sub(integer(1), load))
					product = claim.Must(product.Mul(e.Ctx, linear(idle.Neg(), idle, m+1)))
					product = claim.Must(product.Quo(e.Ctx, md1Denominator(e.Ctx, load, e.Int(0), m+1)))
				}
				return product.Coeff(m)
			}),
			Truth: model.PMF(d, m),
		})
	}
	return c.Identity(points)
}

func checkRearrangement(c *claim.Check) claim.Verdict {
	const n = 3
	m := md1("0.8")
	var points []claim.Point
	for _, at := range []string{"0.5", "-1", "1.2"} {
		over := func(denominator func(z, growth precise.Ball) precise.Ball) precise.Real {
			return claim.Formula(func(e claim.Env) precise.Ball {
				z := e.Num(at)
				rest := e.Int(1).Sub(z)
				growth := rest.MulRat(m.Load).Exp()
				return rest.Mul(growth).MulRat(sub(integer(1), m.Load)).PowInt(n).Quo(denominator(z, growth))
			})
		}
		points = append(points, claim.Point{
			At:        claim.At("%s, N = %d, z = %s", m, n, at),
			Printed:   over(func(z, growth precise.Ball) precise.Ball { return z.Neg().AddInt(1).PowInt(n).Mul(growth).MulInt(n) }),
			Corrected: over(func(z, growth precise.Ball) precise.Ball { return z.Mul(growth).Neg().AddInt(1).PowInt(n) }),
			Truth:     claim.Formula(func(e claim.Env) precise.Ball { return waitingPGF(e, m, e.Num(at)).PowInt(n) }),
		})
	}
	return c.Identity(points)
}

// alternatingSum is (45).
func alternatingSum(links int, load *big.Rat, l int) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		growth := e.Rat(load).Exp()
		beta := func(s int) precise.Ball {
			return sumBalls(0, s, func(n int) precise.Ball {
				j := s - n + links
				weight := quo(mul(choose(j-1, links-1), claim.Pow(mul(integer(-j), load), n)), factorial(n))
				return growth.PowInt(int64(j)).MulRat(weight)
			})
		}
		total := sumBalls(0, min(links, l), func(m int) precise.Ball { return beta(l - m).MulRat(mul(choose(links, m), sign(m))) })
		return total.MulRat(claim.Pow(sub(integer(1), load), links))
	})
}

// collapse returns the first m at which (45) in float64 is off by more than limit.
func collapse(c *claim.Check, d *queue.Distribution, limit string) string {
	const last = 60
	for m := range last + 1 {
		if !c.Close(massBy(d, m, queue.Float64), model.PMF(d, m), limit) {
			return strconv.Itoa(m)
		}
	}
	return claim.At("above %d", last)
}

func checkAlternatingSum(c *claim.Check) claim.Verdict {
	const load = "0.8"
	var points []claim.Point
	var lost []string
	breakdown := c.Grid("Where float64 collapses, at load "+load, "N", "first l with an error above 1e-6", "above 0.01", "above 1")
	for links := 1; links <= 5; links++ {
		d := sharedWaiting(equalLoads(links, load))
		for _, l := range []int{0, 3, 40} {
			points = append(points, claim.Point{
				At:      claim.At("load %s, N = %d, l = %d", load, links, l),
				Printed: alternatingSum(links, claim.Rat(load), l),
				Truth:   model.PMF(d, l),
			})
		}
		lost = append(lost, collapse(c, d, "1"))
		breakdown.Row(strconv.Itoa(links), collapse(c, d, "1e-6"), collapse(c, d, "0.01"), lost[links-1])
	}
	verdict := c.Identity(points)
	c.Notef("In float64 the error first passes 100%% at l = %s for N = 1 to %d.", strings.Join(lost, ", "), len(lost))
	return verdict
}

func checkSharedMean(c *claim.Check) claim.Verdict {
	var points []claim.Point
	for _, load := range []string{"0.5", "0.8"} {
		for _, links := range []int{1, 16} {
			lambda := claim.Rat(load)
			points = append(points, claim.Point{
				At:      claim.At("load %s, N = %d", load, links),
				Printed: precise.Exactly(quo(mul(integer(links), lambda, lambda), mul(integer(2), sub(integer(1), lambda)))),
				Truth:   sharedWaiting(equalLoads(links, load)).Mean().Real,
			})
		}
	}
	return c.Identity(points)
}
