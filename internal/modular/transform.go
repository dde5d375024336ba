package modular

import "math/bits"

// A factor is a residue w with ⌊w·2^64/p⌋, which lets Shoup's method multiply by
// it without dividing.
type factor struct{ w, ratio uint64 }

func (p Prime) factor(w uint64) factor {
	ratio, _ := bits.Div64(w, 0, uint64(p))
	return factor{w, ratio}
}

// times returns a number below 2p that is congruent to w·x, for any x: the
// estimated quotient is the true one or one less.
func (f factor) times(x uint64, p Prime) uint64 {
	quotient, _ := bits.Mul64(x, f.ratio)
	return x*f.w - quotient*uint64(p)
}

// A Ring multiplies power series of one length modulo a prime, by the
// number-theoretic transform.
type Ring struct {
	p     Prime
	roots []factor // roots[h+i] is the i-th power of a root of unity of order 2h
}

// Ring returns the ring of series with n terms, 1 ≤ n ≤ MaxLength.
func (p Prime) Ring(n int) Ring {
	size := 2 << bits.Len(uint(n-1))
	// The order of a non-square has every factor 2 of p−1.
	base := uint64(2)
	for p.pow(base, uint64(p)/2) == 1 {
		base++
	}
	root, power := p.pow(base, uint64(p)/uint64(size)), uint64(1)
	roots := make([]factor, size)
	for i := size / 2; i < size; i++ {
		roots[i], power = p.factor(power), p.Mul(power, root)
	}
	for i := size/2 - 1; i > 0; i-- {
		roots[i] = roots[2*i]
	}
	return Ring{p, roots}
}

// transform evaluates the polynomial xs at all powers of the root. Entries enter
// below 2p and gain at most 2p in each of at most 15 rounds, so they stay below
// 2^62 without being reduced.
func (r Ring) transform(xs []uint64) []uint64 {
	size, twice := len(r.roots), 2*uint64(r.p)
	out := make([]uint64, size)
	shift := bits.LeadingZeros32(uint32(size - 1))
	for i, x := range xs {
		out[bits.Reverse32(uint32(i))>>shift] = x
	}
	for h := 1; h < size; h *= 2 {
		roots := r.roots[h : 2*h]
		for block := out; len(block) > 0; block = block[2*h:] {
			low, high := block[:len(roots)], block[h:][:len(roots)]
			for i, root := range roots {
				t := root.times(high[i], r.p)
				low[i], high[i] = low[i]+t, low[i]+twice-t
			}
		}
	}
	return out
}

// Multiplier returns the function that multiplies a series by f.
func (r Ring) Multiplier(f []uint64) func(g []uint64) []uint64 {
	size := len(r.roots)
	scale, factors := r.p.Inv(uint64(size)), make([]factor, size)
	for i, x := range r.transform(f) {
		factors[i] = r.p.factor(r.p.Mul(x, scale))
	}
	return func(g []uint64) []uint64 {
		values := r.transform(g)
		for i, x := range values {
			values[i] = factors[i].times(x, r.p)
		}
		// A second transform inverts the first, with the indices negated.
		values = r.transform(values)
		product := make([]uint64, len(g))
		for i := range product {
			product[i] = r.p.Reduce(values[-i&(size-1)])
		}
		return product
	}
}
