package barrier

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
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
	law        law.Law
	servers    int
	pole       precise.Real
	overloaded bool // whether the load is 1 or more

	tables     memo.Cache[uint, law.Table]
	forms      memo.Cache[horizonKey, form]
	memories   memo.Cache[uint, int]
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
	return &Solver{law: arrivals, servers: servers, pole: pole, overloaded: arrivals.Mean().Cmp(big.NewRat(int64(servers), 1)) >= 0}
}

// Lost returns the mean number of cells that a buffer of k places loses in a slot.
func (s *Solver) Lost(ctx context.Context, k int, prec uint) (precise.Ball, error) {
	return promptly(ctx, prec, precise.Unknown(), func() (precise.Ball, error) { return s.lost(ctx, k, prec) })
}

func (s *Solver) lost(ctx context.Context, k int, prec uint) (precise.Ball, error) {
	if !s.queues(k) {
		table, err := s.table(ctx, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		return table.Excess[min(k, s.servers)], nil
	}
	m := k - s.servers
	r, err := s.reduction(ctx, m, prec, cost.Work{})
	if err != nil {
		return precise.Unknown(), err
	}
	return r.lost(ctx, m)
}

// Contents returns the masses of the number of cells in the system, for a buffer
// of k places that starts empty. Masses beyond the end of the slice are 0.
func (s *Solver) Contents(ctx context.Context, k int, prec uint) ([]precise.Ball, error) {
	if k == 0 {
		return []precise.Ball{precise.Int(1, prec)}, nil
	}
	if !s.queues(k) {
		table, err := s.table(ctx, prec)
		if err != nil {
			return nil, err
		}
		k = min(k, s.servers)
		return append(table.Mass[:k:k], table.Tail[k-1]), nil
	}
	waiting, err := s.Waiting(ctx, k-s.servers, prec)
	if err != nil {
		return nil, err
	}
	return s.ContentsFrom(ctx, waiting, prec)
}

// Waiting returns P[q = x] for x from 0 to m ≥ 1, the number of waiting places. The
// arrivals must be able to exceed the servers.
func (s *Solver) Waiting(ctx context.Context, m int, prec uint) ([]precise.Ball, error) {
	return promptly(ctx, prec, nil, func() ([]precise.Ball, error) {
		r, err := s.reduction(ctx, m, prec, s.massesCost(m, workingPrec(prec)))
		if err != nil {
			return nil, err
		}
		return r.masses(ctx, m, replayFan(r.falls.listed, r.prec))
	})
}

// ContentsFrom returns the masses of the contents, given those of q. The contents are
// min(q + a, K), and above c they are c more than the next q.
func (s *Solver) ContentsFrom(ctx context.Context, waiting []precise.Ball, prec uint) ([]precise.Ball, error) {
	table, err := s.table(ctx, prec)
	if err != nil {
		return nil, err
	}
	contents := make([]precise.Ball, s.servers+1, s.servers+len(waiting))
	for n := range contents {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		contents[n] = precise.Convolve(waiting, table.Mass[:n+1])
	}
	return append(contents, waiting[1:]...), nil
}

// Cost estimates the work of Lost, or of Contents if withMasses is set. It leaves out the
// table of the arrivals where no cell ever waits.
func (s *Solver) Cost(ctx context.Context, k int, withMasses bool, prec uint) (cost.Work, error) {
	if !s.queues(k) {
		return cost.Work{}, nil
	}
	f, err := s.form(ctx, min(k-s.servers, estimateHorizon), workingPrec(prec))
	if f.clamped {
		f.listed = max(f.listed, s.longestStep(k, f))
	}
	work := s.chainCost(f, k-s.servers)
	if withMasses {
		work = work.Plus(s.massesCost(k-s.servers, f.prec))
	}
	return work, err
}

// queues reports whether a cell ever has to wait. If so, the top can be reached
// from every state, and the steady state does not depend on the start.
func (s *Solver) queues(k int) bool {
	return k > s.servers && s.law.Support().Greatest > int64(s.servers)
}

// table returns the law of arrivals from 0 to c.
func (s *Solver) table(ctx context.Context, prec uint) (law.Table, error) {
	return s.tables.Get(ctx, prec, func() (law.Table, error) {
		if err := cost.Table(s.law, s.servers+1, prec).Check("servers"); err != nil {
			return law.Table{}, err
		}
		return s.law.Table(ctx, s.servers+1, prec+guardBits)
	})
}

// reduction returns a reduction that is valid for m waiting places. It refuses if
// that, and then the further work, is past a limit.
func (s *Solver) reduction(ctx context.Context, m int, prec uint, further cost.Work) (*reduction, error) {
	f, err := s.form(ctx, m, workingPrec(prec))
	if err != nil {
		return nil, err
	}
	if err := s.chainCost(f, m).Plus(further).Check(""); err != nil {
		return nil, err
	}
	return s.reductions.Get(ctx, f, func() (*reduction, error) {
		w, err := s.newWalk(ctx, f)
		return newReduction(w), err
	})
}
