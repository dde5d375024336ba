package source

// Reading a printed series.

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

var (
	// dots matches the end of a series that goes on, and whatever follows it.
	dots = pattern.New(`(?s)(?:[-+−]|\\pm|\\mp)[-+\s&\\]*(?:\.\.\.|…|⋯|\\[cl]?dots\w?)\s*(?:[.,;]|\\q?quad|$|\n).*`)
	// label matches the name before a series.
	label = pattern.New(`^\s*([A-Za-z]\w*)`)
)

// readSeries returns the entries of a passage. It returns neither a table nor an
// error if the passage is no series. The entries that it adds come out of room.
func readSeries(p passage, ended bool, room *int) (*Table, error) {
	t, text := &Table{Line: p.line}, dots().ReplaceAllString(p.text, "")
	if all := relation().FindAllStringIndex(text, -1); all != nil {
		if m := label().FindStringSubmatch(text); m != nil {
			t.Name = m[1]
		}
		cut := all[len(all)-1][1]
		p.line, text = p.line+strings.Count(text[:cut], "\n"), text[cut:]
	}
	text = strings.TrimRight(text, " \t\n.,;\\")
	lineOf := lineFinder(text, p.line)
	tree, _, err := formula.Loose.Parse(text)
	if err == nil {
		err = t.readTree(tree, ended, lineOf, room)
	}
	if fault, ok := errors.AsType[*formula.Error](err); ok {
		return nil, scan.Errorf(lineOf(min(fault.Position, utf8.RuneCountInString(text))), "the series is not understood: %v", fault.Err)
	}
	if t.Items == nil {
		return nil, nil
	}
	return t, nil
}

func (t *Table) readTree(tree *formula.Node, ended bool, lineOf func(int) int, room *int) error {
	if tree.Kind == formula.Call && tree.Text == "series" && len(tree.Args) == 3 { // as Maple prints it
		tree = tree.Args[0]
	}
	if tree.Kind == formula.Call && tree.Text == "SeriesData" {
		var err error
		if tree, err = fromSeriesData(tree); err != nil {
			return err
		}
	}
	tree, order := cutRemainder(tree)
	variable := variableOf(tree, order, ended)
	if variable == nil {
		return nil
	}
	const longest = 100 // since it is compared with every part of the series
	if len(variable.String()) > longest {
		return formula.ErrorAt(variable.Position, "write its remainder as O(x^4)")
	}
	terms, err := collect(tree, variable)
	if err != nil {
		return err
	}
	byPower := func(a, b term) int { return a.power - b.power }
	limit := term{power: slices.MaxFunc(terms, byPower).power + 1, position: terms[len(terms)-1].position}
	inverse := ended && limit.power <= 1 && terms[0].power > terms[len(terms)-1].power
	if order != nil {
		orders, err := collect(order, variable)
		if err != nil || len(orders) != 1 {
			return formula.ErrorAt(order.Position, "write its remainder as O(%s^4)", variable)
		}
		limit, inverse = orders[0], orders[0].power < slices.MinFunc(terms, byPower).power
	} else if inverse {
		limit.power = slices.MinFunc(terms, byPower).power - 1
	}
	if inverse {
		t.Remark = "the series is read in powers of 1/" + variable.String()
		limit.power = -limit.power
		for i := range terms {
			terms[i].power = -terms[i].power
		}
	}
	items := coefficients(terms, lineOf)
	if !ended && len(items) < 3 {
		return nil
	}
	from := min(0, slices.MinFunc(terms, byPower).power)
	if *room -= limit.power - from; *room < 0 {
		return formula.ErrorAt(limit.position, "its powers are past the limit of %d rows", scan.MaxRows)
	}
	t.Items = withZeros(items, from, limit.power, lineOf(limit.position))
	return nil
}

// withZeros adds an entry for each power below a limit that a series leaves out.
// It stands on the line of the next term.
func withZeros(items []Item, from, limit, lastLine int) (all []Item) {
	for power := from; power < limit; power++ {
		index, line := strconv.Itoa(power), lastLine
		if len(items) > 0 {
			if line = items[0].Line; items[0].Index == index {
				all, items = append(all, items[0]), items[1:]
				continue
			}
		}
		all = append(all, Item{Value: numeral.Value{Text: "0", IsNumber: true, IsConstant: true, Note: "the power is left out, which claims 0"}, Line: line, Index: index})
	}
	return append(all, items...)
}

// cutRemainder parts a sum from its O(x^4), and returns the x^4, or nil.
func cutRemainder(tree *formula.Node) (rest, order *formula.Node) {
	if tree.Kind != formula.Add {
		return tree, nil
	}
	isO := func(n *formula.Node) bool {
		return n.Kind == formula.Call && len(n.Args) > 0 && slices.Contains([]string{"O", "𝒪", "Order"}, n.Text)
	}
	switch last := tree.Args[1]; {
	case isO(last):
		return tree.Args[0], last.Args[0]
	case last.Kind == formula.Pow && isO(last.Args[0]): // Mathematica's O[x]^4
		base := last.Args[0].Args[0]
		if last.Args[0] = base; base.Kind == formula.Div && base.Args[0].Text == "1" { // O[1/x]^4
			last.Args[0] = base.Args[1]
			return tree.Args[0], operation(formula.Div, base.Args[0], last)
		}
		return tree.Args[0], last
	}
	return tree, nil
}

// variableOf returns what a series is in powers of, or nil if nothing says so.
func variableOf(tree, order *formula.Node, ended bool) *formula.Node {
	if order != nil && !order.IsConstant() {
		if order.Kind == formula.Div {
			order = order.Args[1]
		}
		if order.Kind == formula.Pow {
			order = order.Args[0]
		}
		return order
	}
	const most = 100
	names := tree.Parameters(most)
	for _, usual := range []string{"x", "z", "t", "q"} {
		if slices.Contains(names, usual) {
			return nameNode(usual)
		}
	}
	if len(names) == 1 && (ended || len(names[0]) == 1) {
		return nameNode(names[0])
	}
	return nil
}

// fromSeriesData writes out Mathematica's SeriesData[x, 0, {1, 1/2}, 0, 2, 1] as a
// sum with its remainder.
func fromSeriesData(call *formula.Node) (*formula.Node, error) {
	fault := formula.ErrorAt(call.Position, "SeriesData must have a list of coefficients and whole powers")
	if len(call.Args) != 6 || call.Args[2].Kind != formula.List || len(call.Args[2].Args) == 0 || call.Args[5].Text != "1" {
		return nil, fault
	}
	first, err := strconv.Atoi(call.Args[3].String())
	if err != nil {
		return nil, fault
	}
	variable := call.Args[0]
	var sum *formula.Node
	for i, c := range call.Args[2].Args {
		exponent, _ := formula.Parse(strconv.Itoa(first + i)) // an integer always parses
		t := operation(formula.Mul, c, operation(formula.Pow, variable, exponent))
		if sum != nil {
			t = operation(formula.Add, sum, t)
		}
		sum = t
	}
	order := &formula.Node{Token: formula.Token{Kind: formula.Call, Text: "O"}, Args: []*formula.Node{operation(formula.Pow, variable, call.Args[4])}}
	order.Args[0].Position = call.Args[4].Position
	return operation(formula.Add, sum, order), nil
}
