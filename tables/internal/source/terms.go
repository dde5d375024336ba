package source

// The terms of a polynomial that is written out, one by one or nested.

import (
	"slices"
	"strconv"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// A term is a coefficient times a power of the variable.
type term struct {
	power       int
	coefficient *formula.Node // nil for 1
	negative    bool
	position    int
}

// A collector takes a tree apart into terms. It only moves factors and signs, so
// that every number keeps its digits.
type collector struct {
	variable *formula.Node
	varies   map[*formula.Node]bool // the subtrees in which the variable occurs
	budget   int                    // how many more characters multiplying out may add
	err      error
}

// collect returns the terms of a tree in a variable, which may itself be a tree,
// such as x-1. A fault is a [*formula.Error].
func collect(tree, variable *formula.Node) ([]term, error) {
	c := &collector{variable: variable, varies: make(map[*formula.Node]bool)}
	c.mark(tree)
	terms := c.terms(tree, nil)
	return terms, c.err
}

func equal(a, b *formula.Node) bool {
	return a.Kind == b.Kind && (len(a.Args) > 0 && a.Kind != formula.Call || a.Text == b.Text) && slices.EqualFunc(a.Args, b.Args, equal)
}

func (c *collector) mark(n *formula.Node) bool {
	const copies = 64 // more than any nesting in a real polynomial needs
	c.budget += copies * (1 + len(n.Text))
	varies := equal(n, c.variable)
	for _, arg := range n.Args {
		varies = c.mark(arg) || varies
	}
	if varies {
		c.varies[n] = true
	}
	return varies
}

func (c *collector) fail(n *formula.Node) []term {
	if c.err == nil {
		c.err = formula.ErrorAt(n.Position, "%.40s is not a coefficient times a whole power of %.20s", n, c.variable)
	}
	return nil
}

// terms appends those of n.
func (c *collector) terms(n *formula.Node, terms []term) []term {
	start := len(terms)
	switch {
	case c.err != nil:
		return nil
	case !c.varies[n]:
		return append(terms, factor(n))
	case equal(n, c.variable):
		return append(terms, term{power: 1, position: n.Position})
	}
	switch n.Kind {
	case formula.Add:
		return c.terms(n.Args[1], c.terms(n.Args[0], terms))
	case formula.Sub, formula.Neg:
		if n.Kind == formula.Sub {
			terms = c.terms(n.Args[0], terms)
			start = len(terms)
		}
		terms = c.terms(n.Args[len(n.Args)-1], terms)
		for i := start; i < len(terms); i++ {
			terms[i].negative = !terms[i].negative
		}
		return terms
	case formula.Pow:
		exponent, negative := n.Args[1].Unsigned()
		power, err := strconv.Atoi(exponent.Text)
		if !equal(n.Args[0], c.variable) || !exponent.IsInteger() || err != nil || power > scan.MaxRows {
			return c.fail(n)
		}
		if negative {
			power = -power
		}
		return append(terms, term{power: power, position: n.Position})
	case formula.Mul, formula.Div:
		return append(terms, c.product(n)...)
	}
	return c.fail(n)
}

func factor(n *formula.Node) term {
	magnitude, negative := n.Unsigned()
	leftmost := magnitude
	for len(leftmost.Args) > 0 && leftmost.Kind != formula.Call {
		leftmost = leftmost.Args[0]
	}
	return term{coefficient: magnitude, negative: negative, position: leftmost.Position}
}

// product multiplies out a product or a quotient, of which one side is one term.
func (c *collector) product(n *formula.Node) (terms []term) {
	left, right := c.terms(n.Args[0], nil), c.terms(n.Args[1], nil)
	if c.err != nil || len(right) > 1 && (len(left) > 1 || n.Kind == formula.Div) {
		return c.fail(n)
	}
	if copies := len(left) * len(right); copies > 1 {
		single := left[0]
		if len(right) == 1 {
			single = right[0]
		}
		if c.budget -= copies * len(orOne(single.coefficient).String()); c.budget < 0 {
			return c.fail(n)
		}
	}
	for _, a := range left {
		for _, b := range right {
			t := term{power: a.power + b.power, coefficient: a.coefficient, negative: a.negative != b.negative, position: a.position}
			if n.Kind == formula.Div {
				t.power = a.power - b.power
			}
			if len(right) > 1 || a.coefficient == nil && b.coefficient != nil {
				t.position = b.position
			}
			if b.coefficient != nil {
				if t.coefficient = b.coefficient; a.coefficient != nil || n.Kind == formula.Div {
					t.coefficient = operation(n.Kind, orOne(a.coefficient), b.coefficient)
				}
			}
			if max(t.power, -t.power) > scan.MaxRows {
				return c.fail(n)
			}
			terms = append(terms, t)
		}
	}
	return terms
}

func operation(kind formula.Kind, args ...*formula.Node) *formula.Node {
	return &formula.Node{Token: formula.Token{Kind: kind}, Args: args}
}

func orOne(n *formula.Node) *formula.Node {
	if n == nil {
		return &formula.Node{Token: formula.Token{Kind: formula.Number, Text: "1"}}
	}
	return n
}
