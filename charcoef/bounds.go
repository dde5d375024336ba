package charcoef

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/modular"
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

// reconstruct returns the rationals of index 0 … n whose residues are given by
// modulo, and which obey the bounds above.
func reconstruct(ctx context.Context, n int, modulo func(p modular.Prime, n int) []uint64) ([]*big.Rat, error) {
	steps := make([]*big.Int, n+1) // Dᵢ/Dᵢ₋₁
	for i := range steps {
		steps[i] = big.NewInt(1)
	}
	composite := make([]bool, n+2)
	for q := 3; q <= n+1; q += 2 {
		if composite[q] {
			continue
		}
		for multiple := q * q; multiple <= n+1; multiple += q {
			composite[multiple] = true
		}
		for i := q - 1; i <= n; i += q - 2 {
			steps[i].Mul(steps[i], big.NewInt(int64(q)))
		}
	}
	bounds := modular.Bounds{Steps: steps, Log2: func(i int) int { return (7*i + 2) / 3 }}
	return modular.Reconstruct(ctx, bounds, func(p modular.Prime) []uint64 { return modulo(p, n) })
}
