package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// momentClaims covers the auxiliary identities of section 5.
func momentClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "27",
		Statement: "The Taylor coefficients of U at 1 are the binomial moments of the arrivals.",
		Formula:   `u_k(1) = \sum_{j=k}^\infty \binom{j}{k} u_j(0)`,
		Check: overMoments(func(x moments, k int) (printed, truth *big.Rat) {
			return sum(k, sources, func(j int) *big.Rat { return mul(choose(j, k), x.masses[j]) }), x.atOne[k]
		}),
	}, {
		ID:        "28",
		Statement: "Dividing out the zero at 1 leaves a series in the same coefficients.",
		Formula:   `\frac{z-U(z)}{z-1} = 1 - u_1(1) - \sum_{k=1}^\infty u_{k+1}(1) (z-1)^k`,
		Check:     checkQuotient,
	}, {
		ID:        "32",
		Statement: "Euler's transform re-expands a power series in x/(1+qx).",
		Formula:   `\sum_{n=0}^\infty a_n x^{n+1} = \sum_{n=0}^\infty \sum_{k=0}^n \binom{n}{k} q^{n-k} a_k \left(\frac{x}{1+qx}\right)^{n+1}`,
		Check:     checkEulerTransform,
	}, {
		ID:        "33",
		Statement: "Stirling numbers of the first kind turn moments into derivatives of U.",
		Formula:   `U^{(n)}(1) = \sum_{m=1}^n S_1(n,m) M_m`,
		Check: overMoments(func(x moments, n int) (printed, truth *big.Rat) {
			s := stirling(n, func(row, _ int) int { return -row })
			return sum(1, n, func(m int) *big.Rat { return mul(s[m], x.power(m)) }), x.derivative(n)
		}),
	}, {
		ID:        "34",
		Statement: "Stirling numbers of the second kind turn derivatives of U into moments.",
		Formula:   `M_n = \sum_{m=1}^n S_2(n,m) U^{(m)}(1)`,
		Check: overMoments(func(x moments, n int) (printed, truth *big.Rat) {
			s := stirling(n, func(_, column int) int { return column })
			return sum(1, n, func(m int) *big.Rat { return mul(s[m], x.derivative(m)) }), x.power(n)
		}),
	}}
}

// sources is the size of the binomial law whose moments serve as the example.
const sources = 8

// moments holds one arrival law in two forms.
type moments struct {
	name          string
	masses, atOne []*big.Rat
}

func newMoments() moments {
	m := single(sources, "0.8")
	return moments{m.String(), m.Law.Masses(m.Rate), m.Law.Arrivals(m.Rate).TaylorAtOne(sources + 1)}
}

// power returns E[aⁿ].
func (x moments) power(n int) *big.Rat {
	return sum(0, sources, func(k int) *big.Rat { return mul(claim.Pow(integer(k), n), x.masses[k]) })
}

// derivative returns the nth derivative of U at 1.
func (x moments) derivative(n int) *big.Rat { return mul(factorial(n), x.atOne[n]) }

func overMoments(sides func(x moments, n int) (printed, truth *big.Rat)) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		x := newMoments()
		return c.ExactIdentity(list(sources, func(i int) claim.ExactPoint {
			printed, truth := sides(x, i+1)
			return claim.ExactPoint{At: claim.At("%s, order %d", x.name, i+1), Printed: printed, Truth: truth}
		}))
	}
}

// stirling returns row n of the triangle S(r+1, m) = S(r, m−1) + weight(r, m)·S(r, m).
func stirling(n int, weight func(row, column int) int) []*big.Rat {
	s := list(n+1, func(int) *big.Rat { return new(big.Rat) })
	s[0] = integer(1)
	for row := range n {
		for m := n; m >= 0; m-- {
			s[m] = mul(integer(weight(row, m)), s[m])
			if m > 0 {
				s[m] = add(s[m], s[m-1])
			}
		}
	}
	return s
}

func checkQuotient(c *claim.Check) claim.Verdict {
	x := newMoments()
	var points []claim.ExactPoint
	for _, z := range rats("-3", "0", "1/2", "2", "9") {
		w := sub(z, integer(1))
		points = append(points, claim.ExactPoint{
			At:      claim.At("%s, z = %s", x.name, z.RatString()),
			Printed: sub(integer(1), polynomial(x.atOne[1:], w)),
			Truth:   quo(sub(z, polynomial(x.masses, z)), w),
		})
	}
	return c.ExactIdentity(points)
}

func checkEulerTransform(c *claim.Check) claim.Verdict {
	const terms = 10
	a := patternless(terms)
	var points []claim.ExactPoint
	for _, q := range rats("1", "-2/7") {
		transformed := series.New(list(terms, func(n int) *big.Rat {
			return sum(0, n, func(k int) *big.Rat { return mul(choose(n, k), claim.Pow(q, n-k), a[k]) })
		})).Shift(1)
		t := series.New(list(terms, func(n int) *big.Rat { return claim.Pow(neg(q), n) })).Shift(1) // x/(1+qx)
		right := claim.Must(transformed.Compose(c.Context(), t))
		for n := range terms {
			points = append(points, claim.ExactPoint{At: claim.At("q = %s, x^%d", q.RatString(), n+1), Printed: right.Coeff(n + 1), Truth: a[n]})
		}
	}
	return c.ExactIdentity(points)
}
