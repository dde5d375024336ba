package judge

// From the text of a number to a claim.

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/precise"
)

var (
	fractionSyntax = pattern.New(`^(-?\d+)/(\d+)$`)
	dateSyntax     = pattern.New(`^(?i:\d{1,2}[-. ]` + month + `|` + month + `[-. ]\d{1,2}|\d{1,2}/\d{1,2}/\d{4}|\d{4}-\d\d-\d\d)$`)
	binarySyntax   = pattern.New(`^(-?)0x([0-9a-f]*)\.?([0-9a-f]*)p([-+]?\d{1,15})$`)
	radixSyntax    = pattern.New(`^-?0[xXbo][\da-fA-F.]`)
	// What programs and spreadsheets print where their arithmetic has failed.
	failureSyntax = pattern.New(`^(?i:[-+]?(nan|inf|infinity|∞)|#num!|#div/0!)$`)
)

// month matches the short names of the months in the languages of western Europe.
const month = `(jan|ene|gen|feb|fev|fév|mar|mär|mrz|mrt|apr|abr|avr|may|mai|mag|mei|jun|giu|jul|lug|aug|ago|sep|set|oct|okt|ott|out|nov|dec|dez|dic|déc)`

// parseClaim reads a number. What is no number is a claim too, with its flaw.
func parseClaim(text string) claim {
	c := claim{text: text}
	if len(text) > maxClaimLength {
		c.flaw = fmt.Sprintf("an entry of %d characters is past the limit of %d; round it", len(text), maxClaimLength)
		return c
	}
	if m := fractionSyntax().FindStringSubmatch(text); m != nil {
		c.num, _ = new(big.Int).SetString(m[1], 10)
		c.den, _ = new(big.Int).SetString(m[2], 10)
		if c.kind = fraction; c.den.Sign() == 0 {
			c.kind, c.flaw = notNumber, "the denominator is 0"
		}
		return c
	}
	if m := binarySyntax().FindStringSubmatch(text); m != nil {
		if num, ok := new(big.Int).SetString(m[1]+m[2]+m[3], 16); ok {
			power, _ := strconv.ParseInt(m[4], 10, 64)
			c.kind, c.num, c.power = binary, num, power-4*int64(len(m[3]))
			return c
		}
	}
	var err error
	switch c.dec, err = precise.ParseDecimal(text); {
	case err != nil && dateSyntax().MatchString(text):
		c.kind, c.flaw = notNumber, "a date, as spreadsheets make of fractions: format the column as text"
	case err != nil && failureSyntax().MatchString(text):
		c.kind, c.flaw = notNumber, "not a number"
	case err != nil:
		// As a formula, 0xFF would be 0 times a name.
		c.flaw, c.maybeFormula = notUnderstood+"not a number", !radixSyntax().MatchString(text)
	case !strings.ContainsAny(text, ".eE"):
		c.kind = integer
	case len(c.dec.Digits()) > precise.MaxDigits:
		c.flaw = fmt.Sprintf("a decimal of %d digits is past the limit of %d; round it", len(c.dec.Digits()), precise.MaxDigits)
	default:
		c.kind = decimal
	}
	if c.kind == integer || c.kind == decimal && c.dec.Sign() == 0 {
		c.num, _ = new(big.Int).SetString(c.dec.Digits(), 10)
		c.num, c.den = c.num.Mul(c.num, big.NewInt(int64(c.dec.Sign()))), big.NewInt(1)
	}
	return c
}
