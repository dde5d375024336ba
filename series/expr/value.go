package expr

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/series"
)

// A value is x^shift·unit + O(x^(shift+unit.Len())). The first coefficient of
// unit is not zero. If unit is empty, only the O-term is known. Each operation
// keeps that statement true, so what a value says is exact at any working order.
type value struct {
	shift int
	unit  series.Exact
}

// zero is exactly 0: it vanishes to an order that no other value reaches.
var zero = value{shift: 1 << 29}

// errNoTerm asks for a higher working order: an operation has to know the first
// term of its argument, and all have cancelled.
var errNoTerm = errors.New("no first term")

func newValue(shift int, f series.Exact) value {
	skip := f.Valuation()
	return value{shift + skip, f.Shift(-skip)}
}

func (v value) isZero() bool { return v.shift == zero.shift }

// known returns the first power of x whose coefficient is unknown.
func (v value) known() int { return v.shift + v.unit.Len() }

// from returns at most n coefficients, starting at the power low ≤ v.shift.
func (v value) from(low, n int) series.Exact {
	return v.unit.Shift(min(v.shift-low, n)).Truncate(n)
}

// series returns between 1 and n terms of v, which must have no pole.
func (v value) series(n int, subject string) (series.Exact, error) {
	switch {
	case v.shift < 0 && v.unit.Len() > 0:
		return series.Exact{}, fmt.Errorf("%w: %s has a pole at x = 0; multiply it by x^%d", series.ErrUndefined, subject, -v.shift)
	case v.known() < 1:
		return series.Exact{}, errNoTerm
	}
	return v.from(0, n), nil
}

// number returns the value of a constant.
func (v value) number() *big.Rat {
	if v.isZero() {
		return new(big.Rat)
	}
	return v.unit.Coeff(0)
}

func (v value) neg() value { return value{v.shift, v.unit.Neg()} }

func (v value) add(w value) value {
	low := min(v.shift, w.shift)
	n := min(v.known(), w.known()) - low
	return newValue(low, v.from(low, n).Add(w.from(low, n)))
}

func (v value) mul(ctx context.Context, w value) (value, error) {
	if v.isZero() || w.isZero() {
		return zero, nil
	}
	unit, err := v.unit.Mul(ctx, w.unit)
	return value{v.shift + w.shift, unit}, err
}

func (v value) quo(ctx context.Context, w value) (value, error) {
	switch {
	case w.isZero():
		return value{}, fmt.Errorf("%w: this divides by zero; change the divisor", series.ErrUndefined)
	case w.unit.Len() == 0:
		return value{}, errNoTerm
	case v.isZero():
		return zero, nil
	}
	unit, err := v.unit.Quo(ctx, w.unit)
	return value{v.shift - w.shift, unit}, err
}

// pow returns v^r for r ≠ 0. A root of a power of x is the one for x > 0.
func (v value) pow(ctx context.Context, r *big.Rat) (value, error) {
	shift := new(big.Rat).Mul(r, big.NewRat(int64(v.shift), 1))
	switch {
	case passesMaxPower(r):
		return value{}, fmt.Errorf("the exponent's numerator or denominator passes the limit of %d; use a smaller one", maxPower)
	case v.isZero() && r.Sign() > 0:
		return zero, nil
	case v.isZero():
		return value{}, fmt.Errorf("%w: this is a negative power of zero; change the base", series.ErrUndefined)
	case v.unit.Len() == 0 && (r.Sign() < 0 || !r.IsInt()):
		return value{}, errNoTerm
	case !shift.IsInt():
		return value{}, fmt.Errorf("%w: it would start with x^(%s); write x^%s in place of x", series.ErrUndefined, shift, shift.Denom())
	case passesMaxPower(shift):
		return value{}, errPowerOfX
	}
	unit, err := v.unit.Pow(ctx, r)
	return value{int(shift.Num().Int64()), unit}, err
}

var errPowerOfX = fmt.Errorf("the power of x passes the limit of %d; use smaller exponents", maxPower)

func passesMaxPower(r *big.Rat) bool {
	limit := big.NewInt(maxPower)
	return r.Num().CmpAbs(limit) > 0 || r.Denom().Cmp(limit) > 0
}

// derivative uses (xˢu)′ = xˢ⁻¹(su + xu′).
func (v value) derivative() value {
	if v.isZero() {
		return zero
	}
	scaled := v.unit.Scale(big.NewRat(int64(v.shift), 1))
	return newValue(v.shift-1, scaled.Add(v.unit.Derivative().Shift(1)))
}
