package expansion

import (
	"fmt"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/laurent"
	"github.com/deeptail/deeptail/internal/ring"
)

type series = laurent.Series

// An operation is an operator or a function. To add a function, list it in
// functions, or in definitions if it is a formula in the others.
type operation struct {
	kind     kind // pointwise unless it is given
	arity    int  // 0 for a function whose arguments have a form of their own
	optional int  // how many more arguments it may have
	numbers  int  // how many of the first arguments must not depend on x
	usage    string
	// analytic says that it is an analytic function of its last argument. One that
	// is also finite has no poles.
	analytic, finite bool

	apply func(e *evaluator, n *node, args []series) series
}

func binary(f func(laurent.Calc, series, series) series) *operation {
	return &operation{apply: func(e *evaluator, _ *node, a []series) series { return f(e.Calc, a[0], a[1]) }}
}

func unary(k kind, f func(laurent.Calc, series) series) *operation {
	return &operation{kind: k, arity: 1, apply: func(e *evaluator, _ *node, a []series) series { return f(e.Calc, a[0]) }}
}

var (
	addition      = binary(laurent.Calc.Add)
	subtraction   = binary(laurent.Calc.Sub)
	times         = binary(laurent.Calc.Mul)
	division      = binary(laurent.Calc.Quo)
	negation      = unary(pointwise, laurent.Calc.Neg)
	raising       = &operation{apply: power}
	pi            = &operation{apply: func(e *evaluator, _ *node, _ []series) series { return laurent.Constant(e.R.RootPi(2)) }}
	unknownSeries = &operation{kind: formal, apply: func(e *evaluator, _ *node, _ []series) series { return e.unknown }}
)

func operator(k formula.Kind) *operation {
	switch k {
	case formula.Add:
		return addition
	case formula.Sub:
		return subtraction
	case formula.Mul:
		return times
	case formula.Div:
		return division
	case formula.Neg:
		return negation
	case formula.Pow:
		return raising
	}
	return nil
}

var functions = sync.OnceValue(func() map[string]*operation {
	type calc = laurent.Calc
	table := map[string]*operation{
		"exp": analytic(calc.Exp), "log": analytic(calc.Log), "erf": analytic(calc.Erf), "lambertw": analytic(calc.LambertW),
		"asin": analytic(calc.Asin), "atan": analytic(calc.Atan), "asinh": analytic(calc.Asinh), "atanh": analytic(calc.Atanh),
		"besselj": bessel(-1), "besseli": bessel(+1),
		"hypergeom": {usage: "([a, b], [c], f)", analytic: true, apply: hypergeometric},

		"compose":    {kind: substitution, arity: 2, usage: "(f, g)"},
		"revert":     unary(formal, calc.Revert),
		"derivative": unary(formal, calc.Derivative),
		"integral":   unary(formal, calc.Integral),
		"euler":      {kind: formal, arity: 1, optional: 1, usage: "(f) or add a number, as in (f, 2)", apply: euler},
		"file":       {kind: formal, usage: `("path")`, apply: file},
		"polynomial": {kind: formal, usage: `("path")`, apply: polynomial},
	}
	for suffix, pair := range map[string]func(calc, series) (sin, cos series){"": calc.SinCos, "h": calc.SinhCosh} {
		table["sin"+suffix] = analytic(func(k calc, f series) series { sin, _ := pair(k, f); return sin })
		table["cos"+suffix] = analytic(func(k calc, f series) series { _, cos := pair(k, f); return cos })
		table["tan"+suffix] = analytic(func(k calc, f series) series { return k.Quo(pair(k, f)) })
	}
	table["tan"].finite = false
	addNumberFunctions(table)
	return table
})

func analytic(f func(laurent.Calc, series) series) *operation {
	op := unary(pointwise, f)
	op.analytic, op.finite = true, true
	return op
}

func bessel(sign int64) *operation {
	return &operation{arity: 2, numbers: 1, usage: "(n, f)", analytic: true, apply: func(e *evaluator, n *node, a []series) series {
		return e.Bessel(e.number(n, a[0]), a[1], sign)
	}}
}

func hypergeometric(e *evaluator, n *node, a []series) series {
	numbers := e.numbers(n, a[:len(a)-1])
	return e.Hypergeometric(numbers[:n.upper], numbers[n.upper:], a[len(a)-1])
}

// power is f^g, which for any g but a fraction is exp(g·log f).
func power(e *evaluator, n *node, a []series) series {
	c, constant := a[1].Number()
	if r := c.Rat(); constant && r != nil {
		if limit := big.NewInt(maxPower); n.depth == 0 && (r.Num().CmpAbs(limit) > 0 || r.Denom().Cmp(limit) > 0) {
			e.R.Fail("%w: the exponent's numerator or denominator passes the limit of %d; use a smaller one", field.ErrTooLarge, maxPower)
			return series{}
		}
		return e.Pow(a[0], r)
	}
	f := e.Exp(e.Mul(e.Log(a[0]), a[1]))
	if e.R.Err != nil {
		e.R.Err = fmt.Errorf("f^g is exp(g*log(f)) unless g is a fraction, and %w", e.R.Err)
	}
	return f
}

func euler(e *evaluator, n *node, a []series) series {
	if len(a) == 1 {
		return e.Euler(a[0], ring.Int(1))
	}
	return e.Euler(a[0], e.number(n, a[1]))
}

func listed(n *node, known int) series {
	coeffs := make([]*ring.Number, len(n.coeffs))
	for i, c := range n.coeffs {
		coeffs[i] = ring.Rat(c)
	}
	return laurent.New(coeffs, 0, known)
}

func polynomial(e *evaluator, n *node, _ []series) series { return e.Fit(listed(n, laurent.Exact)) }

func file(e *evaluator, n *node, _ []series) series {
	if len(n.coeffs) < e.Width && (e.exhausted == nil || len(n.coeffs) < len(e.exhausted.coeffs)) {
		e.exhausted = n
	}
	return listed(n, min(len(n.coeffs), e.Width))
}
