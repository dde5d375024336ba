package series

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/modular"
	"github.com/deeptail/deeptail/internal/rational"
)

// An exact reversion is quickest modulo word-sized primes. Write the series as
// a·x·ψ with ψ = 1 + ψ₁x + ψ₂x² + …. Its reversion has the coefficients
// gₙ₊₁ = rₙ/aⁿ⁺¹, where rₙ = [xⁿ] ψ⁻⁽ⁿ⁺¹⁾/(n+1). Two bounds make the rₙ recoverable.
//
// Denominator. Solving g·ψ(g) = x term by term never divides, so rₙ is an integer
// combination of products of ψⱼ whose indices add up to n, as in denominator.go.
//
// Size. If Σ|ψⱼ|·2⁻ᵉʲ ≤ 1/2, then |ψ| ≥ 1/2 on the circle of radius 2⁻ᵉ, and
// Cauchy's estimate gives |rₙ| ≤ 2ⁿ⁺¹·2ᵉⁿ.

// revertModular reverts xφ. It finds the bounds first, and refuses at once if
// they pass the limits on size.
func revertModular(ctx context.Context, phi Exact) (Exact, error) {
	n := phi.Len()
	if n > modular.MaxLength {
		return Exact{}, fmt.Errorf("%w: an exact reversion of order %d passes the limit of %d; ask for fewer terms", ErrTooLarge, n, modular.MaxLength)
	}
	if err := field.CheckSize(ctx, n, phi.Bits(), 0); err != nil {
		return Exact{}, err
	}
	inverse := new(big.Rat).Inv(phi.Coeff(0))
	psi := lowest(phi.Scale(inverse).v)
	b, err := reversionBound(ctx, psi)
	if err != nil {
		return Exact{}, err
	}
	leadBits := int64(phi.Truncate(1).Bits() - 1)
	if err := field.CheckSize(ctx, n, clamp(int64(b.bits())+int64(n)*leadBits), 0); err != nil {
		return Exact{}, err
	}
	r, err := b.reconstruct(ctx, func(p modular.Prime) []uint64 { return revertModulo(p, psi.residues(p)) })
	if err != nil {
		return Exact{}, err
	}
	return interruptibly(ctx, func() Exact {
		power := big.NewRat(1, 1)
		return r.weigh(func(int64) *big.Rat {
			power = rational.Product(power, inverse)
			return power
		}).Shift(1)
	})
}

// reversionBound bounds the rₙ.
func reversionBound(ctx context.Context, psi rationals) (bound, error) {
	steps, err := denominatorSteps(ctx, psi.len(), func(_ *big.Int, of []staircase) exponents {
		return of[0].slope(0).line
	}, psi.graded().gains)
	if err != nil {
		return bound{}, err
	}
	e := newMajorant(psi).halfExponent()
	return bound{steps, func(n int64) int64 { return n + 1 + e*n }}, nil
}

// revertModulo returns the rₙ modulo p, by the method of lagrange.
func revertModulo(p modular.Prime, psi []uint64) []uint64 {
	n := len(psi)
	one := window([]uint64{1}, 0, n, 0)
	inverse := quoModulo(p, one, psi)

	ring, m := p.Ring(n), int(math.Sqrt(float64(n)))
	small, smallStep := [][]uint64{inverse}, ring.Multiplier(inverse) // small[i] = ψ⁻⁽ⁱ⁺¹⁾
	for i := 1; i < m; i++ {
		small = append(small, smallStep(small[i-1]))
	}
	large, largeStep := one, ring.Multiplier(small[m-1])
	out, reciprocals := make([]uint64, n), p.Inverses(n)
	for i := range out {
		if i > 0 && i%m == 0 {
			large = largeStep(large)
		}
		out[i] = p.Mul(p.Convolve(large[:i+1], small[i%m][:i+1]), reciprocals[i+1])
	}
	return out
}
