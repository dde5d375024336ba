// Package numeral recognises numbers as people and programs spell them, and
// respells them plainly without changing a digit.
//
// The plain spellings are -12, 0.800, 1.20e-10, 4/3 and 0x1.8p-3.
package numeral

import (
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
)

// A Mark is the character between the whole part and the fraction. The other
// one may then group thousands.
type Mark byte

// The decimal marks.
const (
	Point Mark = '.'
	Comma Mark = ','
)

// Read returns the plain spelling of s under each decimal mark, or "" for a
// mark under which s is no number. The two differ only for the likes of 1,234.
func Read(s string) (point, comma string) {
	switch digits, marks := plainShape(s); {
	case digits && marks == "", digits && marks == "/":
		return s, s
	case digits && marks == "." && !mayBeGrouped(s), digits && marks == ".e":
		return s, ""
	case !strings.ContainsFunc(s, isDigitLike):
		return "", ""
	}
	if !opensWithLetter(s) {
		simple := simplify(s)
		if point, comma = respell(simple, Point), respell(simple, Comma); point != "" || comma != "" {
			return point, comma
		}
	}
	if v, ok := cellFormula(s); ok && v.IsNumber {
		return v.Text, "" // as 0.5L, 1.0/3.0 or Fraction(1, 3)
	}
	return "", ""
}

func opensWithLetter(s string) bool { return s != "" && 'a' <= s[0]|0x20 && s[0]|0x20 <= 'z' }

// Is reports whether s is a number under either mark.
func Is(s string) bool {
	point, comma := Read(s)
	return point != "" || comma != ""
}

// plainShape recognises the common case quickly: runs of digits joined by single
// marks, with a minus sign at the start or after an e. It returns the marks.
func plainShape(s string) (ok bool, marks string) {
	s = strings.TrimPrefix(s, "-")
	for len(marks) <= 2 {
		rest := strings.TrimLeft(s, "0123456789")
		if len(rest) == len(s) || rest == "" {
			return rest == "" && s != "", marks
		}
		marks, s = marks+rest[:1], rest[1:]
		if rest[0] == 'e' {
			s = strings.TrimPrefix(s, "-")
		}
	}
	return false, ""
}

// mayBeGrouped reports whether the one point in s has three digits after it.
func mayBeGrouped(s string) bool { return len(s) > 4 && s[len(s)-4] == '.' }

var (
	hexFloat = pattern.New(`^0x([0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)(p[-+]?\d+)?$`)
	// An exponent as C, Fortran, PARI/GP and Mathematica write it, or as a power of ten.
	power = pattern.New(`^(.*?) *(?:[edq]|\*\^|(?:[*x]|^) *10 *\^) *\(? *([-+]?) *(\d+) *\)?$`)
	// Fortran drops the letter to make room for a third digit.
	barePower = pattern.New(`^(\d?\.\d+)([-+])(\d{3})$`)
	// Printed tables have 1.2(-10). Without a sign, the brackets would hold an uncertainty.
	bracketedPower = pattern.New(`^(\d?[.,]\d+) ?\(([-+]) ?(\d+)\)$`)
)

// respell takes a simplified spelling.
func respell(s string, mark Mark) string {
	sign, s := cutSign(s)
	if above, below, ok := strings.Cut(s, "/"); ok {
		belowSign, below := cutSign(below)
		aboveSign, above := cutSign(above)
		above, below = wholePart(above, mark), wholePart(below, mark)
		if above == "" || below == "" {
			return ""
		}
		return strings.Repeat("-", len(sign+aboveSign+belowSign)%2) + above + "/" + below
	}
	if hexFloat().MatchString(s) {
		if !strings.Contains(s, "p") {
			s += "p0"
		}
		return sign + s
	}

	exponent := ""
	m := power().FindStringSubmatch(s)
	if m == nil {
		m = barePower().FindStringSubmatch(s)
	}
	if m == nil {
		m = bracketedPower().FindStringSubmatch(s)
	}
	if m != nil {
		if m[1] == "" && strings.HasPrefix(s, "10") {
			m[1] = "1"
		}
		s, exponent = m[1], "e"+strings.TrimPrefix(m[2], "+")+m[3]
	} else if share, ok := strings.CutSuffix(s, "%"); ok {
		s, exponent = strings.TrimSpace(share), "e-2"
	}

	whole, fraction, _ := strings.Cut(s, string(mark))
	if whole == "" && fraction != "" && mark == Point {
		whole = "0"
	}
	if fraction != "" {
		if fraction = fractionPart(fraction); fraction == "" {
			return ""
		}
		fraction = "." + fraction
	} else if mark == Comma && whole != s {
		return "" // "1." is a number; "1," is an item of a list
	}
	if m != nil && strings.ContainsAny(whole, ".,") {
		return "" // nobody groups thousands before an exponent
	}
	if whole = wholePart(whole, mark); whole == "" {
		return ""
	}
	return sign + whole + fraction + exponent
}

func cutSign(s string) (sign, rest string) {
	s = strings.TrimSpace(s)
	if rest, ok := strings.CutPrefix(s, "-"); ok {
		return "-", strings.TrimSpace(rest)
	}
	return "", strings.TrimSpace(strings.TrimPrefix(s, "+"))
}

func allDigits(s string) bool { return s != "" && strings.TrimLeft(s, "0123456789") == "" }

// groups splits s at its group separator, and returns nil unless all the
// groups are digits.
func groups(s, separators string) []string {
	parts := []string{s}
	if i := strings.IndexAny(s, separators); i >= 0 {
		parts = strings.Split(s, s[i:i+1])
	}
	for _, part := range parts {
		if !allDigits(part) {
			return nil
		}
	}
	return parts
}

// wholePart joins digits grouped from the right: in threes, in the Indian
// manner (12,34,567), or with spaces in fives. It returns "" for anything else.
func wholePart(s string, mark Mark) string {
	parts := groups(s, " _'"+strings.Trim(".,", string(mark)))
	if len(parts) < 2 {
		return strings.Join(parts, "")
	}
	last := len(parts) - 1
	size := len(parts[last])
	if size != 3 && (size != 5 || !strings.Contains(s, " ")) {
		return ""
	}
	if last > 1 && len(parts[1]) == 2 && size == 3 && strings.Contains(s, ",") {
		size = 2
	}
	if parts[0][0] == '0' || len(parts[0]) > size {
		return ""
	}
	for _, part := range parts[1:last] {
		if len(part) != size {
			return ""
		}
	}
	return strings.Join(parts, "")
}

// fractionPart joins digits grouped evenly from the left, three or more a group.
func fractionPart(s string) string {
	parts := groups(s, " _'")
	for i, part := range parts {
		size, last := len(parts[0]), i == len(parts)-1
		if i > 0 && (size < 3 || !last && len(part) != size || len(part) > size+1) {
			return ""
		}
	}
	return strings.Join(parts, "")
}
