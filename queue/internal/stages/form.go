package stages

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/expm"
)

// A Form gives the tails of a count as P[J > j] = Start·Step^j·End. No entry is negative.
type Form struct {
	Start []precise.Ball
	Step  [][]precise.Ball
	End   []precise.Ball
}

// byForm returns Start·e^(x·(Step − I))·End.
func (s Time) byForm(ctx context.Context, x *big.Rat, prec uint) (precise.Ball, error) {
	// The exponential multiplies the relative error of Step by x.
	wide := prec + uint(max(0, x.Num().BitLen()-x.Denom().BitLen())+32)/64*64 + 64
	form, err := s.Form(ctx, wide)
	if err != nil {
		return precise.Unknown(), err
	}
	if s.WithService {
		form = form.withService(s.Rate, wide)
	}
	power, err := expm.Shifted(ctx, form.Step, precise.Int(1, wide), precise.Rat(x, wide), prec)
	if err != nil {
		return precise.Unknown(), err
	}
	return precise.Dot(expm.Times(form.Start, power), form.End), nil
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

// erlangForm returns the form whose vector at j holds P[J > j − r] to P[J > j − 1].
// The first of them is the tail with r more stages, and share times their sum is P[J > j].
func erlangForm(share precise.Ball, r int, delay bool) Form {
	one := precise.Int(1, share.Prec())
	f := Form{Start: slices.Repeat([]precise.Ball{one}, r), End: slices.Repeat([]precise.Ball{share}, r)}
	if delay {
		clear(f.End)
		f.End[0] = one
	}
	for i := range r {
		row := make([]precise.Ball, r)
		if row[r-1] = share; i > 0 {
			row[i-1] = one
		}
		f.Step = append(f.Step, row)
	}
	return f
}
