package quantity

// The quantities that expand an expression.

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/expansion"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/series/expr"
	"github.com/deeptail/deeptail/tables"
)

func planSeries(p *planner) (*Answer, error) {
	f, err := p.compile("series", p.Argument)
	if err != nil {
		return nil, err
	}
	key := p.used
	c, err := p.convention()
	if err != nil {
		return nil, err
	}
	entry, err := p.entry(key, c.power, func(ctx context.Context, order int) (sequence, error) {
		entries, err := expand(ctx, f, order)
		return entries, because("series", err)
	})
	return coefficientAnswer(func(ctx context.Context) (Number, error) {
		value, err := entry(ctx)
		if err != nil {
			return value, err
		}
		return c.apply(value)
	}, len(f.Parameters) > 0), err
}

func expand(ctx context.Context, f *expansion.Program, order int) (sequence, error) {
	x, err := f.Expand(ctx, order)
	return func(n int) Number { return Number(x.Coefficient(n)) }, err
}

func planS(p *planner) (*Answer, error) {
	const maxShift = 2
	shift := clamp(p.get(param.Shift).Int())
	if shift > maxShift {
		return nil, param.Shift.Errorf("%d is out of range: give 0, 1 or 2", shift)
	}
	k, err := p.needWhole(param.K, "2", expansion.MaxOrder)
	if err != nil {
		return nil, err
	}
	if !p.has(param.Series) {
		p.subject = "the general formula, without --series"
		n, err := p.needWhole(param.N, "1:10", expr.MaxPower)
		return general(func(ctx context.Context) (expr.Polynomial, error) {
			return charcoef.SymbolicS(ctx, shift, int(k), int(n))
		}), err
	}
	f, err := p.compile("--series", p.get(param.Series).Text)
	if err != nil {
		return nil, err
	}
	s := p.Session
	return p.coefficient(expansion.MaxOrder-maxShift, len(f.Parameters) > 0, func(ctx context.Context, order int) (sequence, error) {
		entries, err := s.row(ctx, truncation{f, order + shift}, shift, int(k))
		return entries, because("--series", err)
	})
}

// A truncation is an expression expanded to some order.
type truncation struct {
	f     *expansion.Program
	order int
}

// row returns s[k,·] of a series. A rational one is expanded once for all k.
func (s *Session) row(ctx context.Context, t truncation, shift, k int) (sequence, error) {
	f, err := s.expanded.Get(ctx, t, func() (series.Exact, error) {
		coeffs, err := t.f.Rational(ctx, t.order)
		return series.New(coeffs), err
	})
	if errors.Is(err, series.ErrIrrational) {
		return expand(ctx, t.f.Row(shift, k), t.order-shift)
	}
	if err == nil {
		f, err = charcoef.Row(ctx, f, shift, k)
	}
	return fractions(f), err
}

// A source is the text of an expression with the name of its variable, if that is given.
type source struct{ text, variable string }

// compile reads the expression that was given as the named part of the command line.
func (p *planner) compile(culprit, text string) (*expansion.Program, error) {
	from := source{text: text}
	if v := p.get(param.Var); v != nil {
		from.variable = v.Text
	}
	f, err := p.programs.Get(p.ctx, from, func() (*expansion.Program, error) {
		return expansion.Compile(text, expansion.Options{Variable: from.variable, Load: func(path string) (coefficients []*big.Rat, err error) {
			err = p.Read(path, func(sheet *tables.Sheet) (err error) {
				coefficients, err = sheet.Coefficients()
				return err
			})
			return coefficients, err
		}})
	})
	switch {
	case errors.Is(err, expansion.ErrAbsentVariable):
		return nil, param.Var.Errorf("%v", errors.Unwrap(err))
	case errors.Is(err, expansion.ErrNoVariable):
		err = fmt.Errorf("%w, with --var NAME", err)
	}
	return f, because(culprit, err)
}
