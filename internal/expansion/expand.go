package expansion

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/internal/ring"
	"github.com/deeptail/deeptail/precise"
)

// The first expansion has balls of firstPrec bits. If that leaves a sign open, the
// precision rises to lastPrec.
const (
	firstPrec = 128
	lastPrec  = 8192
)

// A Value is a fraction, a real number, or a polynomial that is not constant.
type Value struct {
	Exact      *big.Rat     // shared, and not to be changed
	Real       precise.Real // set for a fraction too
	Polynomial poly.Poly
}

// Poly returns v as a polynomial, if it is one or a fraction.
func (v Value) Poly() (p poly.Poly, ok bool) {
	if v.Exact != nil {
		return poly.Constant(v.Exact), true
	}
	return v.Polynomial, v.Real == nil
}

// An Expansion has the coefficients of a series up to some power. It is safe for
// concurrent use.
type Expansion struct {
	program *Program
	plan    plan
	series  series
	balls   memo.Cache[uint, map[int]precise.Ball] // of the coefficients that are not 0, by precision
}

// Expand returns the coefficients up to x^order. A fault at some place in the
// expression is a [*formula.Error].
func (p *Program) Expand(ctx context.Context, order int) (*Expansion, error) {
	if order > MaxOrder || order < -MaxOrder {
		return nil, fmt.Errorf("the power %d is out of range: it must lie within the limit of ±%d", order, MaxOrder)
	}
	for prec := uint(firstPrec); ; prec *= 8 {
		x := &Expansion{program: p, plan: plan{order, prec, firstWidth, 1}}
		var err error
		x.series, err = p.expand(ctx, &x.plan)
		switch fault, _ := errors.AsType[*formula.Error](err); {
		case err == nil && x.series.Truncate((order+1)*x.plan.root).Has(isMixed):
			return nil, &formula.Error{Position: p.root.position, Err: ring.ErrMixed}
		case err == nil:
			return x, nil
		case !errors.Is(err, ring.ErrUnsure):
			return nil, err
		case prec >= lastPrec:
			return nil, formula.ErrorAt(fault.Position, "%w: this depends on the sign of a number that is 0 to %d bits; if it is 0, remove the terms that cancel", precise.ErrNotCertified, lastPrec)
		}
	}
}

func isMixed(c *ring.Number) bool {
	_, exact := c.Poly()
	return c.HasParameters() && !exact
}

// Rational returns the coefficients of x⁰ … x^order, and refuses a series that has a
// pole, parameters or an irrational part.
func (p *Program) Rational(ctx context.Context, order int) ([]*big.Rat, error) {
	if len(p.Parameters) > 0 {
		return nil, formula.ErrorAt(p.root.position, "%w: it has the parameter %.20q, where the variable is %.20s; give that a value", field.ErrIrrational, p.Parameters[0], p.Variable)
	}
	plan := plan{order, 0, firstWidth, 1}
	f, err := p.expand(ctx, &plan)
	switch {
	case err != nil:
		return nil, err
	case f.Order() < 0:
		return nil, formula.ErrorAt(p.root.position, "%w: it has a pole at x = 0; multiply it by x^%d", field.ErrUndefined, -f.Order()/plan.root)
	}
	coeffs := make([]*big.Rat, order+1)
	for n := range coeffs {
		coeffs[n] = f.Coeff(n * plan.root).Rat()
	}
	return coeffs, nil
}

// Coefficient returns that of xⁿ, for an n up to the order of the expansion.
func (x *Expansion) Coefficient(n int) Value {
	c := x.series.Coeff(n * x.plan.root)
	if r := c.Rat(); r != nil {
		return Value{Exact: r, Real: precise.Exactly(r)}
	}
	if p, ok := c.Poly(); ok {
		return Value{Polynomial: p}
	}
	return Value{Real: func(ctx context.Context, prec uint) (precise.Ball, error) {
		if !c.IsBall() {
			return (&ring.Arith{Ctx: ctx, Prec: max(prec, 2)}).Approximate(c), nil
		}
		balls, err := x.balls.Get(ctx, prec, func() (map[int]precise.Ball, error) { return x.enclose(ctx, prec) })
		if balls == nil {
			return precise.Unknown(), err
		}
		return balls[n], nil
	}}
}

// enclose expands the series again, at another precision. The result is nil if that
// is too low.
func (x *Expansion) enclose(ctx context.Context, prec uint) (map[int]precise.Ball, error) {
	plan := x.plan
	plan.prec = max(prec, 2)
	f, err := x.program.expand(ctx, &plan)
	switch {
	case ctx.Err() != nil || errors.Is(err, field.ErrTooLarge):
		return nil, cmp.Or(ctx.Err(), err)
	case err != nil: // the first expansion had no fault, so this one comes from wide balls
		return nil, nil
	}
	r, balls := ring.Arith{Ctx: ctx, Prec: plan.prec}, map[int]precise.Ball{}
	for power, c := range f.Terms {
		balls[power/plan.root] = r.Enclose(c)
	}
	return balls, nil
}

// Constant returns the value of a formula in which every free name is a parameter.
func Constant(ctx context.Context, tree *formula.Node) (Value, error) {
	b := newBinder("", nil)
	root := b.bind(tree)
	switch {
	case b.err != nil:
		return Value{}, b.err
	case root.varies:
		return Value{}, formula.ErrorAt(tree.Position, "this is an operation on series; write a number here")
	}
	x, err := (&Program{Parameters: b.parameters, root: root}).Expand(ctx, 0)
	if err != nil {
		return Value{}, err
	}
	return x.Coefficient(0), nil
}
