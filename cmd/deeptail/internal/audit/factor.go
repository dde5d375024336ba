package audit

// A constant factor and changed signs, as a formula and as a changed expression.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/formula"
)

const (
	unknownFactor = "?"
	// maxHeight bounds the lesser of a factor's numerator and denominator.
	maxHeight = 1000
)

// factorNear returns the simplest formula within a relative tolerance of x: a
// fraction, perhaps times or over a usual constant. It is "" for 1. A height of 1
// asks for ±1 alone.
func factorNear(x, tolerance, height float64) string {
	sign := ""
	if x < 0 {
		sign, x = "-", -x
	}
	if math.Abs(x-1) <= tolerance {
		return strings.Replace(sign, "-", "-1", 1)
	}
	best, least := unknownFactor, math.Inf(1)
	for _, k := range []struct {
		text  string
		value float64
	}{
		{"", 1}, {"*pi", math.Pi}, {"/pi", 1 / math.Pi}, {"*sqrt(pi)", math.SqrtPi}, {"/sqrt(pi)", 1 / math.SqrtPi}, {"*sqrt(2)", math.Sqrt2},
		{"*sqrt(2*pi)", math.Sqrt2 * math.SqrtPi}, {"/sqrt(2*pi)", 1 / (math.Sqrt2 * math.SqrtPi)}, {"*e", math.E}, {"/e", 1 / math.E},
		{"*log(2)", math.Ln2}, {"/log(2)", math.Log2E}, {"/log(10)", math.Log10E},
	} {
		if p, q, ok := fractionNear(x/k.value, tolerance); ok && height > 1 && min(p, q) <= height && p*q < least {
			best, least = sign+strings.TrimPrefix(fmt.Sprintf("%.0f%s", p, k.text), "1*"), p*q
			if q > 1 {
				best += fmt.Sprintf("/%.0f", q)
			}
		}
	}
	return best
}

// fractionNear returns the first convergent of x's continued fraction that is within the tolerance.
func fractionNear(x, tolerance float64) (p, q float64, ok bool) {
	const largest = 1e15 // a float64 holds such integers exactly
	p, q = 1, 0
	for lastP, lastQ, rest := 0.0, 1.0, x; rest > 0 && max(p, q) < largest; rest = 1 / (rest - math.Floor(rest)) {
		whole := math.Floor(rest)
		if p, q, lastP, lastQ = whole*p+lastP, whole*q+lastQ, p, q; math.Abs(p/q/x-1) <= tolerance {
			return p, q, max(p, q) < largest
		}
	}
	return 0, 0, false
}

// expressions returns series that may have the signs and the factor of a convention
// in their own coefficients, the most readable first. The judge tells which has.
func (a *Audit) expressions(c convention) (texts []string) {
	if a.Name != "series" || c.period == 0 && c.factor == "" {
		return nil
	}
	tree, err := formula.Parse(a.Argument)
	if err != nil {
		return nil
	}
	trees, factors := []*formula.Node{tree}, []string{c.factor}
	if c.period != 0 {
		x := &formula.Node{Token: formula.Token{Kind: formula.Name, Text: a.variable(tree)}}
		minusX := &formula.Node{Token: formula.Token{Kind: formula.Neg}, Args: []*formula.Node{x}}
		// Substitution changes the meaning of revert, integral and the like, which compose does not.
		trees = []*formula.Node{substituted(tree, x.Text, minusX), {Token: formula.Token{Kind: formula.Call, Text: "compose"}, Args: []*formula.Node{tree, minusX}}}
		// The signs follow the parity of the power, which need not be that of the index.
		opposite, negative := strings.CutPrefix(c.factor, "-")
		if !negative {
			opposite = "-" + opposite
		}
		factors = append(factors, opposite)
	}
	for _, tree := range trees {
		for _, factor := range factors {
			text := tree.String()
			if factor != "" && factor != "1" && slices.Contains([]formula.Kind{formula.Add, formula.Sub, formula.Neg}, tree.Kind) {
				text = "(" + text + ")"
			}
			switch factor {
			case "", "1":
			case "-", "-1":
				text = "-" + text
			default:
				text = factor + "*" + text
			}
			texts = append(texts, text)
		}
	}
	return texts
}

// variable returns the likely name of the series' variable.
func (a *Audit) variable(tree *formula.Node) (name string) {
	if names := a.Flags[param.Var]; names != nil {
		return names[0].Text
	}
	if tree.Mentions("x") {
		return "x"
	}
	tree.Contains(func(n *formula.Node) bool {
		name = n.Text
		return n.Kind == formula.Name && name != "e" && name != "pi"
	})
	return name
}

func substituted(n *formula.Node, name string, by *formula.Node) *formula.Node {
	if n.Kind == formula.Name && n.Text == name {
		return by
	}
	m := &formula.Node{Token: n.Token}
	for _, arg := range n.Args {
		m.Args = append(m.Args, substituted(arg, name, by))
	}
	return m
}
