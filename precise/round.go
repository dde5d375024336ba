package precise

import (
	"math"
	"math/big"

	"github.com/cockroachdb/apd/v3"
)

// A Rounding says which neighbouring decimal stands for a number.
type Rounding int

// The roundings. Nearest breaks ties to the even digit.
const (
	Nearest Rounding = iota
	Floor
	Ceil
)

var rounders = map[Rounding]apd.Rounder{
	Nearest: apd.RoundHalfEven, Floor: apd.RoundFloor, Ceil: apd.RoundCeiling,
}

// Round rounds x to the given number of significant digits, from 1 to a little
// above [MaxDigits], and reports whether every number in x rounds to that same decimal.
// Settled or not, the result for Floor is a lower bound of x, and for Ceil an
// upper bound. The exception is a ball that is unknown or about to overflow: like
// arguments out of range, it gives 0, unsettled.
func (x Ball) Round(digits int, mode Rounding) (d Decimal, settled bool) {
	if _, known := rounders[mode]; !known || !x.printable() || digits < 1 || digits > MaxDigits*3/2 {
		return Decimal{}, false
	}
	// Every rounding is monotone, so the two ends decide for all between them.
	var below, above scaledBall
	if x.Accuracy() >= 2 {
		below = scaleToDigits(x, digits)
		above = below
	} else {
		below, above = scaleToDigits(x.Lower(), digits), scaleToDigits(x.Upper(), digits)
	}
	lo, hi := below.roundEnd(-1, digits, mode), above.roundEnd(+1, digits, mode)
	if mode == Ceil {
		return hi, lo == hi
	}
	return lo, lo == hi
}

// printable reports whether the ends of x can be formed and scaled without overflow.
func (x Ball) printable() bool { return x.upper().exp < maxExp-1 }

// A scaledBall is a ball that was multiplied by 10^power.
type scaledBall struct {
	Ball
	power int64
}

// scaleToDigits takes an x whose radius is at most a quarter of its midpoint.
// Unless x is 0, it scales x until every number in it has an integer part with
// a few digits more than asked for.
func scaleToDigits(x Ball, digits int) scaledBall {
	x.prec = max(x.size(), x.Prec(), uint(float64(digits)*bitsPerDigit)) + 64
	s := scaledBall{x, 0}
	// At huge exponents the first estimate of the power is rough.
	for !x.IsZero() {
		spare := s.Log2()/bitsPerDigit - float64(digits)
		if spare >= 0.5 && spare <= 3.5 {
			break
		}
		s.power += int64(math.Round(2 - spare))
		s.Ball = timesPow10(x, s.power)
	}
	return s
}

// roundEnd rounds a number that is at, or just beyond, one end of s, and undoes the scaling.
func (s scaledBall) roundEnd(side int64, digits int, mode Rounding) Decimal {
	if s.IsZero() {
		return Decimal{}
	}
	d := roundInteger(withStickyDigit(s.endpoint(side).mid), digits, mode)
	d.exponent -= s.power + 1
	return d
}

// withStickyDigit returns the integer part of d with one more digit appended,
// which is 1 if d has a fractional part and 0 if not. Rounded at any earlier
// digit but the last, it goes the same way as d.
func withStickyDigit(d dyadic) *big.Int {
	n, cut := new(big.Int).Lsh(d.man, uint(max(0, d.exp))), uint(max(0, -d.exp))
	inexact := n.TrailingZeroBits() < cut
	truncate(n, cut)
	if n.Mul(n, big.NewInt(10)); inexact {
		n.Add(n, big.NewInt(int64(d.sign())))
	}
	return n
}

// roundInteger rounds n, which has more digits than asked for.
func roundInteger(n *big.Int, digits int, mode Rounding) Decimal {
	// apd refuses exponents beyond ±100,000, of the last digit as of the first:
	// put the point in the middle of the digits.
	shift := int32(digits / 2)
	v := apd.NewWithBigInt(new(apd.BigInt).SetMathBigInt(n), -shift)
	rounding := apd.BaseContext.WithPrecision(uint32(digits))
	rounding.Rounding = rounders[mode]
	_, _ = rounding.Round(v, v) // fails only on exponents out of range
	text := v.Coeff.String()
	return Decimal{v.Negative, text, int64(v.Exponent+shift) + int64(len(text)) - 1}
}
