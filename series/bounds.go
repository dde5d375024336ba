package series

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/modular"
	"github.com/deeptail/deeptail/internal/rational"
	"github.com/deeptail/deeptail/precise"
)

// A bound is what is proven about an exact result before it is computed.
type bound struct {
	steps []*big.Int          // steps[0]···steps[n] is a multiple of the denominator of yₙ
	log2  func(n int64) int64 // |yₙ| ≤ 2^log2(n)
}

// bits estimates the length of the longest numerator or denominator that b allows.
func (b bound) bits() int {
	var den float64
	var longest int64
	for n, step := range b.steps {
		if !rational.IsOne(step) {
			den += precise.BigInt(step, sizePrec).Log2()
		}
		longest = max(longest, int64(den)+max(b.log2(int64(n)), 0))
	}
	return clamp(longest)
}

// reconstruct returns the series that meets b and has the given residues. The
// operands have residues too: every prime in their denominators is either below
// their length, and so too small to be a modulus, or divides one of the steps.
func (b bound) reconstruct(ctx context.Context, modulo func(modular.Prime) []uint64) (Exact, error) {
	if err := checkSize(ctx, len(b.steps), b.bits()); err != nil {
		return Exact{}, err
	}
	bounds := modular.Bounds{Steps: b.steps, Log2: func(n int) int { return clamp(b.log2(int64(n))) }}
	coeffs, err := modular.Reconstruct(ctx, bounds, modulo)
	return Exact{newRationals(coeffs)}, err
}

// productBound bounds f·g.
func productBound(ctx context.Context, f, g rationals) (bound, error) {
	steps, err := denominatorSteps(ctx, f.len(), func(_ *big.Int, of []staircase) exponents {
		if len(of[0])+len(of[1]) == 0 {
			return nil
		}
		return of[0].plus(of[1])
	}, f.graded().gains, g.graded().gains)
	if err != nil {
		return bound{}, err
	}
	return bound{steps, productSize(f, g)}, nil
}

// quotientBound bounds f/(1 + u) = f·Σ(−u)ᵏ, for f ≠ 0. The weights are integers.
func quotientBound(ctx context.Context, f, u rationals) (bound, error) {
	steps, err := denominatorSteps(ctx, f.len(), func(_ *big.Int, of []staircase) exponents {
		if len(of[0])+len(of[1]) == 0 {
			return nil
		}
		return of[0].lines(of[1].slope(0))
	}, f.graded().gains, u.graded().gains)
	if err != nil {
		return bound{}, err
	}
	above, below := newMajorant(f), newMajorant(u)
	return bound{steps, cauchy(f.len(), below.halfExponent(), func(e int64) precise.Ball {
		return above.rest(e).Add(above[0]).Log().Add(below.logGeometric(e))
	})}, nil
}

// exponentialBound bounds Σ ±uᵏ/k!, which covers exp u, sin u and cos u. The
// caller may know of primes that occur in no denominator.
func exponentialBound(ctx context.Context, u rationals, absent func(prime *big.Int) bool) (bound, error) {
	steps, err := denominatorSteps(ctx, u.len(), func(base *big.Int, of []staircase) exponents {
		tau := factorialRate(base, u.len())
		if tau > 0 && absent(base) {
			return nil
		}
		return slopeOf(u, of[0], tau).line
	}, u.graded().gains)
	if err != nil {
		return bound{}, err
	}
	m := newMajorant(u)
	return bound{steps, cauchy(u.len(), m.halfExponent(), m.rest)}, nil
}

// powerBound bounds (1 + u)ʳ = Σ C(r,k)·uᵏ. With r = a/b, the weight C(r,k) is an
// integer over bᵏ·k!. A prime that does not divide b is absent from its
// denominator, since r is then congruent to an integer modulo any power of that
// prime. In size, C(r,k) is at most the coefficient of Sᵏ in (1 − S)^−|r|.
func powerBound(ctx context.Context, u rationals, r *big.Rat) (bound, error) {
	if err := checkSize(ctx, 1, r.Denom().BitLen()); err != nil {
		return bound{}, err
	}
	steps, err := denominatorSteps(ctx, u.len(), func(base *big.Int, of []staircase) exponents {
		if inB := of[1].top(); inB > 0 {
			return slopeOf(u, of[0], rate(inB<<rateBits)+factorialRate(base, u.len())).line
		}
		if len(of[0]) == 0 {
			return nil
		}
		return of[0].slope(0).line
	}, u.graded().gains, []*big.Int{r.Denom()})
	if err != nil {
		return bound{}, err
	}
	m, size := newMajorant(u), new(big.Rat).Abs(r)
	start := m.halfExponent() + int64(max(0, r.Num().BitLen()-r.Denom().BitLen())) // where |r|·S is about 1 or less
	return bound{steps, cauchy(u.len(), start, func(e int64) precise.Ball { return m.logGeometric(e).MulRat(size) })}, nil
}

// slopeOf returns the σ of u ≠ 0, whose staircase is s. Before the first stair vⱼ
// is 0, and (vⱼ + τ)/j is greatest at the first term of u.
func slopeOf(u rationals, s staircase, tau rate) rate {
	first, _ := support(u)
	return max(s.slope(tau), staircase{{index: first}}.slope(tau))
}

// passesDwork reports whether the prime p divides no denominator of
// u(x) − u(xᵖ)/p. By Dwork's lemma it then divides no denominator of exp u. That
// keeps n! out of the bound for counting series, such as that of the partitions.
func passesDwork(u rationals, prime *big.Int) bool {
	p := int(prime.Int64())
	weight := big.NewRat(-1, int64(p))
	for j := p; j < u.len(); j += p {
		if divides(prime, rational.Sum(u.coeffs[j], rational.Product(u.coeffs[j/p], weight)).Denom()) {
			return false
		}
	}
	for j, c := range u.coeffs {
		if j%p != 0 && !c.IsInt() && divides(prime, c.Denom()) {
			return false
		}
	}
	return true
}
