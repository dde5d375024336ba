package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// compositionClaims covers section 2.
func compositionClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "1",
		Statement: "The characteristic coefficients of f give the Taylor series of G(f(z)).",
		Formula:   `G(f(z)) = G(a_0) + \sum_{m=1}^\infty \sum_{k=1}^m \frac{G^{(k)}(a_0)}{k!} s[k,m] (z-z_0)^m`,
		Check:     checkComposition,
	}, {
		ID:        "2",
		Statement: "The sum that defines s[k,m] has a binomial number of terms.",
		Formula:   `\sum_{j_1+\cdots+j_k=m} 1 = \binom{m-1}{k-1}, \quad j_i>0`,
		Check:     checkTermCount,
	}, {
		ID:        "3",
		Statement: "A recursion yields the characteristic coefficients that (2) defines.",
		Formula:   `s[k,m] = \sum_{j=1}^{m-k+1} s[1,j] \, s[k-1,m-j]`,
		Command:   `coeffs s --series "exp(x)" --k 3 --n 3:9`,
		Check:     checkRecursion,
	}}
}

// patternless returns 1, −2/3, 3/5, −5/7, ...: ratios of primes, so that no
// relation between the coefficients hides a wrong index or sign.
func patternless(n int) []*big.Rat {
	coeffs := []*big.Rat{integer(1)}
	for previous, p := 2, 3; len(coeffs) < n; p += 2 {
		if big.NewInt(int64(p)).ProbablyPrime(0) {
			coeffs = append(coeffs, mul(sign(len(coeffs)), quo(integer(previous), integer(p))))
			previous = p
		}
	}
	return coeffs
}

func table[T series.Number](c *claim.Check, coeffs []T, shift int) *charcoef.Table[T] {
	return claim.Must(charcoef.NewTable(c.Context(), series.New(coeffs), shift))
}

func checkComposition(c *claim.Check) claim.Verdict {
	const order = 12
	a := patternless(order + 1)
	f, s, ctx := series.New(a), table(c, a, 0), c.Context()
	var points []claim.ExactPoint
	for _, outer := range []struct {
		name   string
		taylor func(k int) *big.Rat // at a₀ = 1
		direct series.Exact
	}{
		{"1/p", sign, claim.Must(f.Inv(ctx))},
		{"log p", func(k int) *big.Rat { return quo(sign(k+1), integer(k)) }, claim.Must(f.Log(ctx))},
		{"exp(p−1)", func(k int) *big.Rat { return claim.Pow(factorial(k), -1) }, claim.Must(f.AddConst(integer(-1)).Exp(ctx))},
	} {
		for m := 1; m <= order; m++ {
			points = append(points, claim.ExactPoint{
				At:      claim.At("G = %s, m = %d", outer.name, m),
				Printed: sum(1, m, func(k int) *big.Rat { return mul(outer.taylor(k), s.At(k, m)) }),
				Truth:   outer.direct.Coeff(m),
			})
		}
	}
	return c.ExactIdentity(points)
}

// compositions calls visit with every way to write m as a sum of k positive integers.
func compositions(k, m int, parts []int, visit func(parts []int)) {
	if k == 1 {
		visit(append(parts, m))
		return
	}
	for j := 1; j < m; j++ {
		compositions(k-1, m-j, append(parts, j), visit)
	}
}

// byDefinition compares a formula for s[k,m] with the sum (2), term by term.
func byDefinition(a []*big.Rat, formula func(k, m int) *big.Rat) []claim.ExactPoint {
	var points []claim.ExactPoint
	for m := 1; m < len(a); m++ {
		for k := m; k >= 1; k-- {
			total := new(big.Rat)
			compositions(k, m, nil, func(parts []int) {
				total.Add(total, mul(list(k, func(i int) *big.Rat { return a[parts[i]] })...))
			})
			points = append(points, claim.ExactPoint{At: claim.At("k = %d, m = %d", k, m), Printed: formula(k, m), Truth: total})
		}
	}
	return points
}

func checkTermCount(c *claim.Check) claim.Verdict {
	ones := list(9, func(int) *big.Rat { return integer(1) })
	return c.ExactIdentity(byDefinition(ones, func(k, m int) *big.Rat { return choose(m-1, k-1) }))
}

func checkRecursion(c *claim.Check) claim.Verdict {
	a := patternless(10)
	return c.ExactIdentity(byDefinition(a, table(c, a, 0).At))
}
