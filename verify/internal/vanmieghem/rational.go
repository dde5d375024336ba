package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// Exact arithmetic that reads like a formula. No function changes its arguments.

func integer(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func add(terms ...*big.Rat) *big.Rat {
	total := new(big.Rat)
	for _, term := range terms {
		total.Add(total, term)
	}
	return total
}

func mul(factors ...*big.Rat) *big.Rat {
	product := integer(1)
	for _, factor := range factors {
		product.Mul(product, factor)
	}
	return product
}

func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
func neg(a *big.Rat) *big.Rat    { return new(big.Rat).Neg(a) }

// sign returns (−1)ⁿ.
func sign(n int) *big.Rat { return integer(1 - 2*(n&1)) }

func factorial(n int) *big.Rat { return new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(n))) }

func choose(n, k int) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Binomial(int64(n), int64(k)))
}

// sum returns term(first) + ... + term(last).
func sum(first, last int, term func(k int) *big.Rat) *big.Rat {
	total := new(big.Rat)
	for k := first; k <= last; k++ {
		total.Add(total, term(k))
	}
	return total
}

// sumBalls is sum for balls.
func sumBalls(first, last int, term func(k int) precise.Ball) precise.Ball {
	var terms []precise.Ball
	for k := first; k <= last; k++ {
		terms = append(terms, term(k))
	}
	return precise.Sum(terms)
}

// list returns item(0), ..., item(n−1).
func list[T any](n int, item func(k int) T) []T {
	items := make([]T, n)
	for k := range items {
		items[k] = item(k)
	}
	return items
}

// polynomial evaluates the polynomial with the given coefficients at z.
func polynomial(coeffs []*big.Rat, z *big.Rat) *big.Rat {
	return sum(0, len(coeffs)-1, func(k int) *big.Rat { return mul(coeffs[k], claim.Pow(z, k)) })
}

// rats parses literals.
func rats(texts ...string) []*big.Rat {
	return list(len(texts), func(k int) *big.Rat { return claim.Rat(texts[k]) })
}
