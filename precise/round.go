package precise

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A Rounding says which neighbouring decimal stands for a number.
type Rounding int

// The roundings. Nearest breaks ties to the even digit.
const (
	Nearest Rounding = iota
	Floor
	Ceil
)

// Round rounds x to the given number of significant digits, from 1 to a little
// above [MaxDigits], and reports whether every number in x rounds to that same decimal.
// Settled or not, the result for Floor is a lower bound of x, and for Ceil an
// upper bound. The exception is a ball that is unknown or about to overflow: like
// arguments out of range, it gives 0, unsettled.
func (x Ball) Round(digits int, mode Rounding) (d Decimal, settled bool) {
	if mode < Nearest || mode > Ceil || !x.printable() || digits < 1 || digits > MaxDigits*3/2 {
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
	var w digitWriter
	lo, hi := below.end(-1, &w).round(digits, mode), above.end(+1, &w).round(digits, mode)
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

// end undoes the scaling for a number that is at, or just beyond, one end of s.
// The last digit of the result is a sticky one.
func (s scaledBall) end(side int64, w *digitWriter) Decimal {
	if s.IsZero() {
		return Decimal{}
	}
	n := withStickyDigit(s.endpoint(side).mid)
	digits := w.digits(n)
	return Decimal{n.Sign() < 0, digits, int64(len(digits)) - 2 - s.power}
}

// A digitWriter converts integers to decimal. The two ends of a ball share all
// but their last digits, so it converts the leading part only when that changes.
type digitWriter struct {
	leading *big.Int
	text    string
}

// digits returns the digits of |n|.
func (w *digitWriter) digits(n *big.Int) string {
	const lastDigits, lastUnit = 18, 1e18
	leading, last := new(big.Int).QuoRem(new(big.Int).Abs(n), big.NewInt(lastUnit), new(big.Int))
	text := strconv.FormatInt(last.Int64(), 10)
	if leading.Sign() == 0 {
		return text
	}
	if w.leading == nil || w.leading.Cmp(leading) != 0 {
		w.leading, w.text = leading, leading.String()
	}
	return w.text + strings.Repeat("0", lastDigits-len(text)) + text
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

// round keeps the first n ≥ 0 digits of d, or all if it has no more. If it keeps
// none, the result is 0 or one unit of the place before d's first digit.
func (d Decimal) round(n int, mode Rounding) Decimal {
	if n >= len(d.digits) {
		return d
	}
	kept, dropped := d.digits[:n], strings.TrimRight(d.digits[n:], "0")
	away := dropped != "" && d.negative == (mode == Floor)
	if mode == Nearest {
		// Without trailing zeros, strings of digits compare as the fractions do.
		away = dropped > "5" || dropped == "5" && n > 0 && kept[n-1]%2 == 1
	}
	if !away {
		return Decimal{d.negative, kept, d.exponent}
	}
	head := strings.TrimRight(kept, "9")
	if head == "" {
		return Decimal{d.negative, "1" + strings.Repeat("0", max(n-1, 0)), d.exponent + 1}
	}
	last := len(head) - 1
	return Decimal{d.negative, head[:last] + string(head[last]+1) + strings.Repeat("0", n-len(head)), d.exponent}
}
