package numeral

// Entries that are written as formulas.

import (
	"errors"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/pattern"
)

// A Value is an entry that has been understood.
type Value struct {
	Text       string // a plain number, or else a formula in ordinary notation
	IsNumber   bool
	IsConstant bool   // it has no parameter, and calls only well-known functions
	Note       string // on what the language would compute, or on a guess
}

// Parse reads an entry in a dialect.
func Parse(d formula.Dialect, text string) (Value, error) {
	if digits, marks := plainShape(text); digits && (marks == "." || marks == ".e" || marks == "" && text[0] != '0' && text[0] != '-') {
		return Value{Text: text, IsNumber: true, IsConstant: true}, nil
	}
	tree, notes, err := d.Parse(text)
	if fault, ok := errors.AsType[*formula.Error](err); ok {
		return Value{}, fault.Err // the entry is shown beside it, so a position adds little
	}
	if tree.Contains(func(n *formula.Node) bool { return n.Kind == formula.Equation }) || tree.Kind == formula.List {
		return Value{}, errors.New("this is not one value")
	}
	v := Of(tree)
	v.Note = strings.Join(notes, "; ")
	return v, nil
}

// Of returns the value that a tree stands for. A quotient of whole numbers, such
// as 8.0/3.0, becomes the fraction 8/3. Nothing else is evaluated.
func Of(tree *formula.Node) Value {
	n, negative := tree.Unsigned()
	text := ""
	switch n.Kind {
	case formula.Number:
		text = respell(strings.ToLower(n.Text), Point)
	case formula.Div:
		above, aboveNegative := wholeNumber(n.Args[0])
		below, belowNegative := wholeNumber(n.Args[1])
		if above != "" && below != "" {
			text, negative = above+"/"+below, negative != (aboveNegative != belowNegative)
		}
	}
	switch {
	case text == "":
		if text = tree.String(); notArithmetic().MatchString(text) {
			text = "(" + text + ")" // so that it is still a formula in a cell
		}
		return Value{Text: text, IsConstant: tree.IsConstant()}
	case negative:
		text = "-" + text
	}
	return Value{Text: text, IsNumber: true, IsConstant: true}
}

// wholeNumber returns the digits of 24, 24.0 or 24.0e0, or "" for any other tree.
func wholeNumber(tree *formula.Node) (digits string, negative bool) {
	n, negative := tree.Unsigned()
	mantissa, power, _ := strings.Cut(strings.ToLower(n.Text), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	if n.Kind != formula.Number || strings.Trim(fraction+power, "+-0") != "" {
		return "", false
	}
	return whole, negative
}

// notArithmetic matches what only looks like a formula in a table: a date, a
// range, and a number in brackets, which may be a unit, a footnote or a debit.
var notArithmetic = pattern.New(`^(?:[\d.]+(?:[-–+][\d.]+)+|\d+/\d+/\d+|\(-?[\d.]+\)|--.*)$`)

// errNotArithmetic reports a cell such as 2024-01-15, 10-19 or (0.5).
var errNotArithmetic = errors.New("this may be a date, a range or a number in brackets")

// ParseCell reads a cell of a table as a formula.
func ParseCell(cell string) (Value, error) {
	if notArithmetic().MatchString(cell) {
		return Value{}, errNotArithmetic
	}
	return Parse(formula.Loose, cell)
}

// cellFormula is [ParseCell] for cells that are mostly text. It passes over those
// with neither an operator nor the suffix of a type.
func cellFormula(cell string) (Value, bool) {
	const longest = 10_000 // a longer cell is not needed to tell what its column holds
	if len(cell) > longest {
		return Value{}, false
	}
	operator := strings.ContainsAny(cell, `/*^(!+-_\√π²³`)
	if strings.Contains(cell, ":") && !strings.Contains(cell, "::") || !operator && (opensWithLetter(cell) || !strings.ContainsAny(cell, "fFLU")) {
		return Value{}, false
	}
	v, err := ParseCell(cell)
	return v, err == nil
}

// IsPolynomial reports whether a cell has arithmetic on names, as 2*a^2-b and -a
// do, and a word or a phrase does not.
func IsPolynomial(cell string) bool {
	_, ok := cellFormula(cell)
	return ok && (strings.ContainsAny(cell, `*^+\`) || cell[0] == '-')
}
