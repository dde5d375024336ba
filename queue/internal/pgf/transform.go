package pgf

import (
	"context"
	"math/bits"

	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
)

// rootsOfUnity returns ωᵏ for k = 0 to size/2, where ω = e^(2πi/size).
func rootsOfUnity(ctx context.Context, size int, prec uint) ([]precise.Complex, error) {
	sin, cos := precise.Pi(prec).QuoInt(int64(size / 2)).SinCos()
	roots := append(make([]precise.Complex, 0, size/2+1), precise.Complex128(1, prec), precise.Rect(cos, sin))
	for k := 2; k <= size/2 && ctx.Err() == nil; k++ {
		if k > size/4 {
			roots = append(roots, roots[size/2-k].Conj().Neg())
		} else {
			roots = append(roots, roots[k/2].Mul(roots[k-k/2]))
		}
	}
	return roots, ctx.Err()
}

// realTransform returns the M real sums xₙ = Σ vₖ·ω⁻ᵏⁿ over k < M, where v(M−k) is the
// conjugate of vₖ. It is given the vₖ and the ωᵏ up to k = M/2.
//
// One transform of half the length has the x₂ⱼ as real parts and the x₂ⱼ₊₁ as imaginary ones.
func realTransform(ctx context.Context, v, roots []precise.Complex) ([]precise.Ball, error) {
	half := len(v) - 1
	packed := make([]precise.Complex, half)
	err := parallel.For(ctx, half, func(k int) {
		opposite := v[half-k].Conj()
		turn := roots[max(half/2-k, k-half/2)] // i·ω⁻ᵏ = ω^(M/4 − k)
		if k > half/2 {
			turn = turn.Conj()
		}
		reversed := bits.Reverse(uint(k)) >> (bits.LeadingZeros(uint(half)) + 1)
		packed[reversed] = v[k].Add(opposite).Add(v[k].Sub(opposite).Mul(turn))
	})
	// Cooley and Tukey's method.
	for span := 1; span < half && err == nil; span *= 2 {
		err = parallel.For(ctx, half/2, func(pair int) {
			k := pair % span
			i := 2*pair - k
			turned := packed[i+span]
			if k > 0 {
				turned = turned.Mul(roots[k*(half/span)].Conj())
			}
			packed[i], packed[i+span] = packed[i].Add(turned), packed[i].Sub(turned)
		})
	}
	x := make([]precise.Ball, 0, 2*half)
	for _, z := range packed {
		x = append(x, z.Real(), z.Imag())
	}
	return x, err
}
