package series

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/modular"
	"github.com/deeptail/deeptail/precise"
)

// An exact reversion is quickest modulo word-sized primes. Write the series as
// a·x·ψ with ψ = 1 + ψ₁x + ψ₂x² + …. Its reversion has the coefficients
// gₙ₊₁ = rₙ/aⁿ⁺¹, where rₙ = [xⁿ] ψ⁻⁽ⁿ⁺¹⁾/(n+1). Two bounds make the rₙ recoverable.
//
// Denominator. Solving g·ψ(g) = x term by term never divides, so rₙ is an integer
// combination of products of ψⱼ whose indices add up to n. If a prime q divides
// the denominator of each ψⱼ at most σj times, it divides that of rₙ at most σn times.
//
// Size. If Σ|ψⱼ|·2⁻ᵉʲ ≤ 1/2, then |ψ| ≥ 1/2 on the circle of radius 2⁻ᵉ, and
// Cauchy's estimate gives |rₙ| ≤ 2ⁿ⁺¹·2ᵉⁿ.

const (
	// modularLength is the length below which finding primes costs more than it saves.
	modularLength = 24
	// maxTrialDivisor ends the search for the primes q.
	maxTrialDivisor = 1 << 16
)

type reversion struct {
	lead   *big.Rat // a
	psi    fractions
	bounds modular.Bounds
}

// planReversion finds the bounds for reverting xφ. It gives up if a denominator
// has a large prime factor, or if the bounds pass the limits on size.
func planReversion(phi Exact) (r reversion, ok bool) {
	n := phi.Len()
	if n < modularLength || n > modular.MaxLength {
		return r, false
	}
	r.lead = phi.Coeff(0)
	r.psi = phi.Scale(new(big.Rat).Inv(r.lead)).v.(fractions)
	slopes, ok := denominatorSlopes(r.psi)
	if !ok {
		return r, false
	}
	e := radiusExponent(r.psi)
	bits := float64(max(e+1, 0) + phi.Truncate(1).Bits())
	for q, s := range slopes {
		bits += math.Log2(float64(q)) * float64(s.count) / float64(s.index)
	}
	if size := int(min(bits*float64(n), MaxBits+1)); checkSize(n, size, size) != nil {
		return r, false
	}
	r.bounds.Log2 = func(i int) int { return i + 1 + e*i }
	r.bounds.Steps = []*big.Int{big.NewInt(1)}
	for i := int64(1); i < int64(n); i++ {
		step := big.NewInt(1)
		for q, s := range slopes {
			if times := i*s.count/s.index - (i-1)*s.count/s.index; times > 0 {
				step.Mul(step, new(big.Int).Exp(big.NewInt(q), big.NewInt(times), nil))
			}
		}
		r.bounds.Steps = append(r.bounds.Steps, step)
	}
	return r, true
}

// A slope is σ = count/index.
type slope struct{ count, index int64 }

// denominatorSlopes returns σ for each prime q in the denominator of ψ.
func denominatorSlopes(psi fractions) (slopes map[int64]slope, ok bool) {
	slopes = map[int64]slope{}
	// counts factors the least common denominator of ψ₀ … ψⱼ, which is psi.den/common.
	counts, common := map[int64]int64{}, psi.den
	var divisor, quotient, rest big.Int
	for j := int64(1); j < int64(psi.len()); j++ {
		next := new(big.Int).GCD(nil, nil, common, psi.num[j])
		gained := new(big.Int).Quo(common, next)
		common = next
		for q := int64(2); gained.BitLen() > 1; {
			if q > maxTrialDivisor {
				return nil, false
			}
			if quotient.QuoRem(gained, divisor.SetInt64(q), &rest); rest.Sign() != 0 {
				q++
				continue
			}
			gained.Set(&quotient)
			counts[q]++
			if s, seen := slopes[q]; !seen || counts[q]*s.index > s.count*j {
				slopes[q] = slope{counts[q], j}
			}
		}
	}
	return slopes, true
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
// ψ has only small prime factors, so p does not divide it.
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
