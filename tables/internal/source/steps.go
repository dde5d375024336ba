package source

// Polynomials that are evaluated one statement for each coefficient.

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// groupSteps makes a table of each run of statements such as p = p*x + 0.5,
// p = fma(p, x, 0.5) or s += 0.5*t, with the value that starts it.
func (f *finder) groupSteps() {
	const least = 3
	runs := make(map[string][]Item)
	var names []string
	flush := func(name string) {
		if run := runs[name]; len(run) >= least {
			f.tables = append(f.tables, Table{Name: name, Items: run, Line: run[0].Line})
		}
		runs[name] = nil
	}
	for _, c := range f.named {
		tree, err := formula.Parse(c.Text)
		if _, seen := runs[c.name]; !seen {
			names, runs[c.name] = append(names, c.name), nil
		}
		var values []*formula.Node
		if err == nil && c.Unread == "" && c.index == "" {
			values = stepValues(tree, c.name)
		}
		if values == nil || !tree.Mentions(c.name) {
			flush(c.name)
		}
		for _, value := range values {
			item := Item{Value: numeral.Of(value), Line: c.Line}
			item.Note = c.Note
			runs[c.name] = append(runs[c.name], item)
		}
	}
	for _, name := range names {
		flush(name)
	}
}

// stepValues returns the coefficients that an assignment to a name brings in, or
// nil if it is no such step.
func stepValues(n *formula.Node, name string) []*formula.Node {
	if n.Kind == formula.Call && len(n.Args) == 3 && slices.Contains([]string{"fma", "fmaf", "fmal", "muladd", "mla"}, strings.ToLower(n.Text)) {
		n = operation(formula.Add, operation(formula.Mul, n.Args[0], n.Args[1]), n.Args[2])
	}
	if n.IsConstant() {
		return []*formula.Node{n}
	}
	if n.Kind != formula.Add && n.Kind != formula.Sub {
		return nil
	}
	left, right := n.Args[0], n.Args[1]
	signed := func(value *formula.Node) *formula.Node {
		if n.Kind == formula.Sub {
			return operation(formula.Neg, value)
		}
		return value
	}
	isProduct := func(m *formula.Node) bool { return m.Kind == formula.Mul && m.Mentions(name) }
	switch {
	case isProduct(left) && right.IsConstant():
		return []*formula.Node{signed(right)}
	case left.IsConstant() && isProduct(right):
		return []*formula.Node{left}
	case left.Kind == formula.Name && left.Text == name && scaleOf(right) != nil:
		return []*formula.Node{signed(scaleOf(right))}
	case scaleOf(left) != nil && right.IsConstant(): // the first step may bring in two
		return []*formula.Node{scaleOf(left), signed(right)}
	case left.IsConstant() && scaleOf(right) != nil:
		return []*formula.Node{signed(scaleOf(right)), left}
	}
	return nil
}

// scaleOf returns the constant in a product of a constant and a name, or nil.
func scaleOf(n *formula.Node) *formula.Node {
	if n.Kind == formula.Mul {
		for i, factor := range n.Args {
			if factor.IsConstant() && n.Args[1-i].IsParameter() {
				return factor
			}
		}
	}
	return nil
}
