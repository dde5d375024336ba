package series

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/rational"
	"github.com/deeptail/deeptail/precise"
)

// Denominators are bounded one factor at a time. The denominators of the
// operands are products of powers of coprime bases. The bases are the primes
// below the length of the series, which factorials bring in, and larger numbers
// that are found by GCDs alone, so that nothing long has to be factored.
//
// A quotient, an elementary function or a reversion of u = u₁x + u₂x² + … has as
// its n-th coefficient a sum of terms w·uᵢ·uⱼ···, whose indices add up to n. Let
// a base occur at most vⱼ times in the denominator of uⱼ, and at most k·τ times
// in that of the weight w of a term with k factors. With σ the greatest
// (vⱼ + τ)/j, it then occurs at most σ·n times in the denominator of any term.

// A staircase gives the exponent of one base in the least common denominator of
// the coefficients up to each index. It lists the indices where that rises.
type staircase []stair

type stair struct {
	index int
	count int64
}

// A rate is a number of factors, counted in units of 2^−rateBits and rounded up.
// The limits on size keep a rate below 2^20 factors and an index below 2^23, so
// their product fits.
type rate int64

const rateBits = 20

// slope returns the greatest (vⱼ + τ)/j over the stairs, whose indices must be
// positive. Between two stairs vⱼ stays the same, so the quotient only falls.
func (s staircase) slope(tau rate) (sigma rate) {
	for _, at := range s {
		sigma = max(sigma, (rate(at.count<<rateBits)+tau+rate(at.index)-1)/rate(at.index))
	}
	return sigma
}

// factorialRate returns the τ of 1/k! for k < n. By Legendre's formula a prime p
// divides k! fewer than k/(p − 1) times. The bases from n on do not divide it.
func factorialRate(base *big.Int, n int) rate {
	if base.Cmp(big.NewInt(int64(n))) >= 0 {
		return 0
	}
	return 1<<rateBits/rate(base.Int64()-1) + 1
}

// exponents fills in how often one base can occur in the denominator of each
// coefficient. The counts start as zeros, and must not fall with the index.
type exponents func(counts []int64)

// line is the bound σ·n.
func (sigma rate) line(counts []int64) { staircase{{}}.lines(sigma)(counts) }

// lines bounds the product of a series that has the staircase s with one that
// is bounded by σ·n: the greatest vᵢ + σ·(n − i) over i ≤ n.
func (s staircase) lines(sigma rate) exponents {
	return func(counts []int64) {
		var height rate
		for n := range counts {
			for ; len(s) > 0 && s[0].index == n; s = s[1:] {
				height = max(height, rate(s[0].count<<rateBits))
			}
			counts[n] = int64(height >> rateBits)
			height += sigma
		}
	}
}

// plus bounds the product of two series: the greatest vᵢ + wⱼ over i + j ≤ n.
func (s staircase) plus(t staircase) exponents {
	return func(counts []int64) {
		t := append(staircase{{}}, t...)
		for _, a := range append(staircase{{}}, s...) {
			for _, b := range t {
				if n := a.index + b.index; n < len(counts) {
					counts[n] = max(counts[n], a.count+b.count)
				}
			}
		}
		for n := 1; n < len(counts); n++ {
			counts[n] = max(counts[n], counts[n-1])
		}
	}
}

// denominatorSteps returns n integers whose running products are multiples of the
// denominators of a result. Each operand is given by its gains (see graded). For
// each base, rule gets the operands' staircases and returns the result's bound,
// or nil if the base cannot occur.
func denominatorSteps(ctx context.Context, n int, rule func(base *big.Int, operands []staircase) exponents, gains ...[]*big.Int) ([]*big.Int, error) {
	bases, stairs, err := factorGains(ctx, n, gains)
	if err != nil {
		return nil, err
	}
	steps, counts, bits := slices.Repeat([]*big.Int{big.NewInt(1)}, n), make([]int64, n), 0.0
	for i, base := range bases {
		fill := rule(base, stairs[i])
		if fill == nil {
			continue
		}
		clear(counts)
		fill(counts)
		bits += float64(counts[n-1]) * precise.BigInt(base, 64).Log2()
		if err := cmp.Or(ctx.Err(), checkSize(ctx, n, int(min(bits, MaxBits+1)))); err != nil {
			return nil, err
		}
		var before int64
		for j, count := range counts {
			if count > before {
				steps[j], before = rational.Times(steps[j], new(big.Int).Exp(base, big.NewInt(count-before), nil)), count
			}
		}
	}
	return steps, nil
}
