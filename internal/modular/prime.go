// Package modular computes sequences of rationals modulo word-sized primes, and
// rebuilds them from proven bounds on their denominators and sizes.
package modular

import (
	"context"
	"math/big"
	"math/bits"
)

// A Prime lies between 2^primeBits and twice that, and is 1 modulo 2^rootBits.
// Modulo it, nonSquare has no square root. A residue is a number below it.
type Prime uint64

const (
	primeBits = 56
	rootBits  = 32
	nonSquare = 3
)

// MaxLength limits the slices of Convolve. A product of two residues is below
// 2^114, so a sum of MaxLength products fits in two words.
const MaxLength = 1 << 14

// primes returns the first n of them that do not divide avoid, which is positive.
func primes(ctx context.Context, n int, avoid *big.Int) ([]Prime, error) {
	var found []Prime
	for p := Prime(1<<primeBits + 1); len(found) < n; p += 1 << rootBits {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// By Proth's theorem k·2^m + 1 with k < 2^m is prime if a number raised
		// to k·2^(m−1) is −1. That number is then not a square.
		if p.pow(nonSquare, uint64(p)/2) == uint64(p)-1 && p.Residues(avoid)[0] != 0 {
			found = append(found, p)
		}
	}
	return found, nil
}

// Reduce returns the residue of x.
func (p Prime) Reduce(x uint64) uint64 { return x % uint64(p) }

// Residues returns the residue of each of xs.
func (p Prime) Residues(xs ...*big.Int) []uint64 {
	residues := make([]uint64, len(xs))
	base := p.factor(p.pow(2, bits.UintSize))
	places := []uint64{1} // the powers of the base, each below 2p
	for i, x := range xs {
		if x.IsUint64() {
			residues[i] = p.reduceWide(0, x.Uint64())
			continue
		}
		words := x.Bits()
		for len(places) < len(words) {
			places = append(places, base.times(places[len(places)-1], p))
		}
		var top, high, low, carry uint64
		for j, place := range places[:len(words)] {
			h, l := bits.Mul64(uint64(words[j]), place)
			low, carry = bits.Add64(low, l, 0)
			high, carry = bits.Add64(high, h, carry)
			top, _ = bits.Add64(top, 0, carry)
		}
		if residues[i] = p.reduceWide(p.reduceWide(top, high), low); x.Sign() < 0 {
			residues[i] = p.Neg(residues[i])
		}
	}
	return residues
}

// reduceWide returns the residue of high·2^64 + low. It divides as seldom as it can.
func (p Prime) reduceWide(high, low uint64) uint64 {
	if high == 0 && low < uint64(p) {
		return low
	}
	if high >= uint64(p) {
		high %= uint64(p)
	}
	_, rest := bits.Div64(high, low, uint64(p))
	return rest
}

// Add returns x + y for numbers whose sum is below 2p.
func (p Prime) Add(x, y uint64) uint64 { return min(x+y, x+y-uint64(p)) }

// Neg returns −x for a residue x.
func (p Prime) Neg(x uint64) uint64 { return p.Add(uint64(p)-x, 0) }

// Mul returns the residue of x·y. The factors need not be reduced.
func (p Prime) Mul(x, y uint64) uint64 { return p.reduceWide(bits.Mul64(x, y)) }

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

// rootOfUnity returns a residue of exactly the given order, which is a power of
// two up to 2^rootBits. The order of a non-square has every factor 2 of p − 1.
func (p Prime) rootOfUnity(order int) uint64 { return p.pow(nonSquare, uint64(p)/uint64(order)) }

// I returns a square root of −1.
func (p Prime) I() uint64 { return p.rootOfUnity(4) }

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
	var high, low uint64
	for ; len(xs) >= 4; xs, ys = xs[4:], ys[:len(ys)-4] {
		x, y := (*[4]uint64)(xs), (*[4]uint64)(ys[len(ys)-4:])
		high, low = addProduct(high, low, x[0], y[3])
		high, low = addProduct(high, low, x[1], y[2])
		high, low = addProduct(high, low, x[2], y[1])
		high, low = addProduct(high, low, x[3], y[0])
	}
	for i, x := range xs {
		high, low = addProduct(high, low, x, ys[len(ys)-1-i])
	}
	return p.reduceWide(high, low)
}

// addProduct adds x·y to a number of two words.
func addProduct(high, low, x, y uint64) (uint64, uint64) {
	h, l := bits.Mul64(x, y)
	low, carry := bits.Add64(low, l, 0)
	high, _ = bits.Add64(high, h, carry)
	return high, low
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
