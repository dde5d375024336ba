package precise

import (
	"context"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A Decimal is a decimal number with a definite count of significant digits
// and an exponent of any size. Two decimals are == when they have the same
// value and the same digits. The zero value is 0.
type Decimal struct {
	negative bool
	digits   string // no leading zero; empty for 0
	exponent int64  // of the leading digit; for 0, of the last digit written
}

const bitsPerDigit = math.Ln10 / math.Ln2

// Sign returns −1, 0 or +1.
func (d Decimal) Sign() int {
	switch {
	case d.digits == "":
		return 0
	case d.negative:
		return -1
	}
	return 1
}

// Digits returns the significant digits, trailing zeros included, or "0".
func (d Decimal) Digits() string {
	if d.digits == "" {
		return "0"
	}
	return d.digits
}

// Exponent returns the power of ten that the first of the digits stands for.
func (d Decimal) Exponent() int64 { return d.exponent }

// String writes every digit: as 0.0125 or 12.5 from 0.01 up to where zeros
// would have to be made up, and otherwise as 1.25e-3 or 1.25e3.
func (d Decimal) String() string {
	digits, sign := d.Digits(), ""
	if d.Sign() < 0 {
		sign = "-"
	}
	point := func(n int64) string { return sign + strings.TrimSuffix(digits[:n]+"."+digits[n:], ".") }
	switch {
	case d.Sign() == 0:
		return "0"
	case d.exponent < -2 || d.exponent >= int64(len(digits)):
		return point(1) + "e" + strconv.FormatInt(d.exponent, 10)
	case d.exponent < 0:
		return sign + "0." + strings.Repeat("0", int(-d.exponent-1)) + digits
	}
	return point(d.exponent + 1)
}

// scaled returns n and e with d = n·10^e.
func (d Decimal) scaled() (n *big.Int, e int64) {
	if d.Sign() == 0 {
		return new(big.Int), 0
	}
	n, _ = new(big.Int).SetString(d.digits, 10)
	if d.negative {
		n.Neg(n)
	}
	return n, d.exponent - int64(len(d.digits)) + 1
}

// Ball returns a ball of prec bits that contains d.
func (d Decimal) Ball(prec uint) Ball {
	n, e := d.scaled()
	prec = Ball{prec: prec}.Prec()
	return timesPow10(Ball{mid: newDyadic(n, 0), prec: prec + 4}, e).WithPrec(prec)
}

// timesPow10 returns x·10^e, exactly if 5^|e| and the result fit the precision.
func timesPow10(x Ball, e int64) Ball {
	if e < 0 {
		return x.Quo(Int(5, x.prec).PowInt(-e)).Ldexp(e)
	}
	return x.Mul(Int(5, x.prec).PowInt(e)).Ldexp(e)
}

// Real returns d as a number that can be enclosed at any precision.
func (d Decimal) Real() Real {
	const shortDigits = 10_000 // up to here, forming the fraction takes no time to speak of
	if int64(len(d.digits))+max(d.exponent, -d.exponent) <= shortDigits {
		return Exactly(d.Rat())
	}
	return func(_ context.Context, prec uint) (Ball, error) { return d.Ball(prec), nil }
}

// maxRatExponent bounds the power of ten that is ever written out in full.
const maxRatExponent = 1_000_000

// Rat returns d as a fraction, or nil if its exponent is beyond ±1,000,000.
func (d Decimal) Rat() *big.Rat {
	if max(d.exponent, -d.exponent) > maxRatExponent {
		return nil
	}
	n, e := d.scaled()
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(e, -e)), nil)
	if e < 0 {
		return new(big.Rat).SetFrac(n, scale)
	}
	return new(big.Rat).SetInt(n.Mul(n, scale))
}

// Log10 estimates log₁₀|d|, at any exponent. It is −Inf for 0.
func (d Decimal) Log10() float64 {
	digits := d.Digits()
	leading, _ := strconv.ParseFloat(digits[:1]+"."+digits[1:min(len(digits), 18)], 64)
	return float64(d.exponent) + math.Log10(leading)
}
