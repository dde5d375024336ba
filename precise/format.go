package precise

import (
	"fmt"
	"io"
	"strings"
)

// Format implements [fmt.Formatter]. The verbs %v and %s print [Decimal.String].
// The verbs %e, %E, %f, %F, %g and %G, with their flags, width and precision,
// work as they do for a float64, at any exponent.
//
// A decimal usually stands for a number that was rounded to its digits, and
// Format prints no digit that this leaves in doubt. So it departs from the
// precision in three cases:
//
//   - It never pads with zeros: %.6f prints 0.25 as 0.25.
//   - Where %f would need such zeros before the point, it prints as %e does.
//   - If the digits to drop are exactly a half, the number may lie on either
//     side of that, and the 5 is kept: %.2f prints 0.1250 as 0.125.
func (d Decimal) Format(f fmt.State, verb rune) {
	precision, given := f.Precision()
	if !given {
		precision = 6
	}
	var text string
	switch verb {
	case 'e', 'E':
		text = d.shorten(int64(precision) + 1).scientific(precision)
	case 'f', 'F':
		text = d.shorten(d.exponent + 1 + int64(precision)).fixed(precision)
	case 'g', 'G':
		text = d.general(max(precision, 1), given, f.Flag('#'))
	default:
		d.formatText(f, verb)
		return
	}
	if verb == 'E' || verb == 'G' {
		text = strings.ToUpper(text)
	}
	_, _ = io.WriteString(f, pad(f, d.Sign() < 0, text)) // fmt reports its writer's errors itself
}

// formatText serves the verbs that are not those of numbers.
func (d Decimal) formatText(f fmt.State, verb rune) {
	switch {
	case verb == 'v' && f.Flag('#'):
		_, _ = fmt.Fprintf(f, "precise.Decimal{negative:%t, digits:%q, exponent:%d}", d.negative, d.digits, d.exponent)
	case strings.ContainsRune("vsqxX", verb):
		_, _ = fmt.Fprintf(f, fmt.FormatString(f, verb), d.String())
	default:
		_, _ = fmt.Fprintf(f, "%%!%c(precise.Decimal=%s)", verb, d.String())
	}
}

// shorten rounds d to n significant digits, or to n + 1 if it is a tie. Away from
// a tie, d is at least a unit of its last digit from the boundary between two
// results, and the number that d stands for is at most half a unit from d.
func (d Decimal) shorten(n int64) Decimal {
	switch {
	case n < 0:
		return Decimal{}
	case n >= int64(len(d.digits)):
		return d
	case strings.TrimRight(d.digits[n:], "0") == "5":
		return d.round(int(n)+1, Nearest)
	}
	short := d.round(int(n), Nearest)
	if n > 0 && short.exponent > d.exponent {
		short.digits += "0" // 9.99 became 10.0, whose last digit is one place further right
	}
	return short
}

// scientific writes |d| as 1.25e-03. It drops the zero that shorten may have added.
func (d Decimal) scientific(precision int) string {
	if d.Sign() == 0 {
		return withPoint("0", strings.Repeat("0", precision)) + "e+00"
	}
	fraction := d.digits[1:]
	if len(fraction) == precision+1 {
		fraction = strings.TrimSuffix(fraction, "0")
	}
	return fmt.Sprintf("%se%+03d", withPoint(d.digits[:1], fraction), d.exponent)
}

// fixed writes |d| as 0.00125. The precision serves only for 0.
func (d Decimal) fixed(precision int) string {
	switch {
	case d.Sign() == 0:
		return withPoint("0", strings.Repeat("0", precision))
	case d.exponent >= int64(len(d.digits)):
		return d.scientific(len(d.digits))
	case d.exponent < 0:
		return "0." + strings.Repeat("0", int(-d.exponent-1)) + d.digits
	}
	return withPoint(d.digits[:d.exponent+1], d.digits[d.exponent+1:])
}

// general writes |d| as %g does: with all its digits unless a precision is given.
func (d Decimal) general(precision int, given, keepZeros bool) string {
	if d.Sign() == 0 {
		return "0"
	}
	if given {
		if d = d.shorten(int64(precision)); len(d.digits) > precision {
			d.digits = strings.TrimSuffix(d.digits, "0")
		}
	}
	plain := -4 <= d.exponent && d.exponent < int64(min(precision, len(d.digits)))
	if !keepZeros {
		whole := 1
		if plain {
			whole = int(d.exponent) + 1
		}
		d.digits = d.digits[:max(len(strings.TrimRight(d.digits, "0")), whole)]
	}
	if plain {
		return d.fixed(0)
	}
	return d.scientific(len(d.digits))
}

func withPoint(whole, fraction string) string { return strings.TrimSuffix(whole+"."+fraction, ".") }

// pad adds the sign, and fills the width as the flags ask.
func pad(f fmt.State, negative bool, text string) string {
	var sign string
	switch {
	case negative:
		sign = "-"
	case f.Flag('+'):
		sign = "+"
	case f.Flag(' '):
		sign = " "
	}
	width, _ := f.Width()
	room := max(0, width-len(sign)-len(text))
	switch {
	case f.Flag('-'):
		return sign + text + strings.Repeat(" ", room)
	case f.Flag('0'):
		return sign + strings.Repeat("0", room) + text
	}
	return strings.Repeat(" ", room) + sign + text
}
