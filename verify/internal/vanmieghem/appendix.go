package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// appendixClaims covers appendix A.
func appendixClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "77",
		Statement: "The zero of f nearest to z₀ is a series in characteristic coefficients.",
		Formula: `\zeta = z_0 + \sum_{n=1}^\infty d_n \left(-\frac{a_0}{a_1}\right)^n, \quad d_1 = 1 \\` +
			`d_n = \sum_{k=1}^{n-1} (-1)^k \binom{n+k-1}{k-1} \frac{s^*[k,n-1]}{k a_1^k}`,
		Check: checkZeroSeries(15, func(c *claim.Check, a []*big.Rat, n int) *big.Rat {
			if n == 1 {
				return integer(1)
			}
			s := table(c, a[:n+1], 1)
			return sum(1, n-1, func(k int) *big.Rat {
				return quo(mul(sign(k), choose(n+k-1, k-1), s.At(k, n-1)), mul(integer(k), claim.Pow(a[1], k)))
			})
		}),
	}, {
		ID:        "78",
		Statement: "Lagrange's formula gives the same zero.",
		Formula:   `\zeta = z_0 + \sum_{n=1}^\infty \frac{(-a_0)^n}{n!} \left[\frac{d^{n-1}}{dz^{n-1}} \left(\frac{z-z_0}{f(z)-a_0}\right)^n\right]_{z=z_0}`,
		Check: checkZeroSeries(15, func(c *claim.Check, a []*big.Rat, n int) *big.Rat {
			power := claim.Must(series.New(a[1:]).Pow(c.Context(), integer(-n)))
			return quo(mul(power.Coeff(n-1), claim.Pow(a[1], n)), integer(n))
		}),
	}, {
		ID:        "79",
		Statement: "The first five terms of (77), written out.",
		Formula: `\zeta = z_0 - \frac{a_0}{a_1} - \frac{a_2}{a_1}\left(\frac{a_0}{a_1}\right)^2` +
			`+ \left[\frac{a_3}{a_1} - 2\frac{a_2^2}{a_1^2}\right]\left(\frac{a_0}{a_1}\right)^3 + \cdots`,
		Check: checkFiveZeroTerms,
	}, {
		ID:        "80",
		Statement: "An integral through a saddle point has an expansion in 1/x, with R as in (17).",
		Formula:   `\frac{1}{2\pi i} \int e^{x f(s)} ds \sim \frac{e^{x a_0}}{2\sqrt{x\pi a_2}} \left(1 + \sum_{m=1}^\infty \frac{(-1)^m R_m}{(a_2 x)^m}\right)`,
		Check:     checkStirling,
	}, {
		ID:         "81",
		Statement:  "The first three terms of (80), written out. The end of the third is shown.",
		Formula:    `-\left[\cdots - \frac{945(a_2^2 + 2a_4a_6 + 2a_3a_7)}{64a_2^5} - \frac{105a_8}{16a_2^4}\right] \frac{1}{x^3}`,
		Correction: "After (80), the last 945 term has the wrong sign, and a₂² for a₅².",
		Corrected:  `-\left[\cdots + \frac{945(a_5^2 + 2a_4a_6 + 2a_3a_7)}{64a_2^5} - \frac{105a_8}{16a_2^4}\right] \frac{1}{x^3}`,
		Check:      checkThreeSaddleTerms,
	}}
}

// checkZeroSeries compares a formula for the coefficient of (−a₀/a₁)ⁿ with the
// series that solves f = 0, found by substitution one order at a time.
func checkZeroSeries(order int, formula func(c *claim.Check, a []*big.Rat, n int) *big.Rat) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		a := patternless(order + 1)
		scaled := series.New(a[1:]).Shift(1).Scale(claim.Pow(a[1], -1)) // (f − a₀)/a₁
		d := rats("0", "1")
		for n := 2; n <= order; n++ {
			d = append(d, neg(claim.Must(scaled.Compose(c.Context(), series.Polynomial(d, n+1))).Coeff(n)))
		}
		return c.ExactIdentity(list(order, func(i int) claim.ExactPoint {
			return claim.ExactPoint{At: claim.At("n = %d", i+1), Printed: formula(c, a, i+1), Truth: d[i+1]}
		}))
	}
}

// With f(s) = s − log s, the integral is Hankel's for xˣ⁻¹/Γ(x). Its expansion is
// the reciprocal of Stirling's series, exp(−Σ B₂ₖ x¹⁻²ᵏ/(2k(2k−1))).
func checkStirling(c *claim.Check) claim.Verdict {
	const terms = 8
	bernoulli := claim.Must(series.New(list(terms+2, func(n int) *big.Rat { return claim.Pow(factorial(n+1), -1) })).Inv(c.Context()))
	exponent := series.New(list(terms, func(n int) *big.Rat { return neg(mul(bernoulli.Coeff(n+2), factorial(n))) })).Shift(1)
	truth := claim.Must(exponent.Exp(c.Context()))

	verdict := c.Identity(list(terms, func(i int) claim.Point {
		m := i + 1
		return claim.Point{
			At: claim.At("m = %d", m),
			Printed: claim.Formula(func(e claim.Env) precise.Ball {
				s := linear(e.Int(1), e.Int(1), 2*m+3)
				a := s.Sub(claim.Must(s.Log(e.Ctx))).Coeffs()
				return saddleSum(m, a[2], table(c, a, 2).At).Quo(a[2].Neg().PowInt(int64(m)))
			}),
			Truth: precise.Exactly(truth.Coeff(m)),
		}
	}))
	c.Notef("The example is Hankel's integral for 1/Γ(x), and the true values come from Stirling's series. " +
		"It has a₂ > 0, as the square root needs; the copy checked asks for x·a₂ < 0.")
	return verdict
}
