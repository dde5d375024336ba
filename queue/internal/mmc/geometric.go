package mmc

import (
	"math/big"
	"math/bits"

	"github.com/deeptail/deeptail/precise"
)

// powerSums are Σ ρ^i, Σ i·ρ^i and Σ i²·ρ^i over some range of i.
type powerSums struct{ total, first, second precise.Ball }

// shifted returns the sums with i + n in place of the factor i.
func (s powerSums) shifted(n int64) powerSums {
	first := s.first.Add(s.total.MulInt(n))
	return powerSums{s.total, first, s.second.Add(s.first.Add(first).MulInt(n))}
}

func (s powerSums) times(x precise.Ball) powerSums {
	return powerSums{s.total.Mul(x), s.first.Mul(x), s.second.Mul(x)}
}

func (s powerSums) plus(t powerSums) powerSums {
	return powerSums{s.total.Add(t.total), s.first.Add(t.first), s.second.Add(t.second)}
}

// moments returns the mean and the variance of the law in proportion to the terms.
func (s powerSums) moments() (mean, variance precise.Ball) {
	mean = s.first.Quo(s.total)
	return mean, s.second.Quo(s.total).Sub(mean.Sqr())
}

// geometricSums returns the sums over 0 ≤ i < n. If n is Unlimited, ρ must be below 1.
func geometricSums(rho *big.Rat, n int64, prec uint) powerSums {
	if n == Unlimited {
		total := precise.Rat(new(big.Rat).Sub(big.NewRat(1, 1), rho), prec).Inv()
		first := total.Sqr().MulRat(rho)
		return powerSums{total, first, first.Mul(total.Ldexp(1).AddInt(-1))}
	}
	length := bits.Len64(uint64(n))
	prec += uint(length) // each doubling doubles the relative error of the power
	ratio, one := precise.Rat(rho, prec), precise.Int(1, prec)
	// The sums cover i < done, and power is ρ^done.
	sums, done, power := powerSums{}, int64(0), one
	for bit := length - 1; bit >= 0; bit-- {
		sums, done, power = sums.plus(sums.shifted(done).times(power)), 2*done, power.Sqr()
		if n>>bit&1 == 1 {
			sums, done, power = sums.plus(powerSums{total: power}.shifted(done)), done+1, power.Mul(ratio)
		}
	}
	return sums
}
