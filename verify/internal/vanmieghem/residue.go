package vanmieghem

import (
	"strings"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// residueClaims covers the pole approximations of section 6.2.
func residueClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "47",
		Statement: "For unequal loads, each link's dominant pole adds a term to the masses of a shared buffer.",
		Formula: `q_N[m] \approx -\prod_i (1-\lambda_i) \sum_i \frac{(\zeta_i-1)^N}{\zeta_i^{m+1}(1-\zeta_i\lambda_i)}` +
			`\prod_{j \ne i} \frac{1}{\zeta_i-e^{\lambda_j(\zeta_i-1)}}`,
		Command: "pmf --link-loads 0.5,0.7,0.8 --of queue --at 2,5,20 --compare",
		Check:   checkSimplePoles,
	}, {
		ID:        "49",
		Statement: "For equal loads, the residue at one pole of order N gives the masses, with h from (50).",
		Formula: `q_N[m] \approx -\frac{(1-\lambda)^N}{(N-1)!} \sum_{k=0}^{N-1} \binom{N-1}{k}` +
			`\frac{d^{N-1-k}}{dz^{N-1-k}} \left[\frac{(z-1)^N}{z^{m+1}}\right]_{z=\zeta} h_k`,
		Command: "pmf --links 5 --load 0.8 --of queue --at 2,5,20 --compare",
		Check:   checkMultiplePole,
	}, {
		ID:         "51",
		Statement:  "The derivatives h of (50) are sums of characteristic coefficients.",
		Formula:    `h_j = j! \sum_{k=1}^j (-1)^k \binom{n+k-1}{k} s^*[k,m] \, a_1^{-n-k}`,
		Correction: "The letters n and m stand for N and j.",
		Corrected:  `h_j = j! \sum_{k=1}^j (-1)^k \binom{N+k-1}{k} s^*[k,j] \, a_1^{-N-k}`,
		Check:      checkDerivatives,
	}, {
		ID:        "three-digits",
		Statement: "At load 0.5 the pole gives three digits of q(m) from m = 2 on.",
		Formula:   `q(m) \approx \frac{1-\lambda}{\lambda\zeta-1} \frac{\zeta-1}{\zeta^{m+1}}`,
		Command:   "pmf --load 0.5 --of queue --at 2:5 --compare",
		Check:     checkThreeDigits,
	}}
}

// simplePoles is (47).
func simplePoles(links []model.FIFO, m int) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		return sumBalls(0, len(links)-1, func(i int) precise.Ball {
			zeta := e.Of(links[i].Pole())
			term := zeta.AddInt(-1).PowInt(int64(len(links))).Quo(zeta.PowInt(int64(m + 1)))
			for j, link := range links {
				divisor := zeta.Sub(link.A(e, zeta))
				if j == i {
					divisor = e.Int(1).Sub(zeta.MulRat(link.Load))
				}
				term = term.MulRat(sub(integer(1), link.Load)).Quo(divisor)
			}
			return term.Neg()
		})
	})
}

// residueRun compares a pole approximation with the exact masses of a shared buffer.
func residueRun(c *claim.Check, name string, loads []string, formula func(m int) precise.Real) []claim.Point {
	d := sharedWaiting(loads)
	var run []claim.Point
	for _, m := range []int{5, 10, 20} {
		p := claim.Point{At: claim.At("%s, m = %d", name, m), Printed: claim.Remember(formula(m)), Truth: model.PMF(d, m)}
		c.Agree("the pole approximation at "+p.At, p.Printed, massBy(d, m, queue.Pole))
		run = append(run, p)
	}
	return run
}

func checkSimplePoles(c *claim.Check) claim.Verdict {
	links := list(len(unequalLoads), func(i int) model.FIFO { return md1(unequalLoads[i]) })
	name := "loads " + strings.Join(unequalLoads, ", ")
	return c.Asymptotic(residueRun(c, name, unequalLoads, func(m int) precise.Real { return simplePoles(links, m) }))
}

// regularPart returns hⱼ/j! of (50) for j below terms, by a power of a series.
func regularPart(e claim.Env, m model.FIFO, links, terms int) []precise.Ball {
	divided := md1Denominator(e.Ctx, m.Load, e.Of(m.Pole()), terms+1).Shift(-1)
	return claim.Must(divided.Pow(e.Ctx, integer(-links))).Coeffs()
}

// multiplePole is (49). Its factorials and binomials make it one coefficient of a product.
func multiplePole(m model.FIFO, links, at int) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		z := linear(e.Of(m.Pole()), e.Int(1), links)
		top := claim.Must(z.AddConst(e.Int(-1)).Pow(e.Ctx, integer(links)))
		factor := claim.Must(top.Mul(e.Ctx, claim.Must(z.Pow(e.Ctx, integer(-at-1)))))
		return precise.Convolve(factor.Coeffs(), regularPart(e, m, links, links)).MulRat(neg(claim.Pow(sub(integer(1), m.Load), links)))
	})
}

func checkMultiplePole(c *claim.Check) claim.Verdict {
	const load = "0.8"
	link := md1(load)
	var runs [][]claim.Point
	for _, links := range []int{2, 5, 16} {
		name := claim.At("%s, N = %d", link, links)
		runs = append(runs, residueRun(c, name, equalLoads(links, load), func(m int) precise.Real { return multiplePole(link, links, m) }))
	}
	return c.Asymptotic(runs...)
}

func checkDerivatives(c *claim.Check) claim.Verdict {
	const links, position = 5, 10
	m := md1("0.8")
	formula := func(j, column int) precise.Real {
		return claim.Formula(func(e claim.Env) precise.Ball {
			zeta := e.Of(m.Pole())
			a := list(column+2, func(k int) precise.Ball { return zeta.MulRat(neg(quo(claim.Pow(m.Load, k), factorial(k)))) })
			a[0], a[1] = e.Int(0), a[1].AddInt(1)
			s := table(c, a, 1)
			return sumBalls(1, j, func(k int) precise.Ball {
				weight := mul(factorial(j), sign(k), choose(links+k-1, k))
				return s.At(k, column).Mul(a[1].PowInt(int64(-links - k))).MulRat(weight)
			})
		})
	}
	verdict := c.Identity(list(links-1, func(i int) claim.Point {
		j := i + 1
		return claim.Point{
			At:      claim.At("%s, N = %d, j = %d", m, links, j),
			Printed: formula(j, position), Corrected: formula(j, j),
			Truth: claim.Formula(func(e claim.Env) precise.Ball { return regularPart(e, m, links, j+1)[j].MulRat(factorial(j)) }),
		}
	}))
	c.Notef("As printed, n has no meaning and is read as N, and m is the buffer position of (49), here %d.", position)
	return verdict
}

func checkThreeDigits(c *claim.Check) claim.Verdict {
	// No number with three right digits is further off than this.
	const limit = "5e-3"
	m := md1("0.5")
	points := list(7, func(i int) claim.Point { return poleMass(m, i+2) })
	for i := range points {
		points[i].At = claim.At("m = %d", i+2)
	}
	verdict := c.Within(limit, points)
	errors := list(3, func(i int) string { return c.Error(points[i+1].Printed, points[i+1].Truth) })
	c.Notef("For m = 3, 4, 5 the errors are %s.", strings.Join(errors, ", "))
	return verdict
}
