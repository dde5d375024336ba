package lawtest

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
)

// Listed returns the law whose masses are in proportion to the weights.
func Listed(weights ...int64) law.Law {
	masses := make([]*big.Rat, len(weights))
	for k, w := range weights {
		masses[k] = big.NewRat(w, 7)
	}
	return law.FromMasses(masses)
}

// ExactMasses returns the first n masses of a law whose generating function is rational.
func ExactMasses(l law.Law, n int) []*big.Rat {
	r, _ := l.Rational()
	masses := make([]*big.Rat, n)
	for k := range masses {
		masses[k] = big.NewRat(int64(1-min(k, 1)), 1)
	}
	var term big.Rat
	for range r.Power {
		// Den·next = Num·masses gives each coefficient of next from those before it.
		next := make([]*big.Rat, n)
		for k := range next {
			next[k] = new(big.Rat)
			for j, c := range r.Num[:min(k+1, len(r.Num))] {
				next[k].Add(next[k], term.Mul(term.SetInt(c), masses[k-j]))
			}
			for j := 1; j <= k && j < len(r.Den); j++ {
				next[k].Sub(next[k], term.Mul(term.SetInt(r.Den[j]), next[k-j]))
			}
			next[k].Quo(next[k], term.SetInt(r.Den[0]))
		}
		masses = next
	}
	return masses
}
