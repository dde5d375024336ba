package barrier

import (
	"context"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
)

// guardBits, with those that callers add to their digits, pays for the
// sensitivity of the reduction, about M² at M = 100,000. It is the same for
// every M, so that all sizes share one reduction.
const guardBits = 16

// workingPrec adds the guard and fills the last word. That costs little, and lets
// a search and the printing of its answer share one reduction.
func workingPrec(prec uint) uint { return (prec + guardBits + 63) / 64 * 64 }

// A Solver solves one queue for buffers of every size, and keeps the work that
// they share. It is safe for concurrent use.
type Solver struct {
	law     law.Law
	servers int
	pole    precise.Real

	tables     memo.Cache[uint, law.Table]
	forms      memo.Cache[horizonKey, form]
	reductions memo.Cache[form, *reduction]
}

type horizonKey struct {
	horizon int
	prec    uint
}

// NewSolver returns the solver for the given arrivals and number of servers.
// The pole is that of the queue with an infinite buffer, or nil if it has none.
// It guides the work, and no bound rests on it.
func NewSolver(arrivals law.Law, servers int, pole precise.Real) *Solver {
	return &Solver{law: arrivals, servers: servers, pole: pole}
}

// Lost returns the mean number of cells that a buffer of k ≥ 1 places loses in a slot.
func (s *Solver) Lost(ctx context.Context, k int, prec uint) (precise.Ball, error) {
	if !s.queues(k) {
		table, err := s.table(ctx, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		return table.Excess[min(k, s.servers)], nil
	}
	m := k - s.servers
	r, err := s.reduction(ctx, m, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	levels, err := r.reach(ctx, m)
	if err != nil {
		return precise.Unknown(), err
	}
	return levels[m-1].lost, nil
}

// Contents returns the masses of the number of cells in the system, for a buffer
// of k ≥ 1 places that starts empty. Masses beyond the end of the slice are 0.
func (s *Solver) Contents(ctx context.Context, k int, prec uint) ([]precise.Ball, error) {
	table, err := s.table(ctx, prec)
	if err != nil {
		return nil, err
	}
	c := s.servers
	if !s.queues(k) {
		k = min(k, c)
		return append(table.Mass[:k:k], table.Tail[k-1]), nil
	}
	r, err := s.reduction(ctx, k-c, prec)
	if err != nil {
		return nil, err
	}
	waiting, err := r.masses(ctx, k-c, replayFan(c))
	if err != nil {
		return nil, err
	}
	// Contents are min(q + a, k), and above c they are c more than the next q.
	contents := make([]precise.Ball, c+1, k+1)
	for n := range contents {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		contents[n] = precise.Convolve(waiting, table.Mass[:n+1])
	}
	return append(contents, waiting[1:]...), nil
}

// queues reports whether a cell ever has to wait. If so, the top can be reached
// from every state, and the steady state does not depend on the start.
func (s *Solver) queues(k int) bool {
	return k > s.servers && s.law.Support().Greatest > int64(s.servers)
}

// table returns the law of arrivals from 0 to c.
func (s *Solver) table(ctx context.Context, prec uint) (law.Table, error) {
	return s.tables.Get(ctx, prec, func() (law.Table, error) {
		if err := checkCost(0, s.servers, 0, prec); err != nil {
			return law.Table{}, err
		}
		return s.law.Table(ctx, s.servers+1, prec+guardBits)
	})
}

// reduction returns a reduction that is valid for m waiting places.
func (s *Solver) reduction(ctx context.Context, m int, prec uint) (*reduction, error) {
	f, err := s.form(ctx, m, workingPrec(prec))
	if err != nil {
		return nil, err
	}
	if err := checkCost(m, s.servers, f.width(), f.prec); err != nil {
		return nil, err
	}
	return s.reductions.Get(ctx, f, func() (*reduction, error) {
		w, err := s.newWalk(ctx, f)
		if err != nil {
			return nil, err
		}
		return newReduction(w), nil
	})
}

// form returns the first form that is valid for m waiting places, as the horizon doubles.
func (s *Solver) form(ctx context.Context, m int, prec uint) (form, error) {
	for horizon := leastHorizon; ; horizon *= 2 {
		f, err := s.forms.Get(ctx, horizonKey{horizon, prec}, func() (form, error) { return s.formWithin(ctx, horizon, prec) })
		if err != nil || !f.clamped || horizon >= m {
			return f, err
		}
	}
}
