package expr

import (
	"context"
	"fmt"
	"iter"
	"math/big"

	"github.com/deeptail/deeptail/internal/expansion"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/precise"
)

// MaxPower limits the powers that [Expr.Coefficients] gives, above and below 0.
const MaxPower = expansion.MaxOrder

// A Coefficient is a fraction, a real number, or a polynomial in the parameters. Each
// field that can hold it is set, and the others are nil. A fraction thus has all three.
type Coefficient struct {
	Exact      *big.Rat
	Real       precise.Real
	Polynomial *Polynomial
}

// Coefficients returns those of x^from … x^to, where from may be negative. Errors are
// as in [Expr.Expand].
//
// A coefficient that lacks Exact is not proven to be irrational: in sin(1)² + cos(1)²
// two irrational numbers add up to 1, which no precision can show.
func (x *Expr) Coefficients(ctx context.Context, from, to int) ([]Coefficient, error) {
	if x == nil || x.program == nil {
		return nil, errEmpty
	}
	if from > to || from < -MaxPower {
		return nil, fmt.Errorf("the powers from %d to %d are out of range: they must rise, within the limit of ±%d", from, to, MaxPower)
	}
	f, err := x.program.Expand(ctx, to)
	if err != nil {
		return nil, exported(err)
	}
	list := make([]Coefficient, to-from+1)
	for i := range list {
		v := f.Coefficient(from + i)
		if list[i].Real = v.Real; v.Exact != nil {
			list[i].Exact = new(big.Rat).Set(v.Exact)
		}
		if p, ok := v.Poly(); ok {
			list[i].Polynomial = (*Polynomial)(&p)
		}
	}
	return list, nil
}

// A Polynomial in named parameters has rational coefficients, and may have negative
// powers. It is immutable, and the zero value is 0.
type Polynomial poly.Poly

// String writes p expanded, so that PARI/GP and sympy read it: "2*a^2 - b/c".
func (p Polynomial) String() string { return poly.Poly(p).String() }

// At returns the value of p when each parameter has the value that is given for its
// name. It is nil if a value is missing, or if it divides by zero.
func (p Polynomial) At(values map[string]*big.Rat) *big.Rat { return poly.Poly(p).At(values) }

// Terms yields the coefficient of each term, with the powers of its parameters, in
// the order of [Polynomial.String].
func (p Polynomial) Terms() iter.Seq2[*big.Rat, map[string]int] {
	return func(yield func(*big.Rat, map[string]int) bool) {
		for _, t := range poly.Poly(p).Terms() {
			powers := make(map[string]int, len(t.Factors))
			for _, f := range t.Factors {
				powers[f.Name] = f.Power
			}
			if !yield(t.Coeff, powers) {
				return
			}
		}
	}
}
