package source

// From the terms of a polynomial to entries.

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// coefficients adds up the terms of each power, and returns them as entries in
// the order of their powers. The function gives the line of a position.
func coefficients(terms []term, lineOf func(position int) int) []Item {
	sums, first := make(map[int]*formula.Node), make(map[int]int)
	for _, t := range terms {
		value, sum := orOne(t.coefficient), sums[t.power]
		switch {
		case sum == nil && t.negative:
			sums[t.power], first[t.power] = operation(formula.Neg, value), t.position
		case sum == nil:
			sums[t.power], first[t.power] = value, t.position
		case t.negative:
			sums[t.power] = operation(formula.Sub, sum, value)
		default:
			sums[t.power] = operation(formula.Add, sum, value)
		}
	}
	var items []Item
	for _, power := range slices.Sorted(maps.Keys(sums)) {
		items = append(items, Item{Value: numeral.Of(sums[power]), Line: lineOf(first[power]), Index: strconv.Itoa(power)})
	}
	return items
}

// lineFinder returns the lines of the positions in a formula that starts on a
// given line. Positions count characters from 1.
func lineFinder(text string, first int) func(position int) int {
	var ends []int
	for i, c := range []rune(text) {
		if c == '\n' {
			ends = append(ends, i+1)
		}
	}
	return func(position int) int {
		before, _ := slices.BinarySearch(ends, position)
		return first + before
	}
}

// polynomial records an expression in code that is a polynomial in one name, with
// constant coefficients, such as 1 + x*(0.5 - x*0.125).
func (f *finder) polynomial(s span, name string) bool {
	const leastTokens, leastTerms = 9, 3
	if s.to-s.from < leastTokens || !f.hasNumber(s) || f.dialect == formula.Loose {
		return false
	}
	tree, notes, err := f.dialect.Parse(f.text(s))
	if err != nil {
		return false
	}
	names := tree.Parameters(2)
	if len(names) != 1 {
		return false
	}
	terms, err := collect(tree, nameNode(names[0]))
	if err != nil {
		return false
	}
	items := coefficients(terms, lineFinder(f.text(s), f.line(s.from)))
	if found, all := constants(items); found < all || all < leastTerms {
		return false
	}
	f.tables = append(f.tables, Table{Name: name, Items: items, Line: f.line(s.from), Remark: strings.Join(notes, "; ")})
	return true
}

func nameNode(name string) *formula.Node {
	return &formula.Node{Token: formula.Token{Kind: formula.Name, Text: name}}
}
