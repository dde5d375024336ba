package quantity

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/precise"
)

// A Number is a fraction, a real number, or a polynomial in parameters. The zero
// Number is none of them.
type Number struct {
	Exact      *big.Rat
	Real       precise.Real // set for a fraction too
	Polynomial poly.Poly    // 0 unless the other two are nil
}

func fraction(r *big.Rat) Number {
	return Number{Exact: r, Real: func(_ context.Context, prec uint) (precise.Ball, error) { return precise.Rat(r, prec), nil }}
}

// polynomial returns p, as a fraction if it is constant.
func polynomial(p poly.Poly) Number {
	if r := p.Rat(); r != nil {
		return fraction(r)
	}
	return Number{Polynomial: p}
}

func integer(n int64) Number { return fraction(big.NewRat(n, 1)) }

// RelativeError returns approximation/exact − 1. It is 0 if both are, and
// unknown if only the exact value is.
func RelativeError(approximation, exact Number) Number {
	if exact.Exact != nil && approximation.Exact != nil && exact.Exact.Cmp(approximation.Exact) == 0 {
		return integer(0)
	}
	return Number{Real: func(ctx context.Context, prec uint) (precise.Ball, error) {
		x, err := exact.Real(ctx, prec)
		if err != nil {
			return x, err
		}
		y, err := approximation.Real(ctx, prec)
		if y.IsZero() && x.IsZero() {
			return y, err
		}
		return y.Sub(x).Quo(x), err
	}}
}

// A Field is a column of a result other than its value: a number, or else text.
type Field struct {
	Name string
	Number
	Text  string
	Rough bool // a few digits say all that the number can
}

// A Result is the value that one method gives at one point.
type Result struct {
	Number
	Fields []Field
	Terms  int // the length of the series that was summed, if one was
}
