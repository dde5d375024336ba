package expr

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/series"
)

// Parse reads an expression, and through load the files that it names. With a
// nil load, files are refused. A fault in the text is returned as an [*Error].
func Parse(text string, load Loader) (*Expr, error) {
	if len(text) > maxLength {
		return nil, errorAt(1, "the expression passes the limit of %d bytes; put long lists of coefficients in a file", maxLength)
	}
	p := parser{scanner: scanner{text: []rune(text)}, load: load, files: map[string][]*big.Rat{}}
	root, err := p.sum()
	if err != nil {
		return nil, err
	}
	if p.peek() != end {
		return nil, p.unexpected("an operator or the end")
	}
	return &Expr{root}, nil
}

// A parser descends this grammar:
//
//	sum     = product {("+" | "-") product}
//	product = signed {("*" | "/") signed}
//	signed  = ("+" | "-") signed | atom [("^" | "**") signed]
//	atom    = number | "x" | "(" sum ")" | name "(" sum {"," sum} ")" | name "(" path ")"
type parser struct {
	scanner
	load   Loader
	files  map[string][]*big.Rat // each is read once: it may be a pipe
	depth  int
	digits int64 // of the numbers so far, written out in full
}

func newNode(position int, op *operation, args ...*node) *node {
	constant := op.kind == pointwise && !slices.ContainsFunc(args, func(n *node) bool { return !n.constant })
	return &node{position: position, op: op, args: args, constant: constant}
}

func (p *parser) sum() (*node, error)     { return p.chain("+-", p.product) }
func (p *parser) product() (*node, error) { return p.chain("*/", p.signed) }

// chain reads operands joined by any of the symbols, and groups them from the left.
func (p *parser) chain(symbols string, operand func() (*node, error)) (*node, error) {
	left, err := operand()
	for err == nil && strings.ContainsRune(symbols, p.peek()) {
		position, op := p.position(), operators[p.peek()]
		p.next++
		right, err := operand()
		if err != nil {
			return nil, err
		}
		left = newNode(position, op, left, right)
	}
	return left, err
}

func (p *parser) signed() (*node, error) {
	position := p.position()
	if p.depth > maxNesting {
		return nil, errorAt(position, "the nesting passes the limit of %d levels; flatten the expression", maxNesting)
	}
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.accept("+"):
		return p.signed()
	case p.accept("-"):
		operand, err := p.signed()
		if err != nil {
			return nil, err
		}
		return newNode(position, negation, operand), nil
	}
	base, err := p.atom()
	if position = p.position(); err != nil || !p.accept("^") && !p.accept("**") {
		return base, err
	}
	exponent, err := p.signed()
	switch {
	case err != nil:
		return nil, err
	case exponent.constant:
		return newNode(position, constantPower, base, exponent), nil
	}
	return newNode(position, variablePower, base, exponent), nil
}

func (p *parser) atom() (*node, error) {
	position := p.position()
	switch c := p.peek(); {
	case isNumeric(c):
		return p.literal()
	case unicode.IsLetter(c):
		return p.named()
	case p.accept("("):
		inner, err := p.sum()
		if err != nil {
			return nil, err
		}
		return inner, p.close(position)
	}
	return nil, p.unexpected(`a number, x, a function or "("`)
}

// literal reads a number. Its size is counted before its power of ten is written out.
func (p *parser) literal() (*node, error) {
	position := p.position()
	d, err := precise.ParseDecimal(p.number())
	if err != nil {
		return nil, &Error{position, err}
	}
	if p.digits += int64(len(d.Digits())) + max(d.Exponent(), -d.Exponent()); p.digits > maxDigits {
		return nil, errorAt(position, "%w: written out, its numbers pass the limit of %d digits in all; use smaller exponents", series.ErrTooLarge, maxDigits)
	}
	return &node{position: position, coeffs: []*big.Rat{d.Rat()}, constant: true}, nil
}

// named reads x or a call.
func (p *parser) named() (*node, error) {
	position, name := p.position(), strings.ToLower(p.while(unicode.IsLetter))
	if name == "x" {
		return &node{position: position}, nil
	}
	op, known := functions[name]
	if !known {
		names := strings.Join(slices.Sorted(maps.Keys(functions)), ", ")
		return nil, errorAt(position, "unknown name %.20q; the variable is x and the functions are %s", name, names)
	}
	open := p.position()
	if !p.accept("(") {
		return nil, errorAt(open, "%s needs parentheses; write %s%s", name, name, op.usage())
	}
	if op.arity == 0 {
		return p.file(newNode(position, op), open)
	}
	var args []*node
	for more := true; more; more = p.accept(",") {
		arg, err := p.sum()
		if err != nil {
			return nil, err
		}
		args = append(args, arg)
	}
	if err := p.close(open); err != nil {
		return nil, err
	}
	if op.parameter && len(args) == op.arity+1 {
		if q := args[op.arity]; !q.constant {
			return nil, errorAt(q.position, "the parameter of %s must be a number", name)
		}
	} else if len(args) != op.arity {
		return nil, errorAt(position, "wrong number of arguments; write %s%s", name, op.usage())
	}
	return newNode(position, op, args...), nil
}

// file reads the rest of a call that names a file, and loads that into n.
func (p *parser) file(n *node, open int) (_ *node, err error) {
	if n.path, err = p.path(); err != nil {
		return nil, err
	}
	switch err := p.close(open); {
	case err != nil:
		return nil, err
	case n.path == "":
		return nil, errorAt(open, "the file name is missing; put it between the parentheses")
	case p.load == nil:
		return nil, errorAt(n.position, "files cannot be read here; write out the coefficients")
	}
	if p.files[n.path] == nil {
		coeffs, err := p.load(n.path)
		if err != nil {
			return nil, &Error{n.position, err}
		}
		for _, c := range coeffs {
			p.files[n.path] = append(p.files[n.path], new(big.Rat).Set(cmp.Or(c, new(big.Rat))))
		}
	}
	if n.coeffs = p.files[n.path]; n.coeffs == nil {
		return nil, errorAt(n.position, "%q has no coefficients; list those of 1, x, x^2, ... in it", n.path)
	}
	return n, nil
}

// close reads the parenthesis that matches the one at position open.
func (p *parser) close(open int) error {
	switch {
	case p.accept(")"):
		return nil
	case p.peek() == end:
		return errorAt(open, `this "(" is never closed; add ")"`)
	}
	return p.unexpected(`an operator or ")"`)
}

func (p *parser) unexpected(want string) error {
	switch c := p.peek(); {
	case c == end:
		return errorAt(p.position(), "the expression ends too soon; add %s", want)
	case c == '(' || isNumeric(c) || unicode.IsLetter(c):
		return errorAt(p.position(), "an operator is missing before %q; write products with *, as in 2*x", string(c))
	default:
		return errorAt(p.position(), "unexpected %q; write %s here", string(c), want)
	}
}
