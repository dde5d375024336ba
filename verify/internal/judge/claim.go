package judge

import (
	"context"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

type kind int

const (
	unreadable kind = iota // what is not understood, or is past a limit
	notNumber              // what is understood to be none, such as NaN
	integer
	fraction
	decimal
	binary     // a hexadecimal float
	constant   // a formula that is irrational or has a decimal
	polynomial // a formula with parameters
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

	maybeFormula bool                         // it is unreadable as a number
	expression   *expression                  // of a constant or a polynomial
	enclose      func(prec uint) precise.Ball // of a constant
}

const notUnderstood = "not understood: "

// isNumber reports whether the claim has a numerical value.
func (c claim) isNumber() bool {
	return c.kind != unreadable && c.kind != notNumber && c.kind != polynomial
}

// unusable returns the mark of a claim that is not a number.
func (c claim) unusable() mark {
	switch c.kind {
	case unreadable:
		return mark{grade: Unjudged, note: c.flaw}
	case polynomial:
		return mark{grade: Wrong, note: "the value is a number, without parameters"}
	}
	return mark{grade: Wrong, note: c.flaw}
}

// equalsExactly reports whether the claim is known to equal r. Cross products
// spare the GCD of two long numbers.
func (c claim) equalsExactly(r *big.Rat) bool {
	switch {
	case c.den != nil:
		return new(big.Int).Mul(c.num, r.Denom()).Cmp(new(big.Int).Mul(c.den, r.Num())) == 0
	case c.kind == constant:
		return c.expression.written.Exact != nil && c.expression.written.Exact.Cmp(r) == 0
	case c.kind == decimal:
		// A decimal whose exponent exceeds the length of r cannot equal it, and would be costly to write out.
		size := int64(r.Num().BitLen() + r.Denom().BitLen())
		return max(c.dec.Exponent(), -c.dec.Exponent()) <= size && c.dec.Rat().Cmp(r) == 0
	}
	return false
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
	case constant:
		return min(max(len(c.text), defaultDigits), precise.MaxDigits)
	case unreadable, notNumber, polynomial:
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
	case constant:
		return c.enclose(prec)
	}
	return c.dec.Ball(prec)
}

// minus returns the claim less x.
func (c claim) minus(x precise.Ball) precise.Ball { return c.ball(workingPrec(x)).Sub(x) }

// asDecimal returns the claim to the digits that it spends.
func (c claim) asDecimal() precise.Decimal {
	if c.kind == integer || c.kind == decimal {
		return c.dec
	}
	d, _ := c.ball(uint(float64(c.digits()+10)*bitsPerDigit)).Mid().Round(c.digits()+1, precise.Nearest)
	return d
}

// log10 estimates the logarithm of the claim's size.
func (c claim) log10() float64 { return c.ball(64).Log2() * math.Log10(2) }

// float64 returns the float64 nearest to the claim: 0 or an infinity beyond its range.
func (c claim) float64() float64 {
	if c.kind == fraction || c.kind == constant {
		return c.ball(4 * float64Bits).Float64()
	}
	f, _ := strconv.ParseFloat(c.text, 64)
	return f
}

// negated returns the claim with the other sign.
func (c claim) negated(ctx context.Context) claim {
	text, ok := strings.CutPrefix(c.text, "-")
	if c.kind == constant {
		text = "-(" + c.text + ")"
	} else if !ok {
		text = "-" + text
	}
	negated, _ := readClaim(ctx, text) // it fails only with ctx, which the caller sees
	return negated
}
