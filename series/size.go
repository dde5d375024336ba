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

// maxTotalBits limits the length of an exact result times the bits of its longest
// integer. The Bell and the Bernoulli numbers to order 10,000 are within it.
const maxTotalBits = 2_000_000_000

// checkSize refuses an exact result with n coefficients of the given length.
func checkSize(ctx context.Context, n, bits int) error {
	// With no terms, this checks the bits alone, and counts as no product in a field.Meter.
	if err := field.CheckSize(ctx, 0, bits, 0); err != nil {
		return err
	}
	if n > modular.MaxTerms || int64(n)*int64(bits) > maxTotalBits {
		return fmt.Errorf("%w: %d terms of %d bits pass the limit of %d terms or of %d bits in all; ask for fewer terms", ErrTooLarge, n, bits, modular.MaxTerms, maxTotalBits)
	}
	return nil
}

// clamp brings a number of bits into the range of an int. A value that it
// raises is still an upper bound, and one that it lowers is past every limit.
func clamp(bits int64) int { return int(max(-1<<30, min(bits, 1<<30))) }

// Sizes are bounded by Cauchy's estimate: if |y(x)| ≤ M on the circle of radius
// 2⁻ᵉ, then |yₙ| ≤ M·2ᵉⁿ. For a function of u, M follows from S = Σ|uⱼ|·2⁻ᵉʲ.

// sizePrec is the precision of these bounds.
const sizePrec = 32

// A majorant holds the absolute values of a series' coefficients.
type majorant []precise.Ball

func newMajorant(v rationals) majorant {
	_, high := support(v)
	m := make(majorant, max(high, 1))
	for j, c := range v.coeffs[:high] {
		m[j] = precise.Rat(c, sizePrec).Abs()
	}
	return m
}

// rest returns S, the sum of the terms after the constant at x = 2⁻ᵉ.
func (m majorant) rest(e int64) precise.Ball {
	s := precise.Int(0, sizePrec)
	for j := len(m) - 1; j >= 1; j-- {
		s = s.Add(m[j]).Ldexp(-e)
	}
	return s
}

// halfExponent returns a small e with S ≤ 1/2.
func (m majorant) halfExponent() int64 {
	e := int64(-MaxBits)
	for j := 1; j < len(m); j++ {
		if !m[j].IsZero() {
			e = max(e, int64(m[j].Log2())/int64(j)-1)
		}
	}
	// That is a first guess. The test below is the proof, and passes within a few steps.
	for half := precise.Int(1, sizePrec).Ldexp(-1); !m.rest(e).Less(half); {
		e++
	}
	return e
}

// logGeometric returns log 1/(1 − S), which is unknown unless S < 1.
func (m majorant) logGeometric(e int64) precise.Ball { return m.rest(e).Neg().Log1p().Neg() }

// cauchy returns a bound on log₂|yᵢ|, given the natural logarithm of M on each
// circle. Every circle gives a bound. It looks for the best one for the last of
// n coefficients, from a start where logM is finite, and keeps those on the way.
func cauchy(n int, start int64, logM func(e int64) precise.Ball) func(i int64) int64 {
	type circle struct{ e, log2M int64 }
	var circles []circle
	best, logTwo := int64(math.MaxInt64), precise.Int(2, sizePrec).Log()
	improves := func(e int64) bool {
		log2M := logM(e).Quo(logTwo).Upper().Float64()
		if !(math.Abs(log2M) < 1<<52) {
			return false
		}
		// Rounding to a float64 cannot take a number from above an integer to below it.
		c := circle{e, int64(math.Floor(log2M)) + 1}
		last := c.log2M + e*int64(n-1)
		if last >= best {
			return false
		}
		best, circles = last, append(circles, c)
		return true
	}
	improves(start)
	for _, direction := range []int64{-1, +1} {
		for stride := direction; ; {
			if improves(start + stride) {
				start, stride = start+stride, 2*stride
			} else if stride != direction {
				stride = direction
			} else {
				break
			}
		}
	}
	return func(i int64) int64 {
		least := int64(math.MaxInt64 / 2) // past every limit, if no circle gave a bound
		for _, c := range circles {
			least = min(least, c.log2M+c.e*i)
		}
		return least
	}
}

// productSize returns a bound on log₂ of each coefficient of f·g: it is a sum of
// at most n + 1 products, none above the largest.
func productSize(f, g rationals) func(n int64) int64 {
	a, b := logSizes(f), logSizes(g)
	sizes := make([]int64, len(a))
	for n := range sizes {
		largest := int32(2 * logOfZero)
		for i, size := range a[:n+1] {
			largest = max(largest, size+b[n-i])
		}
		sizes[n] = int64(largest) + int64(big.NewInt(int64(n)).BitLen())
	}
	return func(n int64) int64 { return sizes[n] }
}

// logOfZero is below the logarithm of any coefficient within the limits.
const logOfZero = -4 * MaxBits

// logSizes returns an upper bound on log₂ of each coefficient.
func logSizes(v rationals) []int32 {
	sizes := make([]int32, v.len())
	for i, c := range v.coeffs {
		if sizes[i] = logOfZero; c.Sign() != 0 {
			sizes[i] = int32(c.Num().BitLen() - c.Denom().BitLen() + 1)
		}
	}
	return sizes
}
