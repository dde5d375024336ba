// Package expr expands a formula, such as "revert((exp(x)-1)/x-1)", as a series.
//
// An expression has numbers (2, 0.8, 1e-3), the constants e and pi, a variable, the
// operators + - * / ^ !, parentheses, and functions. Among these are
//
//	exp log sqrt sin cos tan sinh cosh tanh, and their inverses and reciprocals
//	erf lambertw besselj(n, f) hypergeom([a, b], [c], f)
//	binomial(n, k) bernoulli(n)
//	sum(F, k, A, B)      for k from A to B, where B may be inf
//	product(F, k, A, B)
//	revert(f)            the inverse function
//	compose(f, g)        f(g(x))
//	euler(f)             Euler's transform; euler(f, q) sets its parameter
//	derivative(f)        f′
//	integral(f)          the integral from 0 to x
//	file("path")         a series with these first coefficients
//	polynomial("path")   a polynomial with these coefficients
//
// Every other name is a parameter. The text may also be an equation for an unknown
// series, such as "A(x) = 1 + x*A(x)^2". The project's docs/expressions.md has the
// whole language and its limits.
//
// [Expr.Expand] gives a power series with rational coefficients. [Expr.Coefficients]
// also allows a pole, irrational numbers and parameters. No coefficient depends on
// where a series, a sum or an iteration was cut: what cannot be proven is refused.
package expr

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/expansion"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/series"
)

// MaxOrder limits the highest power of x that [Expr.Expand] gives. The size of the
// coefficients is limited by [series.MaxBits] and [series.MaxProductBits].
const MaxOrder = 2500

// A Loader returns the coefficients of x⁰, x¹, … that are stored under path.
// A nil coefficient is 0.
type Loader func(path string) ([]*big.Rat, error)

// Expr is a parsed expression. It is immutable and safe for concurrent use.
type Expr struct{ program *expansion.Program }

// Error is a fault at one place in an expression.
type Error struct {
	Position int   // of a character, counting from 1
	Err      error // the cause, which may wrap an error of package series or of the Loader
}

func (e *Error) Error() string { return (*formula.Error)(e).Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// exported returns a fault with a position as an [*Error].
func exported(err error) error {
	if fault, ok := errors.AsType[*formula.Error](err); ok {
		return (*Error)(fault)
	}
	return err
}

var errEmpty = errors.New("the expression is empty: get one from Parse")

// Parse reads an expression, and through load the files that it names. With a nil
// load, files are refused. The variable is x if that occurs, and else the only free
// name. A fault in the text is returned as an [*Error].
func Parse(text string, load Loader) (*Expr, error) { return ParseIn(text, "", load) }

// ParseIn is [Parse] for an expression in the variable with the given name.
func ParseIn(text, variable string, load Loader) (*Expr, error) {
	program, err := expansion.Compile(text, expansion.Options{Variable: variable, Load: load})
	if err != nil {
		return nil, exported(err)
	}
	return &Expr{program}, nil
}

// Expand returns the coefficients of x⁰ … x^order. It fails with [series.ErrUndefined]
// if the series has a pole, and with [series.ErrIrrational] if a part of it is
// irrational or has parameters. A fault at some place in the expression is returned
// as an [*Error].
//
// Passes at low working orders come first. They find faults quickly, count the
// terms that cancel, and show how the coefficients grow, so that an expansion
// that would pass a limit is refused before the long pass starts.
func (x *Expr) Expand(ctx context.Context, order int) (series.Exact, error) {
	if x == nil || x.program == nil {
		return series.Exact{}, errEmpty
	}
	if order < 0 || order > MaxOrder {
		return series.Exact{}, fmt.Errorf("order %d is out of range: it must lie between 0 and the limit of %d", order, MaxOrder)
	}
	coeffs, err := x.program.Rational(ctx, order)
	return series.New(coeffs), exported(err)
}
