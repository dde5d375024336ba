package shared

import (
	"math"
)

// Alternating evaluates (45) in float64: the mass at n, or the tail there, of the
// queues of some Poisson links with the same load. Its terms are far larger than
// their sum, so it soon has no right digit. Further on they overflow, and the
// result is not finite.
func Alternating(links int, load float64, n int, tail bool) float64 {
	// Summing the masses up to n takes one factor 1 − z out of (43).
	factors := links
	if tail {
		factors--
	}
	sum, choose := 0.0, 1.0
	for m := 0; m <= min(factors, n) && !math.IsNaN(sum); m++ {
		sum += float64(choose * beta(links, load, n-m)) // the conversion forbids a fused operation
		choose *= float64(m-factors) / float64(m+1)
	}
	if sum = float64(sum * math.Pow(1-load, float64(links))); tail {
		return 1 - sum
	}
	return sum
}

// beta evaluates (44), from its last term to its first.
func beta(links int, load float64, s int) float64 {
	sum, choose := 0.0, 1.0
	for k := 0; k <= s && !math.IsNaN(sum); k++ {
		x, n := float64(k+links)*load, float64(s-k)
		sum += choose * math.Exp(x) * math.Pow(-x, n) / math.Gamma(n+1)
		choose *= float64(k+links) / float64(k+1)
	}
	return sum
}
