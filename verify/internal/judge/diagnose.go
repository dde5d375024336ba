package judge

// What went wrong with a wrong number. A diagnosis never changes a verdict.

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

// convincing is how many digits must fit an explanation before it is offered.
const convincing = 3

// A rival is another row, whose value may have strayed into this one.
type rival struct {
	name string // as "n = 18"
	*value
}

// diagnose explains a wrong claim, or returns "".
func (v *value) diagnose(ctx context.Context, c claim, tolerance Tolerance, beside bool, rivals []rival) string {
	passes := func(v *value, c claim) bool {
		m, err := v.number(ctx, c, tolerance, beside)
		return err == nil && (m.grade == Correct || m.grade == Truncated)
	}
	if !c.isNumber() {
		return ""
	}
	if c.ball(64).IsZero() {
		return "the value is not 0"
	}
	if passes(v, c.negated(ctx)) {
		return "the sign is wrong"
	}
	for _, r := range rivals {
		if (c.digits() >= convincing || c.kind != decimal && r.Exact != nil) && passes(r.value, c) {
			return "this is the value for " + r.name
		}
	}
	switch {
	case v.Exact != nil && c.kind == fraction:
		return diagnoseFraction(c, v.Exact, rivals)
	case v.Exact != nil && c.kind == integer && !beside && !tolerance.set():
		return diagnoseInteger(c, v.Exact)
	case c.kind == fraction || c.kind == binary || c.kind == constant || tolerance.set():
		return ""
	}
	return v.diagnoseDecimal(ctx, c.dec)
}

func magnitude(n *big.Int) string { return strings.TrimPrefix(n.String(), "-") }

func diagnoseInteger(c claim, right *big.Rat) string {
	switch {
	case right.IsInt():
		return slip(magnitude(c.num), magnitude(right.Num()))
	case c.num.Cmp(right.Num()) == 0:
		return "the denominator is missing"
	}
	return "an integer must be equal, and the value is a fraction"
}

func diagnoseFraction(c claim, right *big.Rat, rivals []rival) string {
	if c.num.CmpAbs(right.Denom()) == 0 && c.den.CmpAbs(right.Num()) == 0 {
		return "the fraction is upside down"
	}
	explain := func(given *big.Int, part func(*big.Rat) *big.Int) string {
		for _, r := range rivals {
			if r.Exact != nil && given.CmpAbs(part(r.Exact)) == 0 && len(magnitude(given)) >= convincing {
				return "it belongs to " + r.name
			}
		}
		return slip(magnitude(given), magnitude(part(right)))
	}
	detail := func(summary, explanation string) string {
		return strings.TrimSuffix(summary+": "+explanation, ": ")
	}
	switch {
	case c.num.Cmp(right.Num()) == 0:
		return detail("the denominator alone is wrong", explain(c.den, (*big.Rat).Denom))
	case c.den.Cmp(right.Denom()) == 0 && c.num.CmpAbs(right.Num()) != 0:
		return detail("the numerator alone is wrong", explain(c.num, (*big.Rat).Num))
	case c.num.CmpAbs(right.Num()) == 0:
		return detail("the sign and the denominator are wrong", explain(c.den, (*big.Rat).Denom))
	}
	return joinNotes(detail("the numerator is wrong", explain(c.num, (*big.Rat).Num)),
		detail("the denominator is wrong", explain(c.den, (*big.Rat).Denom)))
}

// differences returns what is left of two strings without their common start
// and end, and the length of that start.
func differences(given, right string) (at int, extra, lacking string) {
	for at < len(given) && at < len(right) && given[at] == right[at] {
		at++
	}
	extra, lacking = given[at:], right[at:]
	for extra != "" && lacking != "" && extra[len(extra)-1] == lacking[len(lacking)-1] {
		extra, lacking = extra[:len(extra)-1], lacking[:len(lacking)-1]
	}
	return at, extra, lacking
}

// slip names the slip of the pen that turns the right digits into the given
// ones, or returns "".
func slip(given, right string) string {
	at, extra, lacking := differences(given, right)
	kept := len(given) - len(extra)
	switch {
	case given == right, kept == 0 && len(given) != 2:
		return ""
	case len(extra) == 1 && len(lacking) == 1:
		return fmt.Sprintf("digit %d is changed from %s to %s", at+1, lacking, extra)
	case len(extra) == 2 && len(lacking) == 2 && extra[0] == lacking[1] && extra[1] == lacking[0]:
		return fmt.Sprintf("digits %d and %d are swapped", at+1, at+2)
	case extra == "" && len(lacking) == 1:
		return fmt.Sprintf("digit %d (%s) is dropped", at+1, lacking)
	case lacking == "" && len(extra) == 1:
		return fmt.Sprintf("digit %d (%s) is extra", at+1, extra)
	case kept < convincing:
		return ""
	case extra == "" && at == len(given):
		return "it is cut off after " + count(at, "digit")
	case extra == "":
		return fmt.Sprintf("digits %d to %d are dropped", at+1, at+len(lacking))
	case lacking == "":
		return fmt.Sprintf("digits %d to %d are extra", at+1, at+len(extra))
	case len(extra) == 1:
		return fmt.Sprintf("it is garbled at digit %d", at+1)
	case kept > len(extra) && at+len(extra) < len(given):
		return fmt.Sprintf("it is garbled from digit %d to %d", at+1, at+len(extra))
	}
	return ""
}

// diagnoseDecimal compares significant digits. The given ones may come from the
// value rounded or cut off, at one digit more if one was dropped, or one fewer.
func (v *value) diagnoseDecimal(ctx context.Context, printed precise.Decimal) string {
	given := printed.Digits()
	long, err := v.round(ctx, len(given)+8)
	if err != nil || long.Sign() != printed.Sign() || len(given) < convincing-1 {
		return ""
	}
	for _, length := range []int{len(given), len(given) + 1, len(given) - 1} {
		rounded, err := v.round(ctx, length)
		if err != nil {
			return ""
		}
		for _, right := range []string{rounded.Digits(), long.Digits()[:length]} {
			shift := printed.Exponent() - long.Exponent()
			if right == given && shift != 0 {
				return fmt.Sprintf("the digits are right, but the power of ten is off by %d", shift)
			}
			// Near the end, a dropped or extra digit would fit by chance.
			at, extra, lacking := differences(given, right)
			plain := length == len(given) && len(extra) <= 2 || len(extra)+len(lacking) == 1 && len(given)-at >= convincing
			if note := slip(given, right); note != "" && plain && len(given) >= convincing && (shift == 0 || shift == int64(len(given)-length)) {
				return note
			}
		}
	}
	return ""
}
