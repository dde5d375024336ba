package quantity

// How a published table numbers and scales the coefficients of a series.

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/expansion"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/internal/rational"
	"github.com/deeptail/deeptail/precise"
)

// A convention says what one row shows.
type convention struct {
	power int
	egf   bool
	part  *param.Value
}

func (p *planner) convention() (c convention, err error) {
	n, err := p.need(param.N, "1:10")
	if err != nil {
		return c, err
	}
	if !n.Rat().IsInt() {
		return c, param.N.Errorf("%.40s is not whole: give a whole number, as in --n 1:10", n.Text)
	}
	power, subject := n.Rat(), n.Text
	if text := p.get(param.Power); text != nil {
		if power, err = p.power(text.Text, n.Rat()); err != nil {
			return c, err
		}
		subject = "the power " + power.RatString()
	}
	c.egf, c.part = p.get(param.EGF) != nil, p.get(param.Part)
	switch {
	case power.Num().CmpAbs(big.NewInt(expansion.MaxOrder)) > 0:
		return c, param.N.Errorf("%.40s is past the limit of %d: give a smaller number", subject, expansion.MaxOrder)
	case c.egf && power.Sign() < 0:
		return c, param.EGF.Errorf("has no meaning for the power %s, which has no factorial: start --n later", power.RatString())
	}
	c.power = int(power.Num().Int64())
	return c, nil
}

// power returns the value of --power at n, which is a whole number.
func (p *planner) power(text string, n *big.Rat) (*big.Rat, error) {
	rule, err := p.powers.Get(p.ctx, text, func() (rule poly.Poly, err error) {
		var value expansion.Value
		if tree, err := formula.Parse(text); err == nil {
			value, _ = expansion.Constant(p.ctx, tree)
		}
		if !slices.Equal(value.Polynomial.Names(), []string{"n"}) || value.Polynomial.Degree() > maxPowerDegree {
			return rule, cmp.Or(p.ctx.Err(), param.Power.Errorf("%.40q is not a polynomial in n of degree 1 to %d: write it like 2*n+1 or 7-2*n", text, maxPowerDegree))
		}
		return value.Polynomial, nil
	})
	if err != nil {
		return nil, err
	}
	power := rule.At(map[string]*big.Rat{"n": n})
	if power == nil || !power.IsInt() {
		return nil, param.Power.Errorf("%.40s is not whole at n = %.40s: change it, or select other rows with --n", text, n.RatString())
	}
	return power, nil
}

// maxPowerDegree limits the degree of --power, so that it is quick at any n.
const maxPowerDegree = 16

// apply turns the coefficient into the value of the row.
func (c convention) apply(x Number) (Number, error) {
	if c.egf {
		x = x.times(new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(c.power))))
	}
	switch {
	case c.part == nil:
		return x, nil
	case x.Exact != nil && c.part.Text == "numerator":
		return fraction(new(big.Rat).SetInt(x.Exact.Num())), nil
	case x.Exact != nil:
		return fraction(new(big.Rat).SetInt(x.Exact.Denom())), nil
	case x.Real != nil:
		return x, param.Part.Errorf("has no meaning for a coefficient that is not known to be a fraction: divide the series by its irrational factor")
	case c.part.Text == "numerator":
		return polynomial(x.Polynomial.Mul(x.Polynomial.Denominator())), nil
	}
	return polynomial(x.Polynomial.Denominator()), nil
}

// times returns r·x.
func (x Number) times(r *big.Rat) Number {
	switch {
	case x.Exact != nil:
		return fraction(rational.Product(x.Exact, r))
	case x.Real == nil:
		return polynomial(x.Polynomial.Scale(r))
	}
	return Number{Real: func(ctx context.Context, prec uint) (precise.Ball, error) {
		b, err := x.Real(ctx, prec)
		return b.MulRat(r), err
	}}
}
