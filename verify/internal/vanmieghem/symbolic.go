package vanmieghem

// The general formulas, judged as identities of polynomials. The true polynomials
// come from reverting a series, or from Laplace's method, and must match package charcoef at one point.

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/internal/expansion"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// A letter names the parameters of a formula: u stands for u2, u3 and so on.
type letter string

const letterU, letterA = letter("u"), letter("a")

// power returns the parameter with the given index, to a power.
func (l letter) power(index, power int) poly.Poly {
	return poly.Term{Coeff: integer(1), Factors: []poly.Factor{{Name: string(l) + strconv.Itoa(index), Power: power}}}.Poly()
}

// polynomial writes the series in x whose term k, from 1 to last, is the parameter with the index k + shift.
func (l letter) polynomial(shift, last int) string {
	return strings.Join(list(last, func(k int) string { return fmt.Sprintf("%s%d*x^%d", l, k+1+shift, k+1) }), " + ")
}

// expand returns the coefficients of an expression in x and parameters, up to an order.
func expand(c *claim.Check, order int, format string, args ...any) []poly.Poly {
	program := claim.Must(expansion.Compile(fmt.Sprintf(format, args...), expansion.Options{}))
	x := claim.Must(program.Expand(c.Context(), order))
	return list(order+1, func(n int) poly.Poly {
		p, _ := x.Coefficient(n).Poly() // no expression here has an irrational constant
		return p
	})
}

// characteristic returns s[k,n] of the series that [letter.polynomial] writes: term n of its k-th power.
func (l letter) characteristic(c *claim.Check, shift, k, n int) poly.Poly {
	return expand(c, n, "(%s)^%d", l.polynomial(shift, n), k)[n]
}

// agree requires that a true polynomial has the library's value where the parameters have the given ones.
func (l letter) agree(c *claim.Check, what string, truth poly.Poly, values []*big.Rat, library *big.Rat) {
	point := map[string]*big.Rat{}
	for i, value := range values {
		point[string(l)+strconv.Itoa(i)] = value
	}
	c.Agree(what, precise.Exactly(truth.At(point)), precise.Exactly(library))
}

// A monomial is a coefficient and the indices of its factors.
type monomial struct {
	coefficient string
	factors     []int
}

func term(coefficient string, factors ...int) monomial { return monomial{coefficient, factors} }

// bracket sums monomials in the ratios of the parameters to the one with the index base.
func (l letter) bracket(base int, terms ...monomial) (total poly.Poly) {
	for _, t := range terms {
		product := poly.Constant(claim.Rat(t.coefficient))
		for _, index := range t.factors {
			product = product.Mul(l.power(index, 1)).Mul(l.power(base, -1))
		}
		total = total.Add(product)
	}
	return total
}

// poleCoefficients returns g₀ to gₙ of (25), by reverting (28).
func poleCoefficients(c *claim.Check, n int) []poly.Poly {
	g, values := expand(c, n, "revert(%s)", letterU.polynomial(1, n)), md1("0.8")
	taylor := values.Law.Arrivals(values.Rate).TaylorAtOne(n + 2)
	letterU.agree(c, claim.At("g_%d", n), g[n], taylor, claim.Must(charcoef.G(c.Context(), series.New(taylor))).Coeff(n))
	return g
}

func checkPoleCoefficients(c *claim.Check) claim.Verdict {
	const last = 8
	g := poleCoefficients(c, last)
	return c.PolynomialIdentity(list(last-1, func(i int) claim.PolynomialPoint {
		n := i + 2
		var corrected poly.Poly
		for k := 1; k < n; k++ {
			// s* is formed from a₂, a₃, ..., and aₖ = −uₖ₊₁ by (30), which gives the sign.
			weight := quo(mul(sign(k), choose(n+k-1, k-1)), integer(k))
			corrected = corrected.Add(letterU.characteristic(c, 2, k, n-1).Mul(letterU.power(2, -k-n)).Scale(weight))
		}
		return claim.PolynomialPoint{At: claim.At("n = %d", n), Printed: corrected.Scale(sign(n)), Corrected: corrected, Truth: g[n]}
	}))
}

func checkFiveTerms(c *claim.Check) claim.Verdict {
	// The brackets of (31), without the term in dispute.
	brackets := [][]monomial{
		1: {term("1")},
		2: {term("-1", 3)},
		3: {term("2", 3, 3), term("-1", 4)},
		4: {term("-5", 3, 3, 3), term("5", 4, 3), term("-1", 5)},
		5: {term("14", 3, 3, 3, 3), term("-21", 4, 3, 3), term("3", 4, 4), term("-1", 6)},
	}
	g := poleCoefficients(c, 5)
	return c.PolynomialIdentity(list(5, func(i int) claim.PolynomialPoint {
		n := i + 1
		withPower := func(power int) poly.Poly {
			bracket := letterU.bracket(2, brackets[n]...)
			if n == 5 {
				bracket = bracket.Add(letterU.power(5, 1).Mul(letterU.power(3, 1)).Mul(letterU.power(2, -power)).Scale(integer(6)))
			}
			return bracket.Mul(letterU.power(2, -n))
		}
		return claim.PolynomialPoint{At: claim.At("n = %d", n), Printed: withPower(1), Corrected: withPower(2), Truth: g[n]}
	}))
}

// The zero lies at g(−a₀), where g reverts f − a₀.
func checkFiveZeroTerms(c *claim.Check) claim.Verdict {
	// The coefficients of (a₀/a₁)ⁿ in (79).
	brackets := [][]monomial{
		1: {term("-1")},
		2: {term("-1", 2)},
		3: {term("-2", 2, 2), term("1", 3)},
		4: {term("-5", 2, 2, 2), term("5", 3, 2), term("-1", 4)},
		5: {term("-14", 2, 2, 2, 2), term("21", 3, 2, 2), term("-3", 3, 3), term("-6", 4, 2), term("1", 5)},
	}
	g := expand(c, 5, "revert(%s)", letterA.polynomial(0, 5))
	return c.PolynomialIdentity(list(len(brackets)-1, func(i int) claim.PolynomialPoint {
		n := i + 1
		return claim.PolynomialPoint{At: claim.At("n = %d", n), Printed: letterA.bracket(1, brackets[n]...), Truth: g[n].Mul(letterA.power(1, n)).Scale(sign(n))}
	}))
}

// saddleTerm returns the coefficient of 1/xᵐ in (80), by Laplace's method. The terms
// of exp(x·(a₃t³ + a₄t⁴ + ...)) that contribute are xᵏ·t^2j·s**[k,2m]/k! with j = m + k,
// and along the path of steepest descent t^2j has the mean (2j − 1)!!/(−2a₂x)ʲ.
func saddleTerm(c *claim.Check, m int) (total poly.Poly) {
	for k := 1; k <= 2*m; k++ {
		j := m + k
		mean := quo(factorial(2*j), mul(factorial(j), claim.Pow(integer(-4), j)))
		total = total.Add(letterA.characteristic(c, 2, k, 2*m).Mul(letterA.power(2, -j)).Scale(quo(mean, factorial(k))))
	}
	return total
}

func checkThreeSaddleTerms(c *claim.Check) claim.Verdict {
	// The brackets of (81) times a₂ᵐ, without the term in dispute.
	brackets := [][]monomial{
		1: {term("15/16", 3, 3), term("-3/4", 4)},
		2: {term("3465/512", 3, 3, 3, 3), term("-945/64", 3, 3, 4), term("105/32", 4, 4), term("210/32", 3, 5), term("-15/8", 6)},
		3: {
			term("765765/8192", 3, 3, 3, 3, 3, 3), term("-675675/2048", 3, 3, 3, 3, 4),
			term("135135/512", 3, 3, 4, 4), term("90090/512", 3, 3, 3, 5),
			term("-3465/128", 4, 4, 4), term("-20790/128", 3, 4, 5), term("-10395/128", 3, 3, 6), term("-105/16", 8),
		},
	}
	values := patternless(9)
	library := claim.Must(charcoef.Saddle(c.Context(), series.New(values)))
	return c.PolynomialIdentity(list(3, func(i int) claim.PolynomialPoint {
		m := i + 1
		with := func(weight string, squared int) poly.Poly {
			bracket := letterA.bracket(2, brackets[m]...)
			if m == 3 {
				bracket = bracket.Add(letterA.bracket(2, term("1", squared, squared), term("2", 4, 6), term("2", 3, 7)).Scale(claim.Rat(weight)))
			}
			return bracket.Mul(letterA.power(2, -m)).Scale(sign(m))
		}
		p := claim.PolynomialPoint{At: claim.At("m = %d", m), Printed: with("-945/64", 2), Corrected: with("945/64", 5), Truth: saddleTerm(c, m)}
		letterA.agree(c, "the term "+p.At, p.Truth, values, library.Coeff(m))
		return p
	}))
}
