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

// A Ring multiplies polynomials modulo a prime, by the number-theoretic transform.
type Ring struct {
	p     Prime
	roots []factor // the powers of a root of unity, with the bits of the exponent reversed
}

// MaxTerms limits the length of the series of a Ring, so that a transform has
// at most 24 rounds.
const MaxTerms = 1 << 23

// transformSize returns the least power of two that is at least n ≥ 1.
func transformSize(n int) int { return 1 << bits.Len(uint(n-1)) }

// Ring returns the ring of series with n terms, 1 ≤ n ≤ MaxTerms.
func (p Prime) Ring(n int) Ring { return p.cyclicRing(2 * transformSize(n)) }

// cyclicRing returns a ring whose transforms have up to size entries.
func (p Prime) cyclicRing(size int) Ring {
	roots := append(make([]factor, 0, size/2), p.factor(1))
	for len(roots) < size/2 {
		step := p.factor(p.rootOfUnity(4 * len(roots)))
		for _, root := range roots {
			roots = append(roots, p.factor(p.Add(step.times(root.w, p), 0)))
		}
	}
	return Ring{p, roots}
}

// forward evaluates the polynomial xs at all roots of unity of order len(xs). A
// round splits block k, a remainder modulo x²ʰ − w², into those modulo xʰ ∓ w,
// where w = roots[k]. Entries enter below 2p and gain at most 2p in each round,
// so they stay below 2^63 without being reduced.
func (r Ring) forward(xs []uint64) {
	p, twice := r.p, 2*uint64(r.p)
	for h := len(xs) / 2; h > 2; h /= 2 {
		for k, root := range r.roots[:len(xs)/(2*h)] {
			splitBlock(xs[2*k*h:][:h], xs[(2*k+1)*h:], root, p)
		}
	}
	if len(xs) == 2 {
		splitBlock(xs[:1], xs[1:], r.roots[0], p)
	}
	// The last two rounds are written out, since their blocks are too short for a loop.
	for k := range len(xs) / 4 {
		x, w, next := (*[4]uint64)(xs[4*k:]), r.roots[k], (*[2]factor)(r.roots[2*k:])
		s, t := w.times(x[2], p), w.times(x[3], p)
		a, b := x[0]+s, next[0].times(x[1]+t, p)
		c, d := x[0]+twice-s, next[1].times(x[1]+twice-t, p)
		x[0], x[1], x[2], x[3] = a+b, a+twice-b, c+d, c+twice-d
	}
}

// The loops over a block are kept out of line, where their variables all fit in registers.
//
//go:noinline
func splitBlock(low, high []uint64, root factor, p Prime) {
	high = high[:len(low)]
	for i, x := range low {
		t := root.times(high[i], p)
		low[i], high[i] = x+t, x+2*uint64(p)-t
	}
}

// backward is the transpose of forward. After forward it gives the polynomial
// back, times len(xs) and with its indices negated. Entries enter and leave below 2p.
func (r Ring) backward(xs []uint64) {
	p, twice := r.p, 2*uint64(r.p)
	for k := range len(xs) / 4 {
		x, w, next := (*[4]uint64)(xs[4*k:]), r.roots[k], (*[2]factor)(r.roots[2*k:])
		a, b := min(x[0]+x[1], x[0]+x[1]-twice), next[0].times(x[0]+twice-x[1], p)
		c, d := min(x[2]+x[3], x[2]+x[3]-twice), next[1].times(x[2]+twice-x[3], p)
		x[0], x[1], x[2], x[3] = min(a+c, a+c-twice), min(b+d, b+d-twice), w.times(a+twice-c, p), w.times(b+twice-d, p)
	}
	if len(xs) == 2 {
		joinBlock(xs[:1], xs[1:], r.roots[0], p)
	}
	for h := 4; h < len(xs); h *= 2 {
		for k, root := range r.roots[:len(xs)/(2*h)] {
			joinBlock(xs[2*k*h:][:h], xs[(2*k+1)*h:], root, p)
		}
	}
}

//go:noinline
func joinBlock(low, high []uint64, root factor, p Prime) {
	high = high[:len(low)]
	twice := 2 * uint64(p)
	for i, x := range low {
		y := high[i]
		low[i], high[i] = min(x+y, x+y-twice), root.times(x+twice-y, p)
	}
}

// A spectrum is the transform of a polynomial, ready to multiply others modulo xⁿ − 1.
type spectrum []uint64

// spectrum transforms the first size terms of f. It multiplies them by
// 2^64/size, which the two steps of cyclicProduct take out again.
func (r Ring) spectrum(f []uint64, size int) spectrum {
	values := make(spectrum, size)
	copy(values, f)
	r.forward(values)
	scale := r.p.factor(r.p.Reduce(1 << (64 - bits.TrailingZeros(uint(size)))))
	for i, x := range values {
		values[i] = scale.times(x, r.p)
	}
	return values
}

// cyclicProduct replaces g by f·g modulo xⁿ − 1, with n = len(f) = len(g). The
// coefficient of xⁱ is left at the index −i modulo n, and is below 2p.
func (r Ring) cyclicProduct(f spectrum, g []uint64) {
	r.forward(g)
	// This is Montgomery's product. As p = 1 + k·2^32, its inverse modulo 2^64 is 2 − p.
	p := uint64(r.p)
	for i, x := range g[:len(f)] {
		high, low := bits.Mul64(x, f[i])
		excess, _ := bits.Mul64(low*(2-p), p)
		g[i] = high + p - excess
	}
	r.backward(g)
}

// Multiplier returns the function that multiplies a series by f.
func (r Ring) Multiplier(f []uint64) func(g []uint64) []uint64 {
	size := 2 * len(r.roots)
	factors := r.spectrum(f, size)
	return func(g []uint64) []uint64 {
		values, product := make([]uint64, size), make([]uint64, len(g))
		copy(values, g)
		r.cyclicProduct(factors, values)
		for i := range product {
			product[i] = r.p.Add(values[-i&(size-1)], 0)
		}
		return product
	}
}
