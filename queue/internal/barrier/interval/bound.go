package interval

import (
	"math/big"
	"math/bits"
)

// A bound is one end of an interval: the number digits·B^exp, where B is the base
// of a machine word. The last digit is not 0 unless the number is. An exponent that
// counts words costs a spare digit, and saves every shift of bits.
type bound struct {
	digits []big.Word
	exp    *int64
}

// A direction is the way that a bound rounds: what it adds, in units of its first
// digit, for each part that it drops.
type direction = uint

const (
	down direction = 0
	up   direction = 1
)

// leastExp keeps sums of exponents from overflowing. It is far below any ball.
const leastExp = -1 << 58

func (z bound) isZero() bool { return z.digits[len(z.digits)-1] == 0 }

// add adds x·B^exp to z. The last digit of x is not 0, and x is no shorter than z.
func (z bound) add(x []big.Word, exp int64, round direction) {
	n := len(z.digits)
	base := exp + int64(len(x)-n)
	if base < leastExp {
		if round == down {
			return
		}
		exp, base = exp+leastExp-base, leastExp
	}
	carry := round // for the digits of x below the base
	if z.isZero() {
		*z.exp = base
	} else if gap := base - *z.exp; gap > 0 {
		z.drop(int(min(gap, int64(n))))
		*z.exp = base
		z.increase(round)
	}
	x = x[min(*z.exp-exp, int64(len(x))):]
	digits := z.digits
	for i, digit := range x {
		var sum uint
		sum, carry = bits.Add(uint(digits[i]), uint(digit), carry)
		digits[i] = big.Word(sum)
	}
	for i := len(x); i < n && carry != 0; i++ {
		if digits[i]++; digits[i] != 0 {
			carry = 0
		}
	}
	if carry != 0 {
		z.overflow(round)
	}
}

// drop removes the first k digits, and leaves the exponent to the caller.
func (z bound) drop(k int) {
	clear(z.digits[copy(z.digits, z.digits[k:]):])
}

// increase adds round to the first digit.
func (z bound) increase(round direction) {
	if round == down {
		return
	}
	for i := range z.digits {
		if z.digits[i]++; z.digits[i] != 0 {
			return
		}
	}
	z.overflow(round)
}

// overflow makes room for a carry out of the last digit.
func (z bound) overflow(round direction) {
	z.drop(1)
	z.digits[len(z.digits)-1] = 1
	*z.exp++
	z.increase(round)
}

// addMul adds x·y to z. The product goes through room, which holds twice as many digits.
func (z bound) addMul(x, y bound, room []big.Word, round direction) {
	if x.isZero() || y.isZero() {
		return
	}
	exp := *x.exp + *y.exp
	if exp+int64(len(room)) <= *z.exp && !z.isZero() {
		z.increase(round) // the product is below one unit of the first digit
		return
	}
	z.add(multiply(room, x.digits, y.digits), exp, round)
}

// set makes z a bound of x·B^exp, for x ≥ 0.
func (z bound) set(x *big.Int, exp int64, round direction) {
	clear(z.digits)
	digits := x.Bits()
	if spare := len(z.digits) - len(digits); spare < 0 {
		z.add(digits, exp, round)
	} else {
		copy(z.digits[spare:], digits)
		*z.exp = exp - int64(spare)
	}
}

// integer returns the digits as a number that shares their memory.
func (z bound) integer() *big.Int { return new(big.Int).SetBits(z.digits) }
