package formula

// Calls that only give a number its type, and the other names of functions.

import (
	"math/big"
	"slices"
	"strings"
)

// A rewriter removes what is peculiar to a language from a tree. Like the parser,
// it keeps the first fault.
type rewriter struct {
	dialect Dialect
	floors  bool // a quotient of integers is rounded down, although the dialect's usually is not
	notes   []string
	err     error
}

func (r *rewriter) fail(at Token, format string, args ...any) {
	if r.err == nil {
		r.err = ErrorAt(at.Position, format, args...)
	}
}

// maxNotes bounds the notes on one formula.
const maxNotes = 2

func (r *rewriter) note(text func() string) {
	if len(r.notes) < maxNotes {
		r.notes = append(r.notes, text())
	}
}

// rewrite returns the tree in ordinary notation, and whether the language would
// compute it with integers.
func (r *rewriter) rewrite(n *Node) (result *Node, integer bool) {
	if n.Kind == Quoted { // digits are quoted to keep them from being rounded
		inner, _, err := Loose.Parse(n.Text)
		if err != nil || inner.Contains(func(m *Node) bool { m.Position = n.Position; return m.Kind == Number && strings.Contains(m.Text, "x") }) {
			r.fail(n.Token, "the text %.20q is no number", n.Text)
			return n, false
		}
		return inner, false
	}
	integer = n.IsInteger() || len(n.Args) > 0
	for i, arg := range n.Args {
		var whole bool
		n.Args[i], whole = r.rewrite(arg)
		integer = integer && whole
	}
	switch d := r.dialect; {
	case n.Kind == Call:
		return r.call(n), false
	case n.Kind == Div && integer && (r.floors || d == C || d == Go || d == Rust || d == Fortran) && !dividesEvenly(n):
		r.note(func() string {
			above, _ := n.Args[0].Unsigned()
			return "in " + d.String() + ", " + abbreviate(newNode(Div, n.Token, above, n.Args[1]).String()) + " is an integer division, which drops the fraction"
		})
	}
	return n, integer
}

func abbreviate(text string) string {
	const most = 30
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "..."
	}
	return text
}

func dividesEvenly(quotient *Node) bool {
	above, _ := quotient.Args[0].Unsigned()
	below, _ := quotient.Args[1].Unsigned()
	if !above.IsInteger() || !below.IsInteger() {
		return false
	}
	a, _ := new(big.Int).SetString(above.Text, 10)
	b, _ := new(big.Int).SetString(below.Text, 10)
	return b.Sign() != 0 && a.Rem(a, b).Sign() == 0
}

// The names of calls, in lower case.
const (
	conversions = "static_cast lexical_cast big bigint integer zz mpz sympify from newfloat parse convert oftype"
	fractions   = "fraction rational rat ratio newrat mpq mpq_class qq frac fmpq"
	// Functions that languages also write with a letter for the type, as sqrtl or DSQRT.
	functions = "sqrt cbrt exp log sin cos tan atan asin acos sinh cosh tanh gamma factorial binomial erf abs zeta bernoulli pow"
)

func (r *rewriter) call(n *Node) *Node {
	name, count := strings.ToLower(n.Text), len(n.Args)
	for _, plain := range []string{name, strings.TrimPrefix(name, "d"), strings.TrimPrefix(name, "t"), name[:len(name)-1]} {
		if oneOf(plain, functions) && (len(plain) == len(name) || name[0] != plain[0] || strings.ContainsRune("flq", rune(name[len(plain)]))) {
			if n.Text = plain; plain == "pow" && count == 2 {
				return newNode(Pow, n.Token, n.Args...)
			}
			return n
		}
	}
	converts := oneOf(name, floatTypes) || oneOf(name, conversions) || n.Text == "S" && r.dialect == Python
	switch {
	case count == 0:
	case count == 2 && oneOf(name, fractions):
		return newNode(Div, n.Token, n.Args...)
	case count == 1 && (converts || oneOf(name, fractions) && name != "frac"), count == 2 && name == "real":
		return n.Args[0]
	case count == 2 && converts && n.Args[0].Kind == Name: // convert(T, 0.5)
		return n.Args[1]
	case r.dialect != Loose && r.dialect != LaTeX:
		return r.macro(n)
	}
	return n
}

// macro guesses the meaning of a call in source code that is written like a type
// or a macro: T(0.5), F(1, 2) or CONSTANT(T, 64, 0.5). The definition is
// not at hand, so a guess is noted unless the name bears it out.
func (r *rewriter) macro(n *Node) *Node {
	last, _ := n.Args[len(n.Args)-1].Unsigned()
	first, _ := n.Args[0].Unsigned()
	upper, alone := strings.ToUpper(n.Text), len(n.Args) == 1
	isType := len(n.Text) == 1 && n.Text == upper && r.dialect != Fortran && r.dialect != MATLAB
	telling := slices.ContainsFunc([]string{"CONST", "LIT", "REAL", "FLOAT", "DOUBLE", "CAST", "TYPE"}, func(word string) bool {
		return strings.Contains(upper, word)
	}) || strings.HasSuffix(upper, "_C")
	guess := func(meaning string) {
		r.note(func() string { return abbreviate(n.Text) + "(...) is read as " + meaning })
	}
	switch {
	case r.dialect == Fortran || r.dialect == MATLAB || n.Text == "O": // there it may be an element of an array
	case isType && len(n.Args) == 2 && first.IsInteger() && last.IsInteger():
		guess("a fraction")
		return newNode(Div, n.Token, n.Args...)
	case isType && alone:
		return n.Args[0]
	case last.Kind == Number && (alone || first.Kind == Name) && (telling || n.Text == upper && (r.dialect == C || r.dialect == Rust)):
		if !telling {
			guess("the number in it")
		}
		return n.Args[len(n.Args)-1]
	}
	return n
}

// IsConstant reports whether n is made of numbers, pi, e and well-known functions.
func (n *Node) IsConstant() bool {
	return !n.Contains(func(m *Node) bool {
		return m.IsParameter() || m.Kind == List || m.Kind == Equation || m.Kind == Call && !oneOf(m.Text, functions+" ln factorial2")
	})
}

// IsParameter reports whether n is a name other than the constants pi and e.
func (n *Node) IsParameter() bool { return n.Kind == Name && n.Text != "pi" && n.Text != "e" }
