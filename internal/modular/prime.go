// Package modular computes sequences of rationals modulo word-sized primes, and
// rebuilds them from proven bounds on their denominators and sizes.
package modular

import (
	"math/big"
	"math/bits"
)

// A Prime lies between 2^primeBits and twice that, and is 1 modulo 2·MaxLength.
// A residue is a number below it.
type Prime uint64

const primeBits = 56

// MaxLength limits the slices of this package. A product of two residues is
// below 2^114, so a sum of MaxLength products fits in two words.
const MaxLength = 1 << 14

// primes returns the first n of them that do not divide avoid, which is positive.
func primes(n int, avoid *big.Int) []Prime {
	var found []Prime
	var z, rest big.Int
	for p := uint64(1)<<primeBits + 1; len(found) < n; p += 2 * MaxLength {
		// Below 2^64 the test of primality is never wrong.
		if z.SetUint64(p).ProbablyPrime(0) && rest.Mod(avoid, &z).Sign() != 0 {
			found = append(found, Prime(p))
		}
	}
	return found
}

// Reduce returns the residue of x.
func (p Prime) Reduce(x uint64) uint64 { return x % uint64(p) }

// Residues returns the residue of each of xs.
func (p Prime) Residues(xs ...*big.Int) []uint64 {
	residues, prime := make([]uint64, len(xs)), new(big.Int).SetUint64(uint64(p))
	var quotient, rest big.Int
	for i, x := range xs {
		quotient.DivMod(x, prime, &rest)
		residues[i] = rest.Uint64()
	}
	return residues
}

// Neg returns −x for a residue x.
func (p Prime) Neg(x uint64) uint64 { return p.Reduce(uint64(p) - x) }

// Mul returns the residue of x·y. The factors need not be reduced.
func (p Prime) Mul(x, y uint64) uint64 {
	high, low := bits.Mul64(x, y)
	return bits.Rem64(high, low, uint64(p))
}

func (p Prime) pow(x, n uint64) uint64 {
	y := uint64(1)
	for ; n > 0; n, x = n/2, p.Mul(x, x) {
		if n%2 == 1 {
			y = p.Mul(y, x)
		}
	}
	return y
}

// Inv returns 1/x for a residue x ≠ 0.
func (p Prime) Inv(x uint64) uint64 { return p.pow(x, uint64(p)-2) }

// Inverses returns 1/i at each index 1 ≤ i ≤ n, from p = (p/i)·i + p mod i.
func (p Prime) Inverses(n int) []uint64 {
	inverse := make([]uint64, n+1)
	inverse[1] = 1
	for i := uint64(2); i <= uint64(n); i++ {
		inverse[i] = p.Mul(uint64(p)-uint64(p)/i, inverse[uint64(p)%i])
	}
	return inverse
}

// Convolve returns the sum of xs[i]·ys[len(ys)-1-i] for residues.
func (p Prime) Convolve(xs, ys []uint64) uint64 {
	var high, low, carry uint64
	for i, x := range xs {
		h, l := bits.Mul64(x, ys[len(ys)-1-i])
		low, carry = bits.Add64(low, l, 0)
		high, _ = bits.Add64(high, h, carry)
	}
	return bits.Rem64(high, low, uint64(p))
}

// SelfConvolve is Convolve(xs, xs) in half the time.
func (p Prime) SelfConvolve(xs []uint64) uint64 {
	half := len(xs) / 2
	sum := 2 * p.Convolve(xs[:half], xs)
	if len(xs)%2 == 1 {
		sum += p.Mul(xs[half], xs[half])
	}
	return p.Reduce(sum)
}
