package charcoef

import (
	"math/big"
	"math/bits"
)

// A modulus is a prime between 2^primeBits and twice that. A product of two
// residues is below 2^114, so a sum of 2^14 > MaxOrder products fits in two words.
type modulus uint64

const primeBits = 56

// moduli returns the first n of them.
func moduli(n int) []modulus {
	var primes []modulus
	var z big.Int
	for p := uint64(1)<<primeBits + 1; len(primes) < n; p += 2 {
		if z.SetUint64(p).ProbablyPrime(0) { // never wrong below 2^64
			primes = append(primes, modulus(p))
		}
	}
	return primes
}

func (p modulus) reduce(x uint64) uint64 { return x % uint64(p) }

// neg returns −x for a residue x.
func (p modulus) neg(x uint64) uint64 { return p.reduce(uint64(p) - x) }

// mul returns the residue of x·y. The factors need not be reduced.
func (p modulus) mul(x, y uint64) uint64 {
	high, low := bits.Mul64(x, y)
	return bits.Rem64(high, low, uint64(p))
}

// inverses returns 1/i at each index 1 ≤ i ≤ n, from p = (p/i)·i + p mod i.
func (p modulus) inverses(n int) []uint64 {
	inverse := make([]uint64, n+1)
	inverse[1] = 1
	for i := uint64(2); i <= uint64(n); i++ {
		inverse[i] = p.mul(uint64(p)-uint64(p)/i, inverse[uint64(p)%i])
	}
	return inverse
}

// selfConvolve returns the sum of xs[i]·xs[len-1-i] for residues xs.
func (p modulus) selfConvolve(xs []uint64) uint64 {
	var high, low, carry uint64
	i, j := 0, len(xs)-1
	for ; i < j; i, j = i+1, j-1 {
		h, l := bits.Mul64(xs[i], xs[j])
		low, carry = bits.Add64(low, l, 0)
		high, _ = bits.Add64(high, h, carry)
	}
	sum := 2 * bits.Rem64(high, low, uint64(p))
	if i == j {
		sum += p.mul(xs[i], xs[i])
	}
	return p.reduce(sum)
}
