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
//
// The text is limited to 100,000 bytes, nesting to 200 levels, and the numerator
// and denominator of an exponent to 1,000,000.
package expr

import (
	"fmt"
	"math/big"
)

// MaxOrder limits the highest power of x asked for. The size of the coefficients
// is limited by [series.MaxBits] and [series.MaxProductBits].
const MaxOrder = 2500

const (
	// maxLength limits the text, in bytes.
	maxLength = 100_000
	// maxDigits limits the length of all numbers together, written without exponents.
	maxDigits = 1_000_000
	// maxNesting limits the depth of parentheses, calls, signs and powers.
	maxNesting = 200
	// maxPower limits the numerator and the denominator of an exponent, and the
	// power of x with which any part of the expression starts.
	maxPower = 1_000_000
	// maxCancellation limits the search for the first term of a divisor, and
	// how far the working order may rise above MaxOrder.
	maxCancellation = 512
)

// A Loader returns the coefficients of x⁰, x¹, … that are stored under path.
// A nil coefficient is 0.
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
