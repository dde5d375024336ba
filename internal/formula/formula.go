// Package formula is the one grammar of deeptail. It reads an expression for a
// series, an entry of a table such as 8.0/3.0 or 2*a^2-b, and a printed series.
//
// Reading has two steps. A scanner cuts the text into tokens, and [ParseTokens]
// builds a syntax tree from them. [Scan] is the scanner of ordinary mathematical
// notation. A dialect, such as C or LaTeX, differs only in how it makes its
// tokens. The tree says what was written and not what it means: names are not
// looked up, and numbers keep their text.
//
// The grammar, where {…} repeats and […] is optional:
//
//	formula = sum ["=" sum [".." sum]]
//	sum     = product {("+" | "-") product}
//	product = signed {["*" | "/"] signed}
//	signed  = ("+" | "-") signed | atom ["!" | "!!"] ["^" signed]
//	atom    = number | text | name | name list | list | name "_{" range "}" product
//	list    = "(" [formula {"," formula}] ")", or the same in "[ ]" or "{ }"
//	range   = name (">=" | ">") sum | name "=" sum ".." sum
//
// A product may leave out its "*", as in 2x or (1+x)(1-x), unless people would
// read it in two ways, as they do 1/2x.
package formula

import (
	"fmt"
	"slices"
)

// A Kind says what a token or a node is.
type Kind int

// The first three kinds are both tokens and the leaves of a tree. A symbol is
// only a token, and the rest are only nodes.
const (
	Number Kind = iota // Text is a decimal without a sign, as written: 8, 8.0, .5, 1e-3
	Name               // Text is the name
	Quoted             // Text is what stands between the quotes
	Symbol             // Text is one of + - * / ^ ! !! ( ) [ ] { } , = .. > >= _{

	Add      // Args[0] + Args[1]
	Sub      // Args[0] − Args[1]
	Mul      // Args[0]·Args[1]; Text is empty if no sign was written
	Div      // Args[0]/Args[1]
	Pow      // Args[0]^Args[1]
	Neg      // −Args[0]
	Call     // Text(Args…); k! is a call of "factorial", and k!! of "factorial2"
	List     // Args in brackets or braces, or several in parentheses
	Equation // Args[0] = Args[1], or Args[0] = Args[1]..Args[2]
)

// A Token is a word of a formula.
type Token struct {
	Kind     Kind
	Text     string
	Position int // where it starts; [Scan] counts characters from 1
}

// A Node is a part of a syntax tree. Its token is the leaf itself, the operator,
// or the name of the function. Parentheses that only group leave no node.
type Node struct {
	Token
	Args []*Node
}

// Contains reports whether match accepts n or a node below it.
func (n *Node) Contains(match func(*Node) bool) bool {
	return match(n) || slices.ContainsFunc(n.Args, func(arg *Node) bool { return arg.Contains(match) })
}

// Mentions reports whether the name occurs in n, other than as a function.
func (n *Node) Mentions(name string) bool {
	return n.Contains(func(m *Node) bool { return m.Kind == Name && m.Text == name })
}

// Error is a fault at one place in a formula.
type Error struct {
	Position int // that of a token
	Err      error
}

func (e *Error) Error() string { return fmt.Sprintf("position %d: %v", e.Position, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// ErrorAt returns an [*Error] whose cause is made by [fmt.Errorf].
func ErrorAt(position int, format string, args ...any) error {
	return &Error{position, fmt.Errorf(format, args...)}
}
