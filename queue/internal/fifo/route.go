package fifo

import (
	"context"
	"errors"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// A route encloses tails at one precision. It is tight near the point that it was chosen for.
type route interface {
	tail(ctx context.Context, x extra, m int64) (precise.Ball, error)
}

// A massRoute also gives masses without a subtraction.
type massRoute interface {
	mass(ctx context.Context, x extra, m int64) (precise.Ball, error)
}

// route chooses how to reach m.
func (w *walk) route(ctx context.Context, x extra, m int64, prec uint) (route, error) {
	if !w.rises {
		return idle{w, prec}, nil
	}
	if err := w.checkRange(ctx, m); err != nil {
		return nil, err
	}
	renewalWork, phaseWork, powersWork := w.renewalCost(m, prec), w.phaseCost(m, prec), w.powersCost(m, prec)
	near, phase, power := renewalWork.Time(), phaseWork.Time(), sharingFactor*powersWork.Time()
	shared := min(near, phase) // the routes whose work serves a whole sweep
	steps := min(shared, power)
	if steps > trivialSteps && m > w.c {
		if r, ok, err := w.dominant(ctx, x, m, prec, min(steps, cost.MaxSteps)); ok || err != nil {
			return r, err
		}
	}
	// A sweep cannot know how many points will follow. Once its single points have taken as
	// long as a shared route would, it turns to that route, and so wastes at most half its time.
	if shared <= cost.MaxSteps {
		shared -= float64(w.spent.Load())
	}
	budget := cost.MaxSteps
	if steps <= cost.MaxSteps {
		budget = min(shared, power) / sharingFactor
	}
	// An inversion may turn out too coarse, so it is tried only if that would waste little.
	if byInversion := w.inversionCost(m, prec).Time(); byInversion < min(steps/2, cost.MaxSteps) {
		if r, err := w.plannedRoute(ctx, x, m, prec, (byInversion-float64(w.spent.Load()))/sharingFactor); r != nil || err != nil {
			return r, err
		}
		if r, err := w.inversion(ctx, m, prec); r != nil || err != nil {
			return r, err
		}
	}
	if r, err := w.plannedRoute(ctx, x, m, prec, budget); r != nil || err != nil {
		return r, err
	}
	if !renewalWork.Affordable() && !phaseWork.Affordable() && !powersWork.Affordable() {
		return nil, renewalWork.Check("at")
	}
	switch {
	case power < shared:
		w.spent.Add(int64(power / sharingFactor))
		r, err := w.renewal(ctx, prec+powerBits)
		return powers{r}, err
	case phase <= near:
		return phases{w, prec}, nil
	}
	return w.renewal(ctx, prec)
}

// ErrUnderflow refuses a mass or a tail that is too small for the exponent of a ball.
var ErrUnderflow = errors.New("the value is below the limit of about 1e-340000000000000000")

// checkRange refuses a point at which Lundberg's bound ζ^−(m+1) nears the least exponent, −2^60.
func (w *walk) checkRange(ctx context.Context, m int64) error {
	if m < 1<<30 { // ζ would need a billion bits
		return nil
	}
	pole, err := w.roughPole(ctx)
	if err == nil && float64(m+1)*pole.Log2() > 0.999*(1<<60) {
		return ErrUnderflow
	}
	return err
}

// plannedRoute returns a route whose cost does not grow with m, or nil if none is within the budget.
func (w *walk) plannedRoute(ctx context.Context, x extra, m int64, prec uint, budget float64) (route, error) {
	// Up to 2c a mass may be far below the tails that it is the difference of.
	if budget <= planSteps || m <= 2*w.c {
		return nil, nil
	}
	v, steps, err := w.visits(ctx, x, m, prec)
	if err != nil {
		return nil, err
	}
	if steps >= budget || v.end-v.first > fewVisits {
		// An earlier point suggests a sweep, which a wide contour serves. The sweep shares that
		// contour too, so the time spent on single points is added back to its budget.
		narrow, wide := spans(m)
		if spent := float64(w.spent.Load()); spent > 0 {
			r, err := w.contour(ctx, x, wide, prec, min(budget+spent/sharingFactor, cost.MaxSteps, sharingFactor*sharingFactor*steps))
			if r != nil || err != nil {
				return r, err
			}
		}
		if r, err := w.contour(ctx, x, narrow, prec, min(budget, sharingFactor*steps)); r != nil || err != nil || steps >= budget {
			return r, err
		}
	}
	w.spent.Add(int64(steps))
	return v, nil
}

// idle is the route for a walk that never rises. Then q is 0, and only the law of x is needed.
type idle struct {
	w    *walk
	prec uint
}

func (r idle) tail(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	_, tails, err := r.w.extraTable(ctx, x, int(min(m, r.w.c))+1, r.prec)
	if err != nil || m >= r.w.c {
		return precise.Ball{}, err
	}
	return tails[m], nil
}

func (r idle) mass(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	masses, _, err := r.w.extraTable(ctx, x, int(min(m, r.w.c))+1, r.prec)
	if err != nil || m > r.w.c {
		return precise.Ball{}, err
	}
	return masses[m], nil
}
