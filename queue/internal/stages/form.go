package stages

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/expm"
)

// A Form gives the tails of a count as P[J > j] = Start·Step^j·End. No entry is negative.
type Form struct {
	Start []precise.Ball
	Step  [][]precise.Ball
	End   []precise.Ball
}

// WithForm returns the time with a second route, by a form of its count that has the given order.
func (s Time) WithForm(order int, form func(ctx context.Context, prec uint) (Form, error)) Time {
	s.far = func(x *big.Rat, prec uint) (cost.Work, func(context.Context) (precise.Ball, error)) {
		// The exponential multiplies the relative error of Step by x.
		wide := prec + (wholeBits(x)+32)/64*64 + 64
		work := cost.Products(expm.Products(order, float64(wholeBits(x)), prec), wide).Plus(cost.Balls(float64(3*order*order), wide))
		return work, func(ctx context.Context) (precise.Ball, error) {
			f, err := form(ctx, wide)
			if err != nil {
				return precise.Unknown(), err
			}
			if s.WithService {
				f = f.withService(s.Rate, wide)
			}
			power, err := expm.Shifted(ctx, f.Step, precise.Int(1, wide), precise.Rat(x, wide), prec)
			if err != nil {
				return precise.Unknown(), err
			}
			return precise.Dot(expm.Times(f.Start, power), f.End), nil
		}
	}
	return s
}

// withService returns the form with one more entry, which follows the recurrence
// of [Time.nextTail].
func (f Form) withService(rate int64, prec uint) Form {
	n, one := len(f.Start), precise.Int(1, prec)
	longer := Form{Start: append(slices.Clone(f.Start), one), End: append(make([]precise.Ball, n), one)}
	for i, row := range f.Step {
		longer.Step = append(longer.Step, append(slices.Clone(row), f.End[i].WithPrec(prec).QuoInt(rate)))
	}
	longer.Step = append(longer.Step, append(make([]precise.Ball, n), one.MulInt(rate-1).QuoInt(rate)))
	return longer
}
