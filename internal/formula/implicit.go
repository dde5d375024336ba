package formula

// Notation that leaves something to the reader: a product without its sign, and
// a sum or product whose term has no parentheses around it.

import "strings"

// isValue reports whether a name before "(" is a factor, as in k(k+1), and not a
// function. It is one if it also stands somewhere without arguments, unless it is
// the unknown of an equation, which may be written both as A and as A(x).
func (p *parser) isValue(name string) bool {
	if p.values == nil {
		p.values = map[string]bool{"x": true, "pi": true, "Pi": true}
		equation, depth := false, 0
		for i, t := range p.tokens {
			switch following := p.peek(i + 1 - p.next); {
			case t.Kind == Name && !following.Is("(") && !following.Is("[") && !following.Is("_{"):
				p.values[t.Text] = true
			case t.Is("(") || t.Is("[") || t.Is("{") || t.Is("_{"):
				depth++
			case t.Is(")") || t.Is("]") || t.Is("}"):
				depth--
			case t.Is("=") && depth == 0:
				equation = true
			}
		}
		if equation {
			delete(p.values, p.tokens[0].Text)
		}
	}
	return p.values[name]
}

// juxtapose reads a factor that follows the product n without a sign. The last
// factor of n is last. People disagree on whether the new factor belongs to a
// divisor before it, as in 1/2x, or to the exponent of a number, as in e^2x.
func (p *parser) juxtapose(n, last *Node) *Node {
	position, afterNumber := p.peek(0).Position, p.peek(-1).Kind == Number
	factor := p.signed()
	product := newNode(Mul, Token{Position: position}, n, factor)
	ambiguous := func(of *Node) {
		inside := newNode(of.Kind, of.Token, of.Args[0], newNode(Mul, Token{}, of.Args[1], factor))
		p.fail(position, "this product has two readings; write (%.60s)*%.60s or %.120s", of, factor.operand(powerLevel), inside)
	}
	divides := n.Kind == Div && n != last // (1/2)x has the quotient as its one factor
	if last.Kind == Neg {
		last = last.Args[0]
	}
	switch {
	case p.err != nil:
	case divides:
		ambiguous(n)
	case afterNumber && factor.Kind == Name && last.Kind == Pow && (last.Args[0].Kind == Number || last.Args[0].Text == "e"):
		ambiguous(last)
	}
	return product
}

// bigOperator reads Sum_{k>=0} F or Product_{k=1..n} F, as the OEIS writes them,
// and returns the call Sum(F, k, 0, inf) or Product(F, k, 1, n).
func (p *parser) bigOperator() *Node {
	name, open, index := p.take(), p.take(), p.take()
	var from *Node
	to := newNode(Name, Token{Text: "inf", Position: open.Position})
	switch relation := p.take(); {
	case index.Kind == Name && relation.Is(">="):
		from = p.sum()
	case index.Kind == Name && relation.Is(">"):
		from = newNode(Add, relation, p.sum(), newNode(Number, Token{Text: "1", Position: relation.Position}))
	case index.Kind == Name && relation.Is("="):
		if from = p.sum(); !p.accept("..") {
			p.unexpected(`".."`)
		}
		to = p.sum()
	default:
		p.fail(open.Position, "write the range as in %s_{k>=1} or %[1]s_{k=1..9}", name.Text)
	}
	p.close(open, "}")
	within, start := p.within, p.next
	p.within = index.Text
	term := p.product()
	p.within = within
	if p.err == nil && !strings.EqualFold(name.Text, "sum") && (term.Kind == Mul || term.Kind == Div) &&
		!p.enclosed(start) && !term.Args[1].Mentions(index.Text) {
		p.fail(term.Position, "it is unclear whether this factor is inside the product; write product(F, %s, %.20s, %.20s)", index.Text, from, to)
	}
	return newNode(Call, name, term, &Node{Token: index}, from, to)
}

// enclosed reports whether one pair of parentheses holds all the tokens that
// have been read since start.
func (p *parser) enclosed(start int) bool {
	depth := 0
	for _, t := range p.tokens[start : p.next-1] {
		if t.Is("(") {
			depth++
		} else if t.Is(")") {
			depth--
		}
		if depth == 0 {
			return false
		}
	}
	return true
}

// reusesIndex reports whether the next factor is a sum or product over the index
// of the one that is being read. That ends the term of the first.
func (p *parser) reusesIndex() bool {
	return p.within != "" && (p.peek(0).Is("*") || p.peek(0).Is("/")) && p.peek(2).Is("_{") && p.peek(3).Text == p.within
}
