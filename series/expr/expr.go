// Package expr expands an expression in x, such as "revert((exp(x)-1)/x-1)", as
// an exact power series.
//
// An expression has numbers (2, 0.8, 1e-3), the variable x, the operators
// + - * / ^, parentheses, and these functions:
//
//	exp log sqrt sin cos tan atan sinh cosh tanh
//	revert(f)           the inverse function
//	compose(f, g)       f(g(x))
//	euler(f)            Euler's transform; euler(f, q) sets its parameter
//	derivative(f)       f′
//	integral(f)         the integral from 0 to x
//	file("path")        a series with these first coefficients
//	polynomial("path")  a polynomial with these coefficients
//
// Parts of an expression may have poles, as in 1/x - 1/sin(x). The working order
// rises until every coefficient asked for is known.
package expr

import (
	"fmt"
	"math/big"
)

// Limits on an expression. The size of its coefficients is limited by
// series.MaxBits and series.MaxProductBits.
const (
	// MaxLength limits the text, in bytes.
	MaxLength = 100_000
	// MaxNesting limits the depth of parentheses, calls, signs and powers.
	MaxNesting = 200
	// MaxPower limits the numerator and the denominator of an exponent, and the
	// power of x with which any part of the expression starts.
	MaxPower = 1_000_000
	// MaxOrder limits the highest power of x asked for.
	MaxOrder = 5000
	// MaxCancellation limits the search for the first term of a divisor, and
	// how far the working order may rise above MaxOrder.
	MaxCancellation = 512
)

// A Loader returns the coefficients of x⁰, x¹, … that are stored under path.
type Loader func(path string) ([]*big.Rat, error)

// Expr is a parsed expression. It is immutable and safe for concurrent use.
type Expr struct{ root *node }

// Error is a fault at one place in an expression.
type Error struct {
	Position int   // of a character, counting from 1
	Err      error // the cause, which may wrap an error of package series or of the Loader
}

func (e *Error) Error() string { return fmt.Sprintf("position %d: %v", e.Position, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

func errorAt(position int, format string, args ...any) error {
	return &Error{position, fmt.Errorf(format, args...)}
}

// A node is a number, the variable, or an operation on other nodes.
type node struct {
	position int
	op       *operation // nil for a number and for x
	args     []*node
	coeffs   []*big.Rat // of a number or a file
	path     string
	constant bool // built from numbers alone
}
