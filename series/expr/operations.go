package expr

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/series"
)

// An operation is an operator or a function. To add a function, list it in
// functions.
type operation struct {
	kind      kind
	arity     int  // 0 for one that takes a file name
	parameter bool // whether a constant may follow the arguments
	// products estimates the time for n terms, counted in products of series.
	products func(n float64) float64
	apply    func(e *evaluator, n *node, args []value) (value, error)
}

// A kind says what becomes of an operation when compose replaces x.
type kind int

const (
	pointwise    kind = iota // acts on values, so x is replaced in its arguments
	formal                   // acts on coefficients, so x is replaced in its result
	substitution             // compose itself
)

func (op *operation) usage() string {
	if op.parameter {
		return "(f) or add a number, as in (f, 2)"
	}
	return []string{`("path")`, "(f)", "(f, g)"}[op.arity]
}

func costs(products float64) func(float64) float64 {
	return func(float64) float64 { return products }
}

// Times of the algorithms of package series.
var (
	linear     = costs(0.1)
	product    = costs(1)
	quotient   = costs(4)
	elementary = costs(10)
	babyGiant  = func(n float64) float64 { return 10 + 2*math.Sqrt(n) }
)

var operators = map[rune]*operation{
	'+': {products: linear, apply: func(_ *evaluator, _ *node, a []value) (value, error) { return a[0].add(a[1]), nil }},
	'-': {products: linear, apply: func(_ *evaluator, _ *node, a []value) (value, error) { return a[0].add(a[1].neg()), nil }},
	'*': {products: product, apply: func(e *evaluator, _ *node, a []value) (value, error) { return a[0].mul(e.ctx, a[1]) }},
	'/': {products: quotient, apply: func(e *evaluator, _ *node, a []value) (value, error) { return a[0].quo(e.ctx, a[1]) }},
}

var (
	negation      = &operation{products: linear, apply: func(_ *evaluator, _ *node, a []value) (value, error) { return a[0].neg(), nil }}
	constantPower = &operation{products: elementary, apply: power}
	variablePower = &operation{products: elementary, apply: exponential}
	logarithm     = analytic(series.Exact.Log)
)

var functions = map[string]*operation{
	"exp":  analytic(series.Exact.Exp),
	"log":  logarithm,
	"ln":   logarithm,
	"sqrt": {arity: 1, products: elementary, apply: sqrt},
	"sin":  trigonometric(series.Exact.SinCos, sine),
	"cos":  trigonometric(series.Exact.SinCos, cosine),
	"tan":  trigonometric(series.Exact.SinCos, series.Exact.Quo),
	"sinh": trigonometric(sinhCosh, sine),
	"cosh": trigonometric(sinhCosh, cosine),
	"tanh": trigonometric(sinhCosh, series.Exact.Quo),
	"atan": analytic(atan),

	"compose":    {kind: substitution, arity: 2},
	"revert":     {kind: formal, arity: 1, products: babyGiant, apply: revert},
	"euler":      {kind: formal, arity: 1, parameter: true, products: quotient, apply: euler},
	"derivative": {kind: formal, arity: 1, products: linear, apply: derivative},
	"integral":   {kind: formal, arity: 1, products: linear, apply: integral},
	"file":       {kind: formal, products: linear, apply: file},
	"polynomial": {kind: formal, products: linear, apply: polynomial},
}

// A function maps a power series with at least one term to another.
type function func(series.Exact, context.Context) (series.Exact, error)

func (e *evaluator) call(fn function, v value) (value, error) {
	f, err := v.series(e.terms, "the argument")
	if err != nil {
		return value{}, err
	}
	f, err = fn(f, e.ctx)
	return newValue(0, f), err
}

func analytic(fn function) *operation {
	return &operation{arity: 1, products: elementary, apply: func(e *evaluator, _ *node, a []value) (value, error) {
		return e.call(fn, a[0])
	}}
}

// trigonometric is the function that pick makes of a sine and a cosine.
func trigonometric(
	pair func(series.Exact, context.Context) (sin, cos series.Exact, err error),
	pick func(sin series.Exact, ctx context.Context, cos series.Exact) (series.Exact, error),
) *operation {
	return analytic(func(f series.Exact, ctx context.Context) (series.Exact, error) {
		sin, cos, err := pair(f, ctx)
		if err != nil {
			return series.Exact{}, err
		}
		return pick(sin, ctx, cos)
	})
}

func sine(sin series.Exact, _ context.Context, _ series.Exact) (series.Exact, error) { return sin, nil }

func cosine(_ series.Exact, _ context.Context, cos series.Exact) (series.Exact, error) {
	return cos, nil
}

func sinhCosh(f series.Exact, ctx context.Context) (sinh, cosh series.Exact, err error) {
	up, err := f.Exp(ctx)
	if err != nil {
		return sinh, cosh, err
	}
	down, err := f.Neg().Exp(ctx)
	half := big.NewRat(1, 2)
	return up.Sub(down).Scale(half), up.Add(down).Scale(half), err
}

// atan integrates f′/(1+f²).
func atan(f series.Exact, ctx context.Context) (series.Exact, error) {
	if f.Valuation() == 0 {
		return series.Exact{}, fmt.Errorf("%w: its constant term is an irrational angle; the argument's constant term must be 0", series.ErrIrrational)
	}
	square, err := f.Mul(ctx, f)
	if err != nil {
		return series.Exact{}, err
	}
	slope, err := f.Derivative().Quo(ctx, square.AddConst(big.NewRat(1, 1)))
	return slope.Integral(), err
}

func sqrt(e *evaluator, _ *node, a []value) (value, error) { return a[0].pow(e.ctx, big.NewRat(1, 2)) }

func power(e *evaluator, _ *node, a []value) (value, error) {
	if a[1].isZero() {
		return e.polynomial(big.NewRat(1, 1)), nil
	}
	return a[0].pow(e.ctx, a[1].number())
}

// exponential is f^g = exp(g·log f).
func exponential(e *evaluator, _ *node, a []value) (value, error) {
	v, err := e.call(series.Exact.Log, a[0])
	if err == nil {
		v, err = v.mul(e.ctx, a[1])
	}
	if err == nil {
		v, err = e.call(series.Exact.Exp, v)
	}
	if err != nil {
		return value{}, fmt.Errorf("f^g with x in g is exp(g*log(f)), and %w", err)
	}
	return v, nil
}

func revert(e *evaluator, _ *node, a []value) (value, error) {
	if a[0].unit.Len() == 0 && a[0].known() < 2 {
		return value{}, errNoTerm
	}
	return e.call(series.Exact.Revert, a[0])
}

func euler(e *evaluator, _ *node, a []value) (value, error) {
	q := big.NewRat(1, 1)
	if len(a) > 1 {
		q = a[1].number()
	}
	return e.call(func(f series.Exact, ctx context.Context) (series.Exact, error) { return f.Euler(ctx, q) }, a[0])
}

func derivative(_ *evaluator, _ *node, a []value) (value, error) { return a[0].derivative(), nil }

func integral(e *evaluator, _ *node, a []value) (value, error) {
	return e.call(func(f series.Exact, _ context.Context) (series.Exact, error) { return f.Integral(), nil }, a[0])
}

func polynomial(e *evaluator, n *node, _ []value) (value, error) {
	return e.polynomial(n.coeffs...), nil
}

func file(e *evaluator, n *node, _ []value) (value, error) {
	if len(n.coeffs) < e.terms && (e.exhausted == nil || len(n.coeffs) < len(e.exhausted.coeffs)) {
		e.exhausted = n
	}
	return newValue(0, series.New(n.coeffs[:min(len(n.coeffs), e.terms)])), nil
}
