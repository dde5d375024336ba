package expr

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/deeptail/deeptail/series"
)

// firstTerms is the working order of the first pass.
const firstTerms = 4

// Expand returns the coefficients of x⁰ … x^order. A fault at some place in the
// expression is returned as an [*Error].
//
// Passes at low working orders come first. They find faults quickly, count the
// terms that cancel, and show how the coefficients grow, so that an expansion
// that would pass a limit is refused before the long pass starts.
func (x *Expr) Expand(ctx context.Context, order int) (series.Exact, error) {
	if x == nil || x.root == nil {
		return series.Exact{}, errors.New("the expression is empty: get one from Parse")
	}
	if order < 0 || order > MaxOrder {
		return series.Exact{}, fmt.Errorf("order %d is out of range: it must lie between 0 and the limit of %d", order, MaxOrder)
	}
	var passes []*evaluator // those that gave a value
	lastKnown := math.MinInt
	for terms := firstTerms; ; {
		e := newEvaluator(ctx, terms)
		v, err := e.evaluate(x.root, nil)
		var fault *Error
		switch {
		case errors.Is(err, errNoTerm) && terms < maxCancellation:
			terms = min(2*terms, maxCancellation)
			continue
		case errors.Is(err, errNoTerm) && e.exhausted != nil:
			return series.Exact{}, tooShort(e.exhausted)
		case errors.Is(err, errNoTerm) && errors.As(err, &fault):
			return series.Exact{}, errorAt(fault.Position, "%w: this needs the first term of a series whose terms cancel up to the limit of %d; if that series is 0, remove it", series.ErrUndefined, maxCancellation)
		case err != nil:
			return series.Exact{}, err
		case v.known() > order || v.shift < 0 && v.unit.Len() > 0:
			f, err := v.series(order+1, "it")
			if err != nil {
				return series.Exact{}, &Error{x.root.position, err}
			}
			return f, nil
		case e.exhausted != nil && v.known() <= lastKnown:
			return series.Exact{}, tooShort(e.exhausted)
		}
		passes, lastKnown = append(passes, e), v.known()

		// Each further working term gives at least one more, until a file ends.
		needed := terms + order + 1 - v.known()
		switch {
		case needed > MaxOrder+maxCancellation:
			return series.Exact{}, errorAt(x.root.position, "so many terms cancel that the working order passes the limit of %d; simplify the expression", MaxOrder+maxCancellation)
		case len(passes) < 3 || terms < needed/pilotRatio:
			terms = min(2*terms, needed)
		default:
			if err := forecast(passes[len(passes)-3:], needed); err != nil {
				return series.Exact{}, err
			}
			terms = needed
		}
	}
}

func tooShort(file *node) error {
	return errorAt(file.position, "%q ends at x^%d, which is too early; ask for fewer terms, or write polynomial in place of file if the rest are 0", file.path, len(file.coeffs)-1)
}
