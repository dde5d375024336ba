package charcoef

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
)

// The numbers bₙ and cₙ₋₁ are computed modulo word-sized primes and rebuilt by the
// Chinese remainder theorem. That is exact because of two bounds.
//
// Both start from y = Σ (−1)ⁿ⁺¹bₙxⁿ being the reversion of (y/2)·φ(y), where
// φ = 1 + Σ aⱼyʲ and aⱼ = 2/(j+2)!.
//
// Denominator. By (77), bₙ/2ⁿ is an integer combination of products of aⱼ whose
// indices add up to n−1. An odd prime q divides (j+2)! only if j ≥ q−2, and then
// at most (j+1)/(q−1) ≤ j/(q−2) times (Legendre). So q divides the denominator of
// such a product at most (n−1)/(q−2) times. The prime 2 divides that of aⱼ at
// most j times, and that of the product at most n−1 times. Hence
//
//	Dₙ = ∏ q^⌊(n−1)/(q−2)⌋ over the odd primes q
//
// makes Dₙ·bₙ/2 an integer. By (39), cₙ₋₁ = Σ ±C(n−1,k)·bₖ₊₁/2, so Dₙ·cₙ₋₁ is one too.
//
// Size. On |y| = 1, |φ| ≥ 1 − 2(e − 5/2) > 1/2. Cauchy's estimate applied to
// Lagrange's formula n·bₙ = ±2ⁿ[yⁿ⁻¹]φ⁻ⁿ gives |bₙ| ≤ 4ⁿ, and then |cₙ₋₁| ≤ 2·5ⁿ⁻¹.
// Both are below 2^(7n/3), since 5³ < 2⁷.

// blockLength is the number of consecutive indices that share a remainder basis.
const blockLength = 32

// reconstruct returns the rationals of index 0 … n whose residues are given by
// modulo, and which obey the bounds above.
func reconstruct(ctx context.Context, n int, modulo func(p modulus, n int) []uint64) ([]*big.Rat, error) {
	steps := denominatorSteps(n)
	den := []*big.Int{big.NewInt(1)}
	for i := 1; i <= n; i++ {
		step := big.NewInt(1)
		for _, q := range steps[i] {
			step.Mul(step, new(big.Int).SetUint64(q))
		}
		den = append(den, step.Mul(step, den[i-1]))
	}
	// The product of this many primes is over twice the numerator of index i.
	needed := func(i int) int { return (den[i].BitLen()+(7*i+2)/3+1)/primeBits + 1 }

	primes := moduli(needed(n))
	residues := make([][]uint64, len(primes))
	err := field.ForEach(ctx, len(primes), func(j int) {
		p, d := primes[j], uint64(1)
		residues[j] = modulo(p, n)
		for i, r := range residues[j] {
			for _, q := range steps[i] {
				d = p.mul(d, q)
			}
			residues[j][i] = p.mul(r, d)
		}
	})
	if err != nil {
		return nil, err
	}

	values := make([]*big.Rat, n+1)
	err = field.ForEach(ctx, n/blockLength+1, func(block int) {
		last := n - block*blockLength // the longest first, so that the cores end together
		basis := newBasis(primes[:needed(last)])
		for i := last; i >= 0 && i > last-blockLength && ctx.Err() == nil; i-- {
			values[i] = new(big.Rat).SetFrac(basis.integer(residues, i), den[i])
		}
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

// denominatorSteps lists at each index i ≤ n the prime factors of Dᵢ/Dᵢ₋₁.
func denominatorSteps(n int) [][]uint64 {
	steps := make([][]uint64, n+1)
	composite := make([]bool, n+2)
	for q := 3; q <= n+1; q += 2 {
		if composite[q] {
			continue
		}
		for multiple := q * q; multiple <= n+1; multiple += q {
			composite[multiple] = true
		}
		for i := q - 1; i <= n; i += q - 2 {
			steps[i] = append(steps[i], uint64(q))
		}
	}
	return steps
}

// A basis recovers an integer from its residues modulo some primes.
type basis struct {
	primes    []modulus
	product   *big.Int
	cofactors []*big.Int // product/primes[j]
	inverses  []uint64   // 1/cofactors[j] modulo primes[j]
}

func newBasis(primes []modulus) basis {
	b := basis{primes: primes, product: big.NewInt(1)}
	var prime, inverse big.Int
	for _, p := range primes {
		b.product.Mul(b.product, prime.SetUint64(uint64(p)))
	}
	for _, p := range primes {
		cofactor := new(big.Int).Quo(b.product, prime.SetUint64(uint64(p)))
		b.cofactors = append(b.cofactors, cofactor)
		b.inverses = append(b.inverses, inverse.ModInverse(cofactor, &prime).Uint64())
	}
	return b
}

// integer returns the integer of least magnitude that is residues[j][i] modulo
// the j-th prime, for each j.
func (b basis) integer(residues [][]uint64, i int) *big.Int {
	sum := new(big.Int)
	var weight, term big.Int
	for j, p := range b.primes {
		weight.SetUint64(p.mul(residues[j][i], b.inverses[j]))
		sum.Add(sum, term.Mul(b.cofactors[j], &weight))
	}
	sum.Mod(sum, b.product)
	if term.Lsh(sum, 1).Cmp(b.product) > 0 {
		sum.Sub(sum, b.product)
	}
	return sum
}
