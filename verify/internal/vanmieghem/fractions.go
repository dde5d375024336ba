package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// fractionClaims covers the partial fractions of section 3.
func fractionClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "4",
		Statement: "A meromorphic generating function is its first terms plus a sum over its poles p with residues r.",
		Formula:   `G(z) = \sum_{k=0}^N g(k) z^k + \sum_k \frac{r_k z^{N+1}}{p_k^{N+1}(z-p_k)}`,
		Check: checkPoleSum(func(p, z *big.Rat) *big.Rat {
			return quo(claim.Pow(quo(z, p), kink+1), sub(z, p))
		}),
	}, {
		ID:        "5",
		Statement: "The same sum, with each pole's Taylor polynomial written out.",
		Formula:   `G(z) = \sum_{k=0}^N g(k) z^k + \sum_k r_k \left(\frac{1}{z-p_k} + \sum_{m=0}^N \frac{z^m}{p_k^{m+1}}\right)`,
		Check: checkPoleSum(func(p, z *big.Rat) *big.Rat {
			return add(claim.Pow(sub(z, p), -1), sum(0, kink, func(m int) *big.Rat { return quo(claim.Pow(z, m), claim.Pow(p, m+1)) }))
		}),
	}, {
		ID:        "6",
		Statement: "The mass beyond N is a sum over the poles.",
		Formula:   `1 - \sum_{k=0}^N g(k) = \sum_k \frac{r_k}{p_k^{N+1}(1-p_k)}`,
		Check: func(c *claim.Check) claim.Verdict {
			g := newRationalLaw(c)
			printed := g.overPoles(func(p *big.Rat) *big.Rat { return quo(claim.Pow(p, -kink-1), sub(integer(1), p)) })
			return c.ExactIdentity([]claim.ExactPoint{{At: claim.At("N = %d", kink), Printed: printed, Truth: g.tail(kink)}})
		},
	}, {
		ID:        "7",
		Statement: "Beyond N, the Taylor coefficients of G come from the poles alone.",
		Formula:   `G(z) = \sum_{k=0}^N g(k) z^k - \sum_{j>N} \sum_k \frac{r_k}{p_k^{j+1}} z^j`,
		Check:     checkBeyondKink(func(p *big.Rat, j int) *big.Rat { return neg(claim.Pow(p, -j-1)) }, rationalLaw.mass),
	}, {
		ID:         "8",
		Statement:  "Each mass beyond N is a sum over the poles.",
		Formula:    `g(j) = \sum_k \frac{r_k}{p_k^{j+1}}`,
		Correction: "The sum for the masses lacks the minus sign that (7) has.",
		Corrected:  `g(j) = -\sum_k \frac{r_k}{p_k^{j+1}}`,
		Check:      checkBeyondKink(func(p *big.Rat, j int) *big.Rat { return claim.Pow(p, -j-1) }, rationalLaw.mass),
	}, {
		ID:         "9",
		Statement:  "Each tail beyond N is a sum over the poles.",
		Formula:    `\sum_{k>j} g(k) = \sum_k \frac{r_k}{p_k^{j+1}(p_k-1)}`,
		Correction: "The sum for the tail lacks the minus sign that (7) has.",
		Corrected:  `\sum_{k>j} g(k) = -\sum_k \frac{r_k}{p_k^{j+1}(p_k-1)}`,
		Check:      checkBeyondKink(tailTerm, rationalLaw.tail),
	}, {
		ID:         "10",
		Statement:  "The nearest pole dominates the far tail.",
		Formula:    `P[G>K] \approx \frac{r_0}{p_0^{K+1}(p_0-1)}`,
		Correction: "The dominant pole's term lacks the minus sign that (7) has.",
		Corrected:  `P[G>K] \approx -\frac{r_0}{p_0^{K+1}(p_0-1)}`,
		Check:      checkDominantPole,
	}}
}

// A rationalLaw has G(z) = (1+z)⁴ / (8(2−z)(3−z)), whose growth gives N = 2.
type rationalLaw struct {
	top, bottom, poles []*big.Rat
	masses             series.Exact // by long division, which knows no poles
}

const (
	kink     = 2  // N
	lastMass = 30 // the greatest j that the checks use
)

func newRationalLaw(c *claim.Check) rationalLaw {
	g := rationalLaw{top: rats("1", "4", "6", "4", "1"), bottom: rats("48", "-40", "8"), poles: rats("2", "3")}
	g.masses = claim.Must(series.Polynomial(g.top, lastMass+1).Quo(c.Context(), series.Polynomial(g.bottom, lastMass+1)))
	return g
}

func (g rationalLaw) mass(j int) *big.Rat { return g.masses.Coeff(j) }
func (g rationalLaw) tail(j int) *big.Rat { return sub(integer(1), sum(0, j, g.mass)) }

func (g rationalLaw) residue(p *big.Rat) *big.Rat {
	return quo(polynomial(g.top, p), polynomial(series.New(g.bottom).Derivative().Coeffs(), p))
}

// overPoles returns Σ r·term(p).
func (g rationalLaw) overPoles(term func(p *big.Rat) *big.Rat) *big.Rat {
	return sum(0, len(g.poles)-1, func(k int) *big.Rat { return mul(g.residue(g.poles[k]), term(g.poles[k])) })
}

func tailTerm(p *big.Rat, j int) *big.Rat { return quo(claim.Pow(p, -j-1), sub(p, integer(1))) }

func noteRationalLaw(c *claim.Check) {
	c.Notef("Here G(z) = (1+z)⁴/(8(2−z)(3−z)), so N = %d.", kink)
}

func checkPoleSum(term func(p, z *big.Rat) *big.Rat) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		defer noteRationalLaw(c)
		g := newRationalLaw(c)
		var points []claim.ExactPoint
		for _, z := range rats("-7", "-1/2", "1/3", "1", "5/2", "4", "10") {
			head := polynomial(g.masses.Truncate(kink+1).Coeffs(), z)
			points = append(points, claim.ExactPoint{
				At:      "z = " + z.RatString(),
				Printed: add(head, g.overPoles(func(p *big.Rat) *big.Rat { return term(p, z) })),
				Truth:   quo(polynomial(g.top, z), polynomial(g.bottom, z)),
			})
		}
		return c.ExactIdentity(points)
	}
}

// checkBeyondKink compares Σ r·term(p, j) with the truth, and offers a change of sign as the correction.
func checkBeyondKink(term func(p *big.Rat, j int) *big.Rat, truth func(rationalLaw, int) *big.Rat) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		defer noteRationalLaw(c)
		g := newRationalLaw(c)
		var points []claim.ExactPoint
		for _, j := range []int{kink + 1, kink + 2, 10, lastMass} {
			printed := g.overPoles(func(p *big.Rat) *big.Rat { return term(p, j) })
			points = append(points, claim.ExactPoint{At: claim.At("j = %d", j), Printed: printed, Corrected: neg(printed), Truth: truth(g, j)})
		}
		return c.ExactIdentity(points)
	}
}

func checkDominantPole(c *claim.Check) claim.Verdict {
	defer noteRationalLaw(c)
	g := newRationalLaw(c)
	var points []claim.Point
	for _, k := range []int{5, 10, lastMass} {
		printed := precise.Exactly(mul(g.residue(g.poles[0]), tailTerm(g.poles[0], k)))
		points = append(points, claim.Point{
			At: claim.At("K = %d", k), Printed: printed, Corrected: claim.Neg(printed), Truth: precise.Exactly(g.tail(k)),
		})
	}
	return c.Asymptotic(points)
}
