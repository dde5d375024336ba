package expr

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/series"
)

// An evaluator makes one pass over an expression, at one working order.
type evaluator struct {
	ctx       context.Context
	terms     int   // of x and of each number
	exhausted *node // the shortest file with fewer terms than that
	cost      cost
}

func newEvaluator(ctx context.Context, terms int) *evaluator {
	e := &evaluator{terms: terms}
	e.ctx = field.WithMeter(ctx, &e.cost.meter)
	return e
}

// evaluate returns the value of n. If x is not nil it replaces the variable.
func (e *evaluator) evaluate(n *node, x *value) (value, error) {
	v, err := e.operate(n, x)
	var placed *Error
	switch {
	case e.ctx.Err() != nil:
		return value{}, e.ctx.Err()
	case errors.As(err, &placed):
		return value{}, err
	case err != nil:
		return value{}, &Error{n.position, err}
	case v.isZero() || n.constant && v.unit.Len() == 0:
		return zero, nil
	case max(v.shift, -v.shift) > maxPower:
		return value{}, &Error{n.position, errPowerOfX}
	}
	return v, nil
}

func (e *evaluator) operate(n *node, x *value) (value, error) {
	switch {
	case n.op == nil && n.constant:
		v := e.polynomial(n.coeffs...)
		return v, e.cost.record(n, linear, v)
	case n.op == nil && x != nil:
		return *x, nil
	case n.op == nil:
		return value{1, e.polynomial(big.NewRat(1, 1)).unit}, nil
	case n.op.kind == substitution:
		inner, err := e.evaluate(n.args[1], x)
		if err != nil {
			return value{}, err
		}
		return e.evaluate(n.args[0], &inner)
	case n.op.kind == formal && x != nil:
		outer, err := e.evaluate(n, nil)
		if err != nil {
			return value{}, err
		}
		v, err := e.compose(outer, *x)
		if err != nil {
			return value{}, err
		}
		return v, e.cost.record(n, babyGiant, v)
	}
	args := make([]value, len(n.args))
	for i, arg := range n.args {
		var err error
		if args[i], err = e.evaluate(arg, x); err != nil {
			return value{}, err
		}
	}
	v, err := n.op.apply(e, n, args)
	if err != nil {
		return value{}, err
	}
	return v, e.cost.record(n, n.op.products, v)
}

func (e *evaluator) polynomial(coeffs ...*big.Rat) value {
	skip := slices.IndexFunc(coeffs, func(c *big.Rat) bool { return c.Sign() != 0 })
	if skip < 0 {
		return zero
	}
	return value{skip, series.Polynomial(coeffs[skip:min(len(coeffs), skip+e.terms)], e.terms)}
}

// compose returns f(g), where f is known only by its coefficients.
func (e *evaluator) compose(f, g value) (value, error) {
	switch {
	case f.isZero():
		return zero, nil
	case g.shift < 1 && g.unit.Len() == 0:
		return value{}, errNoTerm
	case g.shift < 1:
		return value{}, fmt.Errorf("%w: this part is known only around x = 0, so the inner series of compose must be 0 there", series.ErrUndefined)
	}
	// The unknown terms of f's unit first affect the power Len·g.shift.
	n := int(min(int64(f.unit.Len())*int64(g.shift), int64(e.terms)))
	unit, err := series.Polynomial(f.unit.Coeffs(), n).Compose(e.ctx, g.from(0, n))
	if err != nil || f.shift == 0 {
		return newValue(0, unit), err
	}
	lead, err := g.pow(e.ctx, big.NewRat(int64(f.shift), 1))
	if err != nil {
		return value{}, err
	}
	return lead.mul(e.ctx, newValue(0, unit))
}
