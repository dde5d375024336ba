package series

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/modular"
	"github.com/deeptail/deeptail/precise"
)

// An exact reversion is quickest modulo word-sized primes. Write the series as
// a·x·ψ with ψ = 1 + ψ₁x + ψ₂x² + …. Its reversion has the coefficients
// gₙ₊₁ = rₙ/aⁿ⁺¹, where rₙ = [xⁿ] ψ⁻⁽ⁿ⁺¹⁾/(n+1). Two bounds make the rₙ recoverable.
//
// Denominator. Solving g·ψ(g) = x term by term never divides, so rₙ is an integer
// combination of products of ψⱼ whose indices add up to n. A growth bounds
// the denominators of those.
//
// Size. If Σ|ψⱼ|·2⁻ᵉʲ ≤ 1/2, then |ψ| ≥ 1/2 on the circle of radius 2⁻ᵉ, and
// Cauchy's estimate gives |rₙ| ≤ 2ⁿ⁺¹·2ᵉⁿ.

// modularLength is the length below which finding primes costs more than it saves.
const modularLength = 24

type reversion struct {
	lead   *big.Rat // a
	psi    fractions
	bounds modular.Bounds
}

// revertModular reverts xφ. It finds the bounds first, and refuses at once if
// they pass the limits on size.
func revertModular(ctx context.Context, phi Exact) (Exact, error) {
	n := phi.Len()
	if n > modular.MaxLength {
		return Exact{}, fmt.Errorf("%w: an exact reversion of order %d passes the limit of %d; ask for fewer terms", ErrTooLarge, n, modular.MaxLength)
	}
	if err := phi.v.checkSize(ctx, n); err != nil {
		return Exact{}, err
	}
	r := reversion{lead: phi.Coeff(0)}
	r.psi = phi.Scale(new(big.Rat).Inv(r.lead)).v.(fractions)
	denominators, err := denominatorGrowth(ctx, r.psi)
	if err != nil {
		return Exact{}, err
	}
	e, leadBits := radiusExponent(r.psi), phi.Truncate(1).Bits()-1
	size := int(min(denominators.bits(n)+float64(n)*float64(max(e+1, 0)+leadBits), MaxBits+1))
	if err := field.CheckSize(ctx, n, size, 0); err != nil {
		return Exact{}, err
	}
	r.bounds = modular.Bounds{Steps: denominators.steps(n), Log2: func(i int) int { return i + 1 + e*i }}
	return r.run(ctx)
}

// radiusExponent returns a small e with Σ|ψⱼ|·2⁻ᵉʲ ≤ 1/2.
func radiusExponent(psi fractions) int {
	const prec = 32
	balls := Enclose(Exact{psi}, prec).Coeffs()
	e := -MaxBits
	for j := 1; j < len(balls); j++ {
		if !balls[j].IsZero() {
			e = max(e, int(balls[j].Log2())/j-1)
		}
	}
	// That is a first guess. The test below is the proof, and passes within a few steps.
	for half := precise.Int(1, prec).Ldexp(-1); ; e++ {
		sum := precise.Int(0, prec)
		for j := len(balls) - 1; j >= 1; j-- {
			sum = sum.Add(balls[j].Abs()).Ldexp(int64(-e))
		}
		if sum.Less(half) {
			return e
		}
	}
}

func (r reversion) run(ctx context.Context) (Exact, error) {
	coeffs, err := modular.Reconstruct(ctx, r.bounds, r.modulo)
	if err != nil {
		return Exact{}, err
	}
	inverse, power := new(big.Rat).Inv(r.lead), big.NewRat(1, 1)
	return interruptibly(ctx, func() Exact {
		powers := func(int64) *big.Rat {
			power = new(big.Rat).Mul(power, inverse)
			return power
		}
		return New(coeffs).weigh(powers).Shift(1)
	})
}

// modulo returns the rₙ modulo p, by the method of lagrange. The denominator of
// ψ divides the product of the bounds' steps, so p does not divide it.
func (r reversion) modulo(p modular.Prime) []uint64 {
	psi := p.Residues(r.psi.num...)
	n, scale := len(psi), p.Neg(p.Inv(psi[0]))
	one, inverse := make([]uint64, n), make([]uint64, n)
	one[0], inverse[0] = 1, 1
	for i := 1; i < n; i++ {
		inverse[i] = p.Mul(scale, p.Convolve(psi[1:i+1], inverse[:i]))
	}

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
