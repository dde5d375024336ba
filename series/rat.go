package series

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/modular"
)

// The functions of this file never change an operand, and may return one.
//
// big.Rat reduces a result by one GCD of its whole numerator and denominator.
// Cancelling first (Knuth, section 4.5.1) takes linear time when one operand is
// short, which is the usual case here.

// product returns x·y.
func product(x, y *big.Rat) *big.Rat {
	switch {
	case x.Sign() == 0 || y.IsInt() && isOne(y.Num()):
		return x
	case y.Sign() == 0:
		return y
	}
	a, d, _ := cancel(x.Num(), y.Denom())
	c, b, _ := cancel(y.Num(), x.Denom())
	return modular.Coprime(times(a, c), times(b, d))
}

// sum returns x + y.
func sum(x, y *big.Rat) *big.Rat {
	switch {
	case y.Sign() == 0:
		return x
	case x.Sign() == 0:
		return y
	}
	b, d, common := cancel(x.Denom(), y.Denom())
	num, common, _ := cancel(new(big.Int).Add(times(x.Num(), d), times(y.Num(), b)), common)
	if num.Sign() == 0 {
		return ratZero
	}
	return modular.Coprime(num, times(times(b, d), common))
}

// cancel divides x and y > 0 by their greatest common divisor.
func cancel(x, y *big.Int) (xRest, yRest, common *big.Int) {
	if isOne(y) {
		return x, y, y
	}
	common = new(big.Int).GCD(nil, nil, x, y)
	return over(x, common), over(y, common), common
}

// times returns x·y.
func times(x, y *big.Int) *big.Int {
	switch {
	case isOne(y) || x.Sign() == 0:
		return x
	case isOne(x):
		return y
	}
	return new(big.Int).Mul(x, y)
}

// over returns x/y for a divisor y of x.
func over(x, y *big.Int) *big.Int {
	if isOne(y) {
		return x
	}
	return new(big.Int).Quo(x, y)
}

func isOne(x *big.Int) bool { return x.Sign() > 0 && x.BitLen() == 1 }

func orZero(r *big.Rat) *big.Rat {
	if r == nil {
		return ratZero
	}
	return r
}
