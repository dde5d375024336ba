package formula

import (
	"unicode/utf8"

	"github.com/deeptail/deeptail/precise"
)

// MaxNesting limits the depth of parentheses, calls, signs and powers.
const MaxNesting = 200

// Parse reads a formula in ordinary notation. A fault is an [*Error].
func Parse(text string) (*Node, error) {
	tokens, err := Scan(text)
	if err != nil {
		return nil, err
	}
	return ParseTokens(tokens, utf8.RuneCountInString(text)+1)
}

// ParseTokens builds the tree of a formula that uses all the tokens. A fault is
// an [*Error]; one that lies after the last token is given the position end.
func ParseTokens(tokens []Token, end int) (*Node, error) {
	p := parser{tokens: tokens, end: end}
	root := p.formula()
	if p.next < len(tokens) {
		p.unexpected("an operator or the end")
	}
	if p.err != nil {
		return nil, p.err
	}
	return root, nil
}

// A parser descends the grammar. It keeps the first fault, and from then on
// behaves as if the tokens had ended, so its methods need not check for one.
type parser struct {
	tokens []Token
	next   int
	end    int
	depth  int
	values map[string]bool // see isValue
	within string          // the index of the Sum_{…} or Product_{…} that is being read
	err    error
}

// peek returns the token that is offset places after the next one. Past the end
// that is a symbol without text.
func (p *parser) peek(offset int) Token {
	if p.next+offset >= len(p.tokens) {
		return Token{Kind: Symbol, Position: p.end}
	}
	return p.tokens[p.next+offset]
}

func (p *parser) take() Token {
	t := p.peek(0)
	p.next++
	return t
}

// Is reports whether t is the given symbol.
func (t Token) Is(symbol string) bool { return t.Kind == Symbol && t.Text == symbol }

func (p *parser) accept(symbol string) bool {
	found := p.peek(0).Is(symbol)
	if found {
		p.next++
	}
	return found
}

func (p *parser) fail(position int, format string, args ...any) {
	if p.err == nil {
		p.err, p.next = ErrorAt(position, format, args...), len(p.tokens)
	}
}

func (p *parser) unexpected(want string) {
	switch t := p.peek(0); {
	case t.Is(""):
		p.fail(t.Position, "the expression ends too soon; add %s", want)
	case t.Kind == Number:
		p.fail(t.Position, "an operator is missing before %.20q; write a product with *, as in x*2", t.Text)
	default:
		p.fail(t.Position, "unexpected %.20q; write %s here", t.Text, want)
	}
}

func newNode(kind Kind, t Token, args ...*Node) *Node {
	t.Kind = kind
	return &Node{t, args}
}

func (p *parser) formula() *Node {
	n := p.sum()
	if p.peek(0).Is("=") {
		if n = newNode(Equation, p.take(), n, p.sum()); p.accept("..") {
			n.Args = append(n.Args, p.sum())
		}
	}
	return n
}

func (p *parser) sum() *Node {
	for n := p.product(); ; {
		switch t := p.peek(0); {
		case t.Is("+"):
			n = newNode(Add, p.take(), n, p.product())
		case t.Is("-"):
			n = newNode(Sub, p.take(), n, p.product())
		default:
			return n
		}
	}
}

func (p *parser) product() *Node {
	n := p.signed()
	for last := n; !p.reusesIndex(); last = n.Args[1] {
		switch t := p.peek(0); {
		case t.Is("*"):
			n = newNode(Mul, p.take(), n, p.signed())
		case t.Is("/"):
			n = newNode(Div, p.take(), n, p.signed())
		case t.Kind == Name || t.Is("("):
			n = p.juxtapose(n, last)
		default:
			return n
		}
	}
	return n
}

func (p *parser) signed() *Node {
	if p.depth > MaxNesting {
		p.fail(p.peek(0).Position, "the nesting passes the limit of %d levels; flatten the expression", MaxNesting)
	}
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.accept("+"):
		return p.signed()
	case p.peek(0).Is("-"):
		return newNode(Neg, p.take(), p.signed())
	}
	n := p.atom()
	if t := p.peek(0); p.accept("!") {
		t.Text = "factorial"
		n = newNode(Call, t, n)
	} else if p.accept("!!") {
		t.Text = "factorial2"
		n = newNode(Call, t, n)
	}
	if p.peek(0).Is("^") {
		n = newNode(Pow, p.take(), n, p.signed())
	}
	return n
}

func (p *parser) atom() *Node {
	switch t := p.peek(0); {
	case t.Kind == Number:
		if _, err := precise.ParseDecimal(t.Text); err != nil {
			p.fail(t.Position, "%w", err)
		}
	case t.Kind == Name && p.peek(1).Is("_{"):
		return p.bigOperator()
	case t.Kind == Name && (p.peek(1).Is("[") || p.peek(1).Is("(") && !p.isValue(t.Text)):
		return newNode(Call, p.take(), p.list()...)
	case t.Is("(") || t.Is("[") || t.Is("{"):
		items := p.list()
		if t.Is("(") && len(items) == 1 {
			return items[0]
		}
		return newNode(List, t, items...)
	case t.Kind == Symbol:
		p.unexpected(`a number, a name or "("`)
	}
	return &Node{Token: p.take()}
}

// list reads from an opening bracket of any shape to the one that closes it.
func (p *parser) list() (items []*Node) {
	open, within := p.take(), p.within
	closing := ")"
	if open.Is("[") {
		closing = "]"
	} else if open.Is("{") {
		closing = "}"
	}
	p.within = ""
	for more := !p.peek(0).Is(closing); more; more = p.accept(",") {
		items = append(items, p.formula())
	}
	p.within = within
	p.close(open, closing)
	return items
}

func (p *parser) close(open Token, closing string) {
	switch {
	case p.accept(closing):
	case p.peek(0).Is(""):
		p.fail(open.Position, "this %q is never closed; add %q", open.Text, closing)
	default:
		p.unexpected(`an operator or "` + closing + `"`)
	}
}
