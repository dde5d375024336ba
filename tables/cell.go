package tables

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A Cell is one field of a [Table]: text, a number or a formula. The zero Cell is empty.
type Cell struct {
	text    string
	numeric bool
	formula bool
	exact   *big.Rat // set by Fraction
	bounds  *bounds  // set by WithBounds
}

// bounds is what the formats for programs add to a computed number.
type bounds struct {
	lower, upper string
	nearest      float64
}

// Text returns a cell that every format writes as text, whatever s contains.
func Text(s string) Cell { return Cell{text: s} }

// Int returns a cell that holds n.
func Int(n int64) Cell { return Cell{text: strconv.FormatInt(n, 10), numeric: true} }

// Fraction returns a cell that holds r in lowest terms, as 4/3 or 2.
func Fraction(r *big.Rat) Cell {
	return Cell{text: r.RatString(), numeric: true, exact: new(big.Rat).Set(r)}
}

// Formula returns a cell for a formula such as the polynomial 2*a1^2 - b/3. LaTeX
// typesets it, a b-file has it without spaces, and the other formats write it as text.
func Formula(s string) Cell { return Cell{text: s, formula: true} }

// Numeral returns a cell for a number that is already written out, as 0.8, 1/3
// or 8.7e-187114. If s is no such number, the cell is text.
func Numeral(s string) Cell { return Cell{text: s, numeric: isNumeral(s)} }

func isNumeral(s string) bool {
	unsigned := func(s string) string {
		if strings.HasPrefix(s, "+") {
			return s[1:]
		}
		return strings.TrimPrefix(s, "-")
	}
	digits := func(s string) bool { return s != "" && strings.TrimLeft(s, "0123456789") == "" }
	s = unsigned(s)
	if num, den, ok := strings.Cut(s, "/"); ok {
		return digits(num) && digits(strings.TrimLeft(den, "0"))
	}
	significand, exponent, scaled := strings.Cut(strings.Replace(s, "E", "e", 1), "e")
	return digits(strings.Replace(significand, ".", "", 1)) && (!scaled || digits(unsigned(exponent)))
}

// WithBounds returns c with proven bounds on the number that it shows, and the
// float64 nearest to that number. See [Format.NeedsBounds].
func (c Cell) WithBounds(lower, upper string, nearest float64) Cell {
	c.bounds = &bounds{lower, upper, nearest}
	return c
}

// String returns the cell's contents.
func (c Cell) String() string { return c.text }

// isInteger reports whether the cell is a number written with digits alone.
func (c Cell) isInteger() bool { return c.numeric && !strings.ContainsAny(c.text, "./eE") }

// enclosure returns the cell's bounds. An integer or a fraction is its own; a
// decimal may have been rounded, and has only those that it was given.
func (c Cell) enclosure() *bounds {
	if c.bounds == nil && (c.exact != nil || c.isInteger()) {
		return &bounds{c.text, c.text, c.float64()}
	}
	return c.bounds
}

// float64 returns the nearest float64: zero or an infinity beyond its range,
// and NaN for a cell that holds no number.
func (c Cell) float64() float64 {
	switch {
	case c.bounds != nil:
		return c.bounds.nearest
	case c.exact != nil:
		f, _ := c.exact.Float64()
		return f
	case !c.numeric:
		return math.NaN()
	}
	if num, den, ok := strings.Cut(c.text, "/"); ok {
		// Rat.SetString would read a leading zero as octal.
		p, _ := new(big.Int).SetString(num, 10)
		q, _ := new(big.Int).SetString(den, 10)
		f, _ := new(big.Rat).SetFrac(p, q).Float64()
		return f
	}
	f, _ := strconv.ParseFloat(c.text, 64) // the only error is a range error, with an infinity
	return f
}
