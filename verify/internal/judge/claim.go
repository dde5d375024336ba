package judge

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

type kind int

const (
	notNumber kind = iota
	integer
	fraction
	decimal
	binary // a hexadecimal float
)

// maxClaimLength bounds the text of a number, which leaves room for a fraction
// of two numbers of precise.MaxDigits.
const maxClaimLength = 2*precise.MaxDigits + 100

// A claim is a number from the table, spelled as tables.Entry has it.
type claim struct {
	text     string
	kind     kind
	flaw     string          // of what is not a number
	dec      precise.Decimal // of an integer or a decimal
	num, den *big.Int        // of an integer, a fraction or zero, as written; num·2^power for a binary
	power    int64
}

var (
	fractionSyntax = regexp.MustCompile(`^(-?\d+)/(\d+)$`)
	dateSyntax     = regexp.MustCompile(`^(?:\d{1,2}[-. ]\pL{3}|\pL{3}[-. ]\d{1,2}|\d{1,2}/\d{1,2}/\d{4}|\d{4}-\d\d-\d\d)$`)
	binarySyntax   = regexp.MustCompile(`^(-?)0x([0-9a-f]*)\.?([0-9a-f]*)p([-+]?\d{1,15})$`)
)

// parseClaim fails only for a number past a limit. What is no number is a claim
// too, and a wrong one.
func parseClaim(text string) (claim, error) {
	c := claim{text: text, flaw: "not a number"}
	if dateSyntax.MatchString(text) {
		c.flaw = "a date, as spreadsheets make of fractions: format the column as text"
	}
	if len(text) > maxClaimLength {
		return c, fmt.Errorf("an entry of %d characters is past the limit of %d; round it", len(text), maxClaimLength)
	}
	if m := fractionSyntax.FindStringSubmatch(text); m != nil {
		c.num, _ = new(big.Int).SetString(m[1], 10)
		c.den, _ = new(big.Int).SetString(m[2], 10)
		if c.flaw = "the denominator is 0"; c.den.Sign() != 0 {
			c.kind = fraction
		}
		return c, nil
	}
	if m := binarySyntax.FindStringSubmatch(text); m != nil {
		if num, ok := new(big.Int).SetString(m[1]+m[2]+m[3], 16); ok {
			power, _ := strconv.ParseInt(m[4], 10, 64)
			c.kind, c.num, c.power = binary, num, power-4*int64(len(m[3]))
		}
		return c, nil
	}
	var err error
	if c.dec, err = precise.ParseDecimal(text); err != nil {
		return c, nil
	}
	if c.kind = decimal; !strings.ContainsAny(text, ".eE") {
		c.kind = integer
	}
	if c.kind == decimal && len(c.dec.Digits()) > precise.MaxDigits {
		return c, fmt.Errorf("a decimal of %d digits is past the limit of %d; round it", len(c.dec.Digits()), precise.MaxDigits)
	}
	if c.kind == integer || c.dec.Sign() == 0 {
		c.num, _ = new(big.Int).SetString(c.dec.Digits(), 10)
		c.num, c.den = c.num.Mul(c.num, big.NewInt(int64(c.dec.Sign()))), big.NewInt(1)
	}
	return c, nil
}

// isPlainZero recognises 0, 0.0 and 0.000e0. Programs print these for a result
// that is lost, while 0.0000 is a small number in a table of four decimals, and
// so is 0.00e-2 in one of percentages.
func (c claim) isPlainZero() bool {
	_, power, scientific := strings.Cut(strings.ToLower(c.text), "e")
	return (c.kind == integer || c.kind == decimal) && c.dec.Sign() == 0 &&
		(c.dec.Exponent() >= -1 || scientific && strings.Trim(power, "+-0") == "")
}

// digits returns about how many decimal digits the claim spends.
func (c claim) digits() int {
	switch c.kind {
	case fraction:
		return min(len(strings.TrimPrefix(c.text, "-"))-1, precise.MaxDigits)
	case binary:
		return min(int(float64(max(c.num.BitLen(), float64Bits))/bitsPerDigit)+1, precise.MaxDigits)
	case notNumber:
		return 1
	}
	return min(len(c.dec.Digits()), precise.MaxDigits)
}

func (c claim) ball(prec uint) precise.Ball {
	switch c.kind {
	case fraction:
		return precise.BigInt(c.num, prec).Quo(precise.BigInt(c.den, prec))
	case binary:
		return precise.BigInt(c.num, prec).Ldexp(c.power)
	}
	return c.dec.Ball(prec)
}

// minus returns the claim less x.
func (c claim) minus(x precise.Ball) precise.Ball { return c.ball(workingPrec(x)).Sub(x) }

// asDecimal returns the claim to the digits that it spends.
func (c claim) asDecimal() precise.Decimal {
	if c.kind != fraction && c.kind != binary {
		return c.dec
	}
	d, _ := c.ball(uint(float64(c.digits()+10)*bitsPerDigit)).Mid().Round(c.digits()+1, precise.Nearest)
	return d
}

// log10 estimates the logarithm of the claim's size.
func (c claim) log10() float64 { return c.ball(64).Log2() * math.Log10(2) }

// negated returns the claim with the other sign.
func (c claim) negated() claim {
	text, ok := strings.CutPrefix(c.text, "-")
	if !ok {
		text = "-" + text
	}
	negated, _ := parseClaim(text) // within the limits, as c is
	return negated
}
