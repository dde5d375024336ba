package expansion

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"unicode/utf8"

	"github.com/deeptail/deeptail/internal/formula"
)

// ErrNoVariable reports an expression with several names, of which none is x.
var ErrNoVariable = errors.New("it is not clear which name is the variable")

// ErrAbsentVariable reports a variable that was asked for, but is none of the free names.
var ErrAbsentVariable = errors.New("does not occur in the expression")

// Options are the choices of [Compile].
type Options struct {
	// Variable is by default x if that occurs, or else the only free name.
	Variable string
	// Load returns the coefficients of x⁰, x¹, … in a file. If it is nil, files are refused.
	Load func(path string) ([]*big.Rat, error)
}

// A Program is an expression or an equation. It is immutable.
type Program struct {
	Variable   string
	Parameters []string // in the order of their first use

	root     *node
	equation *equation // if the program is one, and root is its right side
	row      *row      // if the program is for a row of characteristic coefficients
}

// Compile reads an expression or an equation. A fault is a [*formula.Error].
func Compile(text string, options Options) (*Program, error) {
	if len(text) > maxLength {
		return nil, formula.ErrorAt(1, "the expression passes the limit of %d bytes; put long lists of coefficients in a file", maxLength)
	}
	tokens, err := formula.Scan(text)
	if err != nil {
		return nil, err
	}
	end := utf8.RuneCountInString(text) + 1
	var condition *formula.Node
	if i := conditionStart(tokens); i > 0 {
		if condition, err = formula.ParseTokens(tokens[i+1:], end); err != nil {
			return nil, err
		}
		tokens, end = tokens[:i], tokens[i].Position
	}
	tree, err := formula.ParseTokens(tokens, end)
	if err != nil {
		return nil, err
	}
	// The first reading finds the free names, and the second knows the variable.
	survey := newBinder(options.Variable, nil)
	survey.surveying = true
	if survey.program(tree, condition); survey.err != nil {
		return nil, survey.err
	}
	name, err := survey.chooseVariable()
	if err != nil {
		return nil, &formula.Error{Position: 1, Err: err}
	}
	b := newBinder(name, options.Load)
	if p := b.program(tree, condition); b.err == nil {
		return p, nil
	}
	return nil, b.err
}

// conditionStart returns the place of the comma before a final "A(0) = …", or 0.
func conditionStart(tokens []formula.Token) int {
	for i := len(tokens) - 6; i > 0; i-- {
		if t := tokens[i:]; (t[0].Is(",") || t[0].Is(";")) && t[1].Kind == formula.Name && t[2].Is("(") && t[3].Text == "0" && t[4].Is(")") && t[5].Is("=") {
			return i
		}
	}
	return 0
}

// chooseVariable returns the variable, after a survey of the free names.
func (b *binder) chooseVariable() (string, error) {
	names := b.parameters
	switch {
	case b.variable != "" && !b.sawVariable && len(names) > 0:
		return "", fmt.Errorf("the variable %.20q %w: choose among %.60s", b.variable, ErrAbsentVariable, listOf(names))
	case b.variable != "":
		return b.variable, nil
	case len(names) == 0 || slices.Contains(names, "x") || slices.Contains(names, "X"):
		return "x", nil
	case len(names) == 1:
		return names[0], nil
	}
	return "", fmt.Errorf("%w; choose among %.60s", ErrNoVariable, listOf(names))
}

// program binds an expression, or an equation with its condition if it has one.
func (b *binder) program(tree, condition *formula.Node) *Program {
	p := &Program{}
	switch {
	case tree.Kind == formula.Equation:
		p.equation, p.root = b.equation(tree, condition)
	case condition != nil:
		b.fail(condition, "only an equation has a condition; write it as in A(x) = 1 + x*A(x)^2")
	default:
		p.root = b.bind(tree)
	}
	p.Variable, p.Parameters = b.variable, b.parameters
	return p
}

// equation binds A(x) = F or A = F. It turns A'(x) = F, A(0) = c into A = c + ∫F.
func (b *binder) equation(tree, condition *formula.Node) (*equation, *node) {
	left := tree.Args[0]
	named := left.Kind == formula.Call && len(left.Args) == 1 && left.Args[0].Kind == formula.Name
	if !named && left.Kind != formula.Name || len(tree.Args) != 2 {
		b.fail(tree, "an equation has only the unknown on its left; write it as in A(x) = 1 + x*A(x)^2")
		return nil, nil
	}
	name, primes := cutPrimes(left.Text)
	if named {
		argument := left.Args[0].Text
		if b.variable != "" && !sameName(argument, b.variable) {
			b.fail(left, "%.20s is a series in %.20s, but the variable is %.20s; use one name", name, argument, b.variable)
		}
		b.variable = cmp.Or(b.variable, argument)
		b.sawVariable = true
	}
	eq := &equation{name: name, position: tree.Position}
	if condition != nil {
		if condition.Args[0].Text != name {
			b.fail(condition, "the condition must be on the unknown; write %.20s(0) = ...", name)
		}
		if eq.start = b.bind(condition.Args[1]); eq.start.varies {
			b.fail(condition, "%.20s(0) must be a number", name)
		}
	}
	if b.unknown = name; name == b.variable || name == "x" && b.variable == "" {
		b.fail(left, "the unknown has the name of the variable; call it A")
	}
	right := b.bind(tree.Args[1])
	switch {
	case primes == 1 && condition != nil:
		return eq, b.apply(tree, addition, eq.start, b.apply(tree, function("integral"), right))
	case primes > 0:
		b.fail(left, `a derivative leaves %.20s(0) open; for the first one add ", %.20[1]s(0) = 1", or write the equation with integral`, name)
	}
	return eq, right
}
