package precise

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

const (
	// maxDecimalExponent keeps a parsed number within the range of a ball.
	maxDecimalExponent = 100_000_000_000_000_000
	// maxNumberLength bounds the text of one number.
	maxNumberLength = 10 * MaxDigits
)

// ParseDecimal reads a decimal such as 0.80, -12 or 1.5e-400000 exactly, and
// keeps its trailing zeros. NaN and the infinities are not numbers.
func ParseDecimal(text string) (Decimal, error) {
	if len(text) > maxNumberLength {
		return Decimal{}, fmt.Errorf("a number of %d characters is past the limit of %d", len(text), maxNumberLength)
	}
	significand, power, scientific := strings.Cut(strings.Replace(text, "E", "e", 1), "e")
	significand, negative := cutSign(significand)
	whole, fraction, _ := strings.Cut(significand, ".")
	if unsigned, _ := cutSign(power); !allDigits(whole+fraction) || scientific && !allDigits(unsigned) {
		return Decimal{}, fmt.Errorf("%.40q is not a number: write it like 0.8, 4/5 or 1e-10", text)
	}
	var exponent int64
	if scientific {
		var err error
		if exponent, err = strconv.ParseInt(power, 10, 64); err != nil || exponent > maxDecimalExponent || exponent < -maxDecimalExponent {
			return Decimal{}, fmt.Errorf("the exponent of %.40q is past the limit of ±1e17", text)
		}
	}
	digits := strings.TrimLeft(whole+fraction, "0")
	return Decimal{negative && digits != "", digits, exponent - int64(len(fraction)) + int64(max(len(digits), 1)) - 1}, nil
}

func cutSign(text string) (unsigned string, negative bool) {
	if unsigned, negative = strings.CutPrefix(text, "-"); negative {
		return unsigned, true
	}
	return strings.TrimPrefix(text, "+"), false
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// ParseRat reads 0.8, 4/5 or 1e-10 exactly. Every digit is decimal, so 010/3 is 10/3.
func ParseRat(text string) (*big.Rat, error) {
	above, below, isFraction := strings.Cut(text, "/")
	r, err := parseDecimalRat(above)
	if err != nil || !isFraction {
		return r, err
	}
	divisor, err := parseDecimalRat(below)
	if err != nil {
		return nil, err
	}
	if divisor.Sign() == 0 {
		return nil, fmt.Errorf("%.40q divides by zero: give a denominator other than 0", text)
	}
	return r.Quo(r, divisor), nil
}

func parseDecimalRat(text string) (*big.Rat, error) {
	d, err := ParseDecimal(text)
	if err != nil {
		return nil, err
	}
	if r := d.Rat(); r != nil {
		return r, nil
	}
	return nil, fmt.Errorf("the exponent of %.40q is past the limit of ±%d for an exact number", text, maxRatExponent)
}
