package sweep

// From results to cells: this is where digits are certified.

import (
	"context"
	"fmt"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

const (
	// roughDigits is the precision of errors and estimates.
	roughDigits = 3
	// leastErrorDigits is how far an error is followed, however few digits are printed.
	leastErrorDigits = 20
	// tieBits is the accuracy at which an error still on a rounding tie takes either neighbour.
	tieBits = 1024
)

// A row is one result. If it has a fault it has no cells, and is left out.
type row struct {
	point  param.Point
	fields []field // the value first
	exact  bool    // the value is a fraction or a polynomial
	fault  error
}

type field struct {
	name string
	cell tables.Cell
}

// rows evaluates the variants at one point. Under --compare the first is exact.
func (s *Sweep) rows(ctx context.Context, point param.Point, variants []variant) ([]row, error) {
	rows := make([]row, len(variants))
	var exact quantity.Number
	for i, v := range variants {
		r := &rows[i]
		r.point = point
		if s.Compare || len(s.Grid[param.Method]) > 0 {
			r.point[param.Method], r.point[param.Terms] = &param.Value{Text: string(v.method)}, v.terms
		}
		result, err := v.solve(ctx)
		if err == nil {
			if result.Real = remember(result.Real); s.Compare && i == 0 {
				exact = result.Number
			}
			err = s.fill(ctx, r, result, v.method, exact)
		}
		if err != nil && !s.optional(v, err) {
			return nil, err
		}
		r.fault = err
	}
	return rows, nil
}

// remember returns x with a cache of its enclosures, for use by one goroutine.
func remember(x precise.Real) precise.Real {
	if x == nil {
		return nil
	}
	known := map[uint]precise.Ball{}
	return func(ctx context.Context, prec uint) (ball precise.Ball, err error) {
		ball, ok := known[prec]
		if !ok {
			if ball, err = x(ctx, prec); err == nil {
				known[prec] = ball
			}
		}
		return ball, err
	}
}

func (s *Sweep) fill(ctx context.Context, r *row, result quantity.Result, m queue.Method, exact quantity.Number) error {
	if result.Terms > 0 {
		r.point[param.Terms] = param.Integer(int64(result.Terms))
	}
	value, err := cell(ctx, result.Number, s.Digits, s.Bounds)
	if err != nil {
		return err
	}
	r.fields, r.exact = append(r.fields, field{"value", value}), result.Exact != nil || result.Real == nil
	if s.Compare {
		var relative tables.Cell
		if m != queue.Exact {
			if relative, err = s.relativeError(ctx, result.Number, exact); err != nil {
				return err
			}
		}
		r.fields = append(r.fields, field{"error", relative})
	}
	for _, f := range result.Fields {
		c, digits := tables.Text(f.Text), s.Digits
		if f.Rough {
			digits = roughDigits
		}
		if f.Real != nil {
			if c, err = cell(ctx, f.Number, digits, s.Bounds && f.Name == quantity.Imaginary); err != nil {
				return fmt.Errorf("%s: %w", f.Name, err)
			}
		}
		r.fields = append(r.fields, field{f.Name, c})
	}
	return nil
}

func cell(ctx context.Context, x quantity.Number, digits int, bounds bool) (tables.Cell, error) {
	switch {
	case x.Exact != nil:
		return tables.Fraction(x.Exact), nil
	case !x.Polynomial.IsZero():
		return tables.Formula(x.Polynomial.String()), nil
	}
	d, err := x.Real.Decimal(ctx, digits)
	if err != nil || !bounds {
		return tables.Numeral(d.String()), err
	}
	lower, upper, err := x.Real.Bounds(ctx, digits)
	if err != nil {
		return tables.Cell{}, err
	}
	nearest, err := x.Real.NearestFloat64(ctx)
	return tables.Numeral(d.String()).WithBounds(lower.String(), upper.String(), nearest), err
}

// relativeError returns approximation/exact − 1. Enclosures cannot prove that to
// be 0, so an error too small to show in the digits printed is given as a bound
// on its magnitude. The cell is empty if only the exact value is 0.
func (s *Sweep) relativeError(ctx context.Context, approximation, exact quantity.Number) (tables.Cell, error) {
	quotient := quantity.RelativeError(approximation, exact)
	if quotient.Exact != nil {
		return tables.Fraction(quotient.Exact), nil
	}
	bound := fmt.Sprintf("1e-%d", max(s.Digits, leastErrorDigits))
	negligible, err := precise.ParseDecimal(bound)
	if err != nil {
		return tables.Cell{}, err
	}
	var undefined bool
	relative := precise.Real(func(ctx context.Context, prec uint) (precise.Ball, error) {
		e, err := quotient.Real(ctx, prec)
		if x, _ := exact.Real(ctx, prec); err == nil && x.IsZero() { // it is remembered
			undefined = !e.IsZero()
			return x, nil
		}
		return e, err
	})
	isNegligible := func(e precise.Ball) bool { return e.Abs().Less(negligible.Ball(64)) }
	e, err := relative.Refine(ctx, s.Digits, func(e precise.Ball) bool {
		_, settled := e.Round(roughDigits, precise.Nearest)
		return settled || isNegligible(e) || e.Accuracy() > tieBits
	})
	switch {
	case err != nil || undefined:
		return tables.Cell{}, err
	case isNegligible(e):
		return tables.Text("<" + bound), nil
	}
	d, _ := e.Round(roughDigits, precise.Nearest)
	return tables.Numeral(d.String()), nil
}
