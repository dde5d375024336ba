// Package mathml turns a small subset of TeX into MathML, which browsers draw
// with no script and no font to fetch.
//
// The subset has groups, ^ and _, primes, \frac, \binom, \sqrt, \left and \right,
// \text, \mathrm, accents, spaces, \\ for a new line, and the names in symbols.go.
// Anything else is an error.
package mathml

import (
	"errors"
	"fmt"
	"html"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Convert returns one <math> element for each line of a formula.
func Convert(tex string) (string, error) {
	var out strings.Builder
	for line := range strings.SplitSeq(tex, `\\`) {
		p := parser{rest: line}
		row := p.row("")
		if p.err != nil {
			return "", fmt.Errorf("formula %q: %w", line, p.err)
		}
		out.WriteString(`<math display="block">` + row + "</math>")
	}
	return out.String(), nil
}

// A parser descends through one line. After its first error it reads nothing more.
type parser struct {
	rest string
	err  error
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.rest = ""
}

// peek returns the next token: a command, one character, or "" at the end.
func (p *parser) peek() string {
	p.rest = strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	if name, ok := strings.CutPrefix(p.rest, `\`); ok {
		letters := len(name) - len(strings.TrimLeftFunc(name, unicode.IsLetter))
		_, first := utf8.DecodeRuneInString(name)
		return p.rest[:1+max(letters, first)]
	}
	_, size := utf8.DecodeRuneInString(p.rest)
	return p.rest[:size]
}

func (p *parser) next() string {
	token := p.peek()
	p.rest = p.rest[len(token):]
	return token
}

// row reads terms up to and including the token end.
func (p *parser) row(end string) string {
	var terms strings.Builder
	for previous := "("; p.peek() != end; {
		if p.peek() == "" {
			p.fail(fmt.Errorf("missing %s", end))
			break
		}
		term := p.term()
		if term == tag("mo", "−") && startsOperand(previous) {
			term = `<mo form="prefix">−</mo>`
		}
		terms.WriteString(term)
		previous = term
	}
	p.next()
	return tag("mrow", terms.String())
}

// startsOperand reports whether a minus after this markup is a sign.
func startsOperand(markup string) bool {
	markup = strings.TrimSuffix(markup, "</mo>")
	last, _ := utf8.DecodeLastRuneInString(markup)
	return strings.ContainsRune("([=≈∼,≤≥", last) || strings.HasPrefix(markup, "<mspace")
}

// term reads an atom with its primes and scripts.
func (p *parser) term() string {
	base, limits := p.atom(true)
	var sub, sup string
	for {
		switch p.peek() {
		case "_":
			p.next()
			sub += p.argument()
		case "^":
			p.next()
			sup += p.argument()
		case "'":
			sup += p.argument()
		default:
			return attach(base, sub, sup, limits)
		}
	}
}

func attach(base, sub, sup string, limits bool) string {
	below, above, both := "msub", "msup", "msubsup"
	if limits {
		below, above, both = "munder", "mover", "munderover"
	}
	switch {
	case sub != "" && sup != "":
		return tag(both, base+tag("mrow", sub)+tag("mrow", sup))
	case sub != "":
		return tag(below, base+tag("mrow", sub))
	case sup != "":
		return tag(above, base+tag("mrow", sup))
	}
	return base
}

// argument reads a group or, as in TeX, a single token.
func (p *parser) argument() string {
	markup, _ := p.atom(false)
	return markup
}

// atom reads the smallest unit, and reports whether its scripts are limits.
func (p *parser) atom(wholeNumber bool) (markup string, limits bool) {
	token := p.next()
	r, _ := utf8.DecodeRuneInString(token)
	switch {
	case token == "":
		p.fail(errors.New("missing argument"))
		return "", false
	case token == "{":
		return p.row("}"), false
	case strings.Contains("}^_&$", token):
		p.fail(fmt.Errorf("unexpected %s", token))
		return "", false
	case r == '\\':
		return p.command(token[1:])
	case unicode.IsDigit(r) && wholeNumber:
		rest := strings.TrimLeft(p.rest, "0123456789.")
		token, p.rest = token+p.rest[:len(p.rest)-len(rest)], rest
		return tag("mn", token), false
	case unicode.IsDigit(r):
		return tag("mn", token), false
	case unicode.IsLetter(r):
		return tag("mi", token), false
	case characters[r] != "":
		return operator(characters[r]), false
	}
	return operator(token), false
}

func (p *parser) command(name string) (markup string, limits bool) {
	switch name {
	case "frac":
		return tag("mfrac", p.argument()+p.argument()), false
	case "binom":
		stack := `<mfrac linethickness="0">` + p.argument() + p.argument() + "</mfrac>"
		return tag("mrow", tag("mo", "(")+stack+tag("mo", ")")), false
	case "sqrt":
		return tag("msqrt", p.argument()), false
	case "left":
		open := p.fence()
		return tag("mrow", open+p.row(`\right`)+p.fence()), false
	case "text":
		return tag("mtext", strings.ReplaceAll(p.verbatim(), " ", "\u00a0")), false
	case "mathrm", "operatorname":
		return `<mi mathvariant="normal">` + p.verbatim() + "</mi>", false
	}
	if limits, ok := functions[name]; ok {
		return `<mo lspace="0.1em" rspace="0.17em">` + strings.TrimPrefix(name, "b") + "</mo>", limits
	}
	switch {
	case identifiers[name] != "":
		return tag("mi", identifiers[name]), false
	case operators[name] != "":
		return operator(operators[name]), false
	case bigOperators[name] != "":
		return tag("mo", bigOperators[name]), true
	case accents[name] != "":
		return `<mover accent="true">` + p.argument() + tag("mo", accents[name]) + "</mover>", false
	case spaces[name] != "":
		return `<mspace width="` + spaces[name] + `em"></mspace>`, false
	}
	p.fail(fmt.Errorf(`unknown command \%s`, name))
	return "", false
}

// fence reads the bracket after \left or \right. A full stop is no bracket.
func (p *parser) fence() string {
	token := p.next()
	if name, ok := strings.CutPrefix(token, `\`); ok {
		token = operators[name]
	}
	switch {
	case token == ".":
		return ""
	case token == "" || !strings.Contains(brackets, token):
		p.fail(errors.New(`\left and \right need a bracket`))
	}
	return tag("mo", token)
}

// verbatim reads a group as text.
func (p *parser) verbatim() string {
	opened := p.next() == "{"
	text, rest, closed := strings.Cut(p.rest, "}")
	p.rest = rest
	if !opened || !closed {
		p.fail(errors.New("text needs braces"))
	}
	return html.EscapeString(text)
}

func operator(sign string) string {
	if strings.Contains(brackets, sign) {
		return `<mo stretchy="false" lspace="0" rspace="0">` + sign + "</mo>"
	}
	return tag("mo", html.EscapeString(sign))
}

func tag(name, content string) string { return "<" + name + ">" + content + "</" + name + ">" }
