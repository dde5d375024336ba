package modular

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/rational"
)

// A denominator is a positive integer that was built from short factors. Knowing
// them makes it much quicker to bring a fraction to lowest terms: n! has about
// n·log₂ n bits, but the primes in it have only 1.44·n together.
type denominator struct {
	value   *big.Int
	radical *big.Int // a divisor of value that has all its primes
}

func (d denominator) times(step *big.Int) denominator {
	if step.BitLen() == 1 {
		return d
	}
	_, missing, _ := rational.Cancel(d.radical, step)
	return denominator{rational.Times(d.value, step), rational.Times(d.radical, missing)}
}

// under returns num/d in lowest terms. It changes num.
func (d denominator) under(num *big.Int) *big.Rat {
	if num.Sign() == 0 {
		return new(big.Rat)
	}
	twos := min(num.TrailingZeroBits(), d.value.TrailingZeroBits())
	den := new(big.Int).Rsh(d.value, twos)
	num.Rsh(num, twos)
	// A prime that num and den still share divides the factor taken out last.
	// Squaring that factor removes a high power in a few rounds.
	common := new(big.Int).Rsh(d.radical, d.radical.TrailingZeroBits())
	for common.GCD(nil, nil, common, num).BitLen() > 1 {
		num.Quo(num, common)
		den.Quo(den, common)
		common.GCD(nil, nil, common.Mul(common, common), den)
	}
	return rational.Coprime(num, den)
}
