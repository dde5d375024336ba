// Package rational is arithmetic on long fractions and integers that are treated
// as immutable. Its functions never change an operand, and may return one.
//
// big.Rat reduces a result by one GCD of its whole numerator and denominator.
// Cancelling first (Knuth, The Art of Computer Programming, section 4.5.1) takes
// linear time when one operand is short, which is the usual case in a series.
package rational

import "math/big"

// Product returns x·y.
func Product(x, y *big.Rat) *big.Rat {
	switch {
	case x.Sign() == 0 || y.IsInt() && IsOne(y.Num()):
		return x
	case y.Sign() == 0:
		return y
	}
	a, d, _ := Cancel(x.Num(), y.Denom())
	c, b, _ := Cancel(y.Num(), x.Denom())
	return Coprime(Times(a, c), Times(b, d))
}

// Sum returns x + y.
func Sum(x, y *big.Rat) *big.Rat {
	switch {
	case y.Sign() == 0:
		return x
	case x.Sign() == 0:
		return y
	}
	b, d, common := Cancel(x.Denom(), y.Denom())
	num, common, _ := Cancel(new(big.Int).Add(Times(x.Num(), d), Times(y.Num(), b)), common)
	if num.Sign() == 0 {
		return new(big.Rat)
	}
	return Coprime(num, Times(Times(b, d), common))
}

// Cancel divides x and y > 0 by their greatest common divisor.
func Cancel(x, y *big.Int) (xRest, yRest, common *big.Int) {
	if IsOne(y) {
		return x, y, y
	}
	common = new(big.Int).GCD(nil, nil, x, y)
	return Over(x, common), Over(y, common), common
}

// Times returns x·y.
func Times(x, y *big.Int) *big.Int {
	switch {
	case IsOne(y) || x.Sign() == 0:
		return x
	case IsOne(x):
		return y
	}
	return new(big.Int).Mul(x, y)
}

// Over returns x/y for a divisor y of x.
func Over(x, y *big.Int) *big.Int {
	if IsOne(y) {
		return x
	}
	return new(big.Int).Quo(x, y)
}

// IsOne reports whether x is 1.
func IsOne(x *big.Int) bool { return x.Sign() > 0 && x.BitLen() == 1 }

// Coprime returns num/den for coprime integers with den > 0. It saves the GCD
// that [big.Rat.SetFrac] would take.
func Coprime(num, den *big.Int) *big.Rat {
	r := new(big.Rat).SetInt(num)
	r.Denom().Set(den) // once r has been set, Denom is a reference
	return r
}
