package fifo

import (
	"context"

	"github.com/deeptail/deeptail/precise"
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
	near, phase, power := w.renewalCost(m, prec), w.phaseCost(m, prec), sharingFactor*w.powersCost(m, prec)
	shared := min(near, phase) // the routes whose work serves a whole sweep
	cost := min(shared, power)
	if cost > trivialCost && m > w.c {
		if r, ok, err := w.dominant(ctx, x, m, prec, min(cost, maxCost)); ok || err != nil {
			return r, err
		}
	}
	// A sweep that has spent as much on single points as a shared route costs turns to that.
	if shared <= maxCost {
		shared -= float64(w.spent.Load())
	}
	budget := maxCost
	if cost <= maxCost {
		budget = min(shared, power) / sharingFactor
	}
	// Up to 2c a mass may be far below the tails that it is the difference of.
	if budget > planCost && m > 2*w.c {
		if r, err := w.plannedRoute(ctx, x, m, prec, budget); r != nil || err != nil {
			return r, err
		}
	}
	if err := affordable("at", cost, prec); err != nil {
		return nil, err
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

// plannedRoute returns a route whose cost does not grow with m, or nil if none is within the budget.
func (w *walk) plannedRoute(ctx context.Context, x extra, m int64, prec uint, budget float64) (route, error) {
	v, cost, err := w.visits(ctx, x, m, prec)
	if err != nil {
		return nil, err
	}
	if cost >= budget || v.end-v.first > fewVisits {
		// Once there has been another point, this is likely a sweep. A wide contour is
		// itself shared, so what single points have cost does not count against it.
		narrow, wide := spans(m)
		if spent := float64(w.spent.Load()); spent > 0 {
			r, err := w.contour(ctx, x, wide, prec, min(budget+spent/sharingFactor, maxCost, sharingFactor*sharingFactor*cost))
			if r != nil || err != nil {
				return r, err
			}
		}
		if r, err := w.contour(ctx, x, narrow, prec, min(budget, sharingFactor*cost)); r != nil || err != nil || cost >= budget {
			return r, err
		}
	}
	w.spent.Add(int64(cost))
	return v, nil
}

// idle is the route for a walk that never rises.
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
