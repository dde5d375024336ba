package tables

// Cells of arithmetic, such as 1-0.1 or 1/3!, as exact rationals. A file may have a
// million of them, so only the operations whose cost is bounded by the digits of
// their result are taken.

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

var errNotRational = errors.New("the formula is not plainly rational")

// formulaValue returns the value of a cell, and a bound on its digits.
func formulaValue(cell string) (r *big.Rat, digits int, err error) {
	v, err := numeral.ParseCell(cell)
	if err != nil {
		return nil, 0, errNotRational
	}
	tree, err := formula.Parse(v.Text)
	if err != nil {
		return nil, 0, errNotRational
	}
	var a arithmetic
	r, err = a.value(tree)
	return r, a.digits, err
}

// An arithmetic counts the digits that each operation makes, before it makes them.
type arithmetic struct{ digits int }

func (a *arithmetic) spend(times, digits int) error {
	if times > (maxNumberDigits-a.digits)/max(digits, 1) {
		return fmt.Errorf("the formula is past the limit of %d digits for an exact number; write its value out", maxNumberDigits)
	}
	a.digits += times * digits
	return nil
}

func digitsOf(r *big.Rat) int { return (r.Num().BitLen()+r.Denom().BitLen())/3 + 1 }

func (a *arithmetic) value(n *formula.Node) (*big.Rat, error) {
	if n.Kind == formula.Number {
		r, digits, err := exactValue(n.Text)
		return r, cmp.Or(err, a.spend(1, digits))
	}
	args := make([]*big.Rat, len(n.Args))
	for i, arg := range n.Args {
		var err error
		if args[i], err = a.value(arg); err != nil {
			return nil, err
		}
		if err := a.spend(1, digitsOf(args[i])); err != nil {
			return nil, err
		}
	}
	switch r := new(big.Rat); n.Kind {
	case formula.Neg:
		return r.Neg(args[0]), nil
	case formula.Add:
		return r.Add(args[0], args[1]), nil
	case formula.Sub:
		return r.Sub(args[0], args[1]), nil
	case formula.Mul:
		return r.Mul(args[0], args[1]), nil
	case formula.Div:
		return quotient(args[0], args[1])
	case formula.Pow:
		return a.power(args[0], args[1])
	}
	if n.Kind != formula.Call || n.Text != "factorial" || len(args) != 1 {
		return nil, errNotRational
	}
	k, err := strconv.Atoi(args[0].RatString())
	if err != nil || k < 0 {
		return nil, errNotRational
	}
	if err := a.spend(k, digitsOf(args[0])); err != nil {
		return nil, err
	}
	return new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(k))), nil
}

func quotient(above, below *big.Rat) (*big.Rat, error) {
	if below.Sign() == 0 {
		return nil, errors.New("the formula divides by zero; correct it")
	}
	return new(big.Rat).Quo(above, below), nil
}

func (a *arithmetic) power(base, exponent *big.Rat) (*big.Rat, error) {
	size := new(big.Rat).Abs(exponent)
	k, err := strconv.Atoi(size.RatString())
	if err != nil {
		return nil, errNotRational
	}
	if err := a.spend(k, digitsOf(base)); err != nil {
		return nil, err
	}
	r := new(big.Rat).SetFrac(new(big.Int).Exp(base.Num(), size.Num(), nil), new(big.Int).Exp(base.Denom(), size.Num(), nil))
	if exponent.Sign() < 0 {
		return quotient(big.NewRat(1, 1), r)
	}
	return r, nil
}
