package expansion

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/laurent"
	"github.com/deeptail/deeptail/internal/ring"
)

const (
	// firstWidth is the working order of the first pass.
	firstWidth = 4
	// smallWidth is the working order up to which no forecast is needed.
	smallWidth = 24
	// pilotRatio is the greatest factor by which a forecast extends the order, unless
	// a pass has already taken pilotWork.
	pilotRatio = 16
	pilotWork  = 2e7
)

// A plan says how to make the passes.
type plan struct {
	order int  // the highest power that is wanted
	prec  uint // of balls, or 0 to refuse irrational numbers
	width int  // the working order to start with; afterwards, the one that sufficed
	root  int  // the passes are in a variable t with x = t^root
}

// expand returns the series in t, known beyond x^order. If a part starts with a
// fractional power of x, it tries a root of x as the variable, which will do if the
// fractional powers cancel, as they do in cos(sqrt(x)).
func (p *Program) expand(ctx context.Context, plan *plan) (series, error) {
	f, first := p.passes(ctx, plan)
	for err := first; err != nil; f, err = p.passes(ctx, plan) {
		fraction, ok := errors.AsType[*laurent.RootError](err)
		if !ok {
			return f, err
		}
		more := fraction.Power.Denom()
		if p.equation != nil || !more.IsInt64() || more.Int64() > int64(maxRoot/plan.root) {
			return f, first
		}
		plan.root *= int(more.Int64())
	}
	for power := range f.Terms {
		if power%plan.root != 0 {
			return f, cmp.Or[error](first, ring.ErrUnsure) // only balls make the runs differ
		}
	}
	return f, nil
}

// passes evaluates the program at rising working orders. The low ones find faults
// quickly, count the terms that cancel, and show how the coefficients grow, so that an
// expansion that would pass a limit is refused before the long pass starts.
func (p *Program) passes(ctx context.Context, plan *plan) (series, error) {
	var costs []cost // of the passes that gave a value
	wanted, lastKnown := (plan.order+1)*plan.root, math.MinInt
	mayNarrow := wanted < plan.width
	for width := plan.width; ; {
		e := newEvaluator(ctx, width, plan.prec)
		f := p.pass(e, plan.root)
		noTerm := errors.Is(e.R.Err, laurent.ErrNoTerm)
		switch {
		case ctx.Err() != nil:
			return f, ctx.Err()
		case noTerm && width < maxCancellation && p.equation == nil:
			width = min(2*width, maxCancellation)
			continue
		case noTerm:
			return f, e.noTerm()
		case errors.Is(e.R.Err, field.ErrTooLarge) && mayNarrow && len(costs) == 0 && e.R.Work < pilotWork:
			// The term that is too large may be one that nobody has asked for.
			width, mayNarrow = max(wanted, 1), false
			continue
		case e.R.Err != nil:
			return f, e.R.Err
		case f.Known() >= wanted:
			plan.width = width
			return f, nil
		case e.exhausted != nil && f.Known() <= lastKnown:
			return f, tooShort(e.exhausted)
		}
		e.cost.width, e.cost.work = width, e.R.Work
		costs, lastKnown = append(costs, e.cost), f.Known()

		// Each further working term gives at least one more, until a file ends.
		needed := width + wanted - f.Known()
		if limit := MaxOrder + maxCancellation; needed > limit*plan.root {
			return f, formula.ErrorAt(p.root.position, "so many terms cancel that the working order passes the limit of %d; simplify the expression", limit)
		}
		far := width < needed/pilotRatio
		if len(costs) >= 3 && (!far || e.R.Work > pilotWork) {
			if err := forecast(costs[len(costs)-3:], needed); err != nil {
				return f, err
			}
		}
		// Polynomials can grow faster than any power of the order, so they stay watched.
		if needed > smallWidth && (len(costs) < 3 || far || len(p.Parameters) > 0 && 3*width < needed) {
			needed = min(2*width, needed)
		}
		width = needed
	}
}

func (p *Program) pass(e *evaluator, root int) (f series) {
	switch x := laurent.Monomial(ring.Int(1), root); {
	case p.equation != nil:
		f = e.solve(p.equation, p.root)
	case root == 1:
		f = e.run(p.root, nil)
	default:
		f = e.run(p.root, &x)
	}
	if p.row != nil && e.R.Err == nil {
		f = p.row.of(e, f, root)
		e.R.Keep(e.cost.record(p.root, f))
		e.place(p.root.position)
	}
	return f
}

// noTerm explains an error that no higher working order has lifted.
func (e *evaluator) noTerm() error {
	fault, _ := errors.AsType[*formula.Error](e.R.Err)
	switch _, explained := errors.AsType[unproven](fault); {
	case explained:
		return fault
	case e.exhausted != nil:
		return tooShort(e.exhausted)
	}
	return formula.ErrorAt(fault.Position, "%w: this needs the first term of a series whose terms cancel up to the limit of %d; if that series is 0, remove it", field.ErrUndefined, maxCancellation)
}

func tooShort(file *node) error {
	return formula.ErrorAt(file.position, "%q ends at x^%d, which is too early; ask for fewer terms, or write polynomial in place of file if the rest are 0", file.name, len(file.coeffs)-1)
}
