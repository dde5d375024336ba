package tables

// Formulas in LaTeX.

import (
	"slices"
	"strings"
	"unicode"

	"github.com/deeptail/deeptail/internal/formula"
)

// typesetFormula returns a formula for LaTeX's math mode. It fails on all but
// arithmetic on numbers and plain names, so that no text can pass as a command.
func typesetFormula(text string) (math string, ok bool) {
	tree, err := formula.Parse(text)
	if err != nil || tree.Contains(func(n *formula.Node) bool {
		return slices.Contains([]formula.Kind{formula.Quoted, formula.Call, formula.List, formula.Equation}, n.Kind) ||
			n.Kind == formula.Name && strings.ContainsFunc(n.Text, func(c rune) bool { return c > unicode.MaxASCII })
	}) {
		return "", false
	}
	var t typesetter
	t.node(tree)
	return t.String(), true
}

type typesetter struct{ strings.Builder }

func (t *typesetter) node(n *formula.Node) {
	switch n.Kind {
	case formula.Number:
		t.WriteString(strings.Trim(typesetLaTeX(Numeral(n.Text)), "$"))
	case formula.Name:
		t.WriteString(typesetName(n.Text))
	case formula.Add, formula.Sub:
		t.node(n.Args[0])
		t.WriteString(" " + n.Text + " ")
		t.operand(n.Args[1], formula.Add, formula.Sub, formula.Neg)
	case formula.Neg:
		t.WriteString("-")
		t.operand(n.Args[0], formula.Add, formula.Sub, formula.Neg)
	case formula.Mul:
		t.operand(n.Args[0], formula.Add, formula.Sub)
		if right := n.Args[1]; right.Kind == formula.Name || right.Kind == formula.Pow && right.Args[0].Kind == formula.Name {
			t.WriteString(" ")
		} else {
			t.WriteString(` \cdot `)
		}
		t.operand(n.Args[1], formula.Add, formula.Sub, formula.Neg)
	case formula.Div:
		numerator, negative := withoutSign(n.Args[0])
		if negative {
			t.WriteString("-")
		}
		t.braced(`\frac`, numerator)
		t.braced("", n.Args[1])
	default:
		t.operand(n.Args[0], formula.Add, formula.Sub, formula.Neg, formula.Mul, formula.Div, formula.Pow)
		t.braced("^", n.Args[1])
	}
}

// withoutSign takes the minus sign off the first factor of a product.
func withoutSign(n *formula.Node) (rest *formula.Node, negative bool) {
	switch n.Kind {
	case formula.Neg:
		return n.Args[0], true
	case formula.Mul:
		first, negative := withoutSign(n.Args[0])
		return &formula.Node{Token: n.Token, Args: []*formula.Node{first, n.Args[1]}}, negative
	}
	return n, false
}

func (t *typesetter) braced(command string, n *formula.Node) {
	t.WriteString(command + "{")
	t.node(n)
	t.WriteString("}")
}

// operand writes n, in parentheses if it is of one of the loose kinds.
func (t *typesetter) operand(n *formula.Node, loose ...formula.Kind) {
	if slices.Contains(loose, n.Kind) {
		t.WriteString("(")
		defer t.WriteString(")")
	}
	t.node(n)
}

const greekLetters = " alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "

// typesetName lowers the digits at the end of a name, as in a₁₂.
func typesetName(name string) string {
	stem := strings.TrimRight(name, "0123456789")
	digits := name[len(stem):]
	switch {
	case strings.Contains(greekLetters, " "+stem+" "):
		stem = `\` + stem
	case len(stem) > 1:
		stem = `\mathit{` + strings.ReplaceAll(stem, "_", `\_`) + "}"
	}
	if digits == "" {
		return stem
	}
	return stem + "_{" + digits + "}"
}
