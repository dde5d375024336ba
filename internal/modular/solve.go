package modular

import "math/bits"

// directLength is the length of the blocks within which Solve sums term by
// term. BenchmarkElementary in package series set it.
const directLength = 128

// Solve returns the len(a) ≤ MaxTerms terms of the recurrence
//
//	yₙ = next(n, a₁yₙ₋₁ + a₂yₙ₋₂ + … + aₙy₀),
//
// where next takes and returns a residue. The quotient and the exponential of
// series both have this form.
//
// It divides and conquers. Once the first half of a block of terms is known, one
// fast product adds its share to the sums of the second half. That takes
// O(n·log² n) steps, and at the lengths in use fewer than Newton's iteration.
func (p Prime) Solve(a []uint64, next func(n int, sum uint64) uint64) []uint64 {
	y := make([]uint64, len(a)) // an entry holds a partial sum until its turn comes
	degree := len(a) - 1
	for degree > 0 && a[degree] == 0 {
		degree--
	}
	if degree <= directLength {
		for n := range y {
			y[n] = next(n, p.Convolve(a[1:1+min(n, degree)], y[:n]))
		}
		return y
	}

	ring, work := p.cyclicRing(transformSize(len(a))), make([]uint64, transformSize(len(a)))
	var spectra [bits.UintSize]spectrum // of the first 2, 4, 8, … terms of a
	for n := range y {
		inBlock := n % directLength
		if inBlock == 0 && n > 0 {
			// The terms n−half … n−1 are the first half of a block. The cyclic
			// product wraps around only into that half, which is not read.
			level := bits.TrailingZeros(uint(n))
			half := 1 << level
			if spectra[level] == nil {
				spectra[level] = ring.spectrum(a, 2*half)
			}
			copy(work, y[n-half:n])
			clear(work[half : 2*half])
			ring.cyclicProduct(spectra[level], work[:2*half])
			for i := range min(half, len(y)-n) {
				y[n+i] = p.Add(y[n+i], p.Add(work[half-i], 0))
			}
		}
		y[n] = next(n, p.Add(y[n], p.Convolve(a[1:1+inBlock], y[:n])))
	}
	return y
}
