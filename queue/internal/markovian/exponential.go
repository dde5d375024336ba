package markovian

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/expm"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/phases"
	"github.com/deeptail/deeptail/queue/internal/stages"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// An Exponential is the MAP/M/c queue. Its level is the number of cells in the system.
type Exponential struct {
	process *Process
	servers int
	// whole gives sums over the phases, and byPhase each phase by itself.
	whole, byPhase *levels.Solver
}

// Exponential returns the queue with exponential service on the given servers.
func (p *Process) Exponential(servers int) *Exponential {
	e := &Exponential{process: p, servers: servers}
	e.whole = levels.New(func(_ context.Context, prec uint) (*levels.Chain, error) { return e.chain(prec), nil })
	e.byPhase = levels.New(func(_ context.Context, prec uint) (*levels.Chain, error) {
		chain := e.chain(prec)
		chain.Marks = phases.Tabulate(p.Phases(), func(int, int) precise.Ball { return precise.Ball{} })
		for i, mark := range chain.Marks {
			mark[i] = precise.Int(1, prec)
		}
		return chain, nil
	})
	return e
}

func (e *Exponential) chain(prec uint) *levels.Chain {
	chain := &levels.Chain{Phases: e.process.Phases(), Moves: e.process.moves(0, prec)}
	arrivals := chain.Moves
	for busy := range int64(e.servers) {
		chain.Boundary = append(chain.Boundary, chain.Moves)
		chain.Moves = slices.Clone(arrivals)
		for i := range chain.Phases {
			chain.Moves = append(chain.Moves, levels.Move{From: i, To: i, Step: -1, Rate: precise.Int(busy+1, prec)})
		}
	}
	return chain
}

// Contents returns the law of the cells in the system, with a buffer that may be [levels.Unbounded].
func (e *Exponential) Contents(ctx context.Context, places int64, prec uint) (*levels.Law, error) {
	return e.whole.Law(ctx, places, prec)
}

// Pole returns the z above 1 at which D0 + z·D1 + c·(1/z − 1)·I has the greatest eigenvalue 0.
// Then the matrix below, which has no negative entry, has the spectral radius 1.
func (e *Exponential) Pole(ctx context.Context, prec uint) (precise.Ball, error) {
	c := int64(e.servers)
	events := new(big.Rat).Add(e.process.pace, big.NewRat(c, 1))
	events.Inv(events)
	return levels.Pole(ctx, func(z precise.Ball) [][]precise.Ball {
		m := e.process.ratesAt(z)
		for i, row := range m {
			row[i] = row[i].Add(z.Inv().MulInt(c))
			for j := range row {
				row[j] = row[j].MulRat(events)
			}
		}
		return m
	}, prec)
}

// Waiting returns P[q > j] as α·R^j·v, for the number q of cells that wait in an infinite buffer.
//
// From level c up the masses by phase are π(n+1) = π(n)·R. So with α the masses of the levels
// above c, summed, P[q > j] = α·R^j·1. Here R = D1·N, where N holds the times spent in a level
// before the first passage below it. That passage comes at the rate c in every phase, so
// the matrix G of its phases is c·N.
func (e *Exponential) Waiting(ctx context.Context, prec uint) (stages.Form, error) {
	law, err := e.byPhase.Law(ctx, levels.Unbounded, prec)
	if err != nil {
		return stages.Form{}, err
	}
	form := stages.Form{End: slices.Repeat([]precise.Ball{precise.Int(1, prec)}, e.process.Phases())}
	passage := law.Passage()
	for _, row := range e.process.arriving(prec) {
		row = expm.Times(row, passage)
		for j := range row {
			row[j] = row[j].QuoInt(int64(e.servers))
		}
		form.Step = append(form.Step, row)
	}
	form.Start, err = law.Above(ctx, int64(e.servers))
	return form, err
}

// DenominatorBits returns a b such that every chance in the queue with the given places is
// a fraction with a denominator of at most 2^b. It is +Inf for an infinite buffer.
//
// Scaled by their common denominator, the rates are whole numbers, and those out of a state
// sum to at most some M. The masses of the S states are in proportion to the weights of the
// spanning trees into them, which are whole and at most M^(S−1). A chance at a random instant,
// at an arrival or at a departure is a ratio of sums of these, each times a rate of at most M.
func (e *Exponential) DenominatorBits(places int64) float64 {
	if places == levels.Unbounded {
		return math.Inf(1)
	}
	p := e.process
	most := new(big.Rat).Add(p.pace, big.NewRat(int64(e.servers), 1))
	most.Mul(most, new(big.Rat).SetInt(phases.Denominator(slices.Concat(slices.Concat(p.d0, p.d1)...))))
	states := (places + 1) * int64(p.Phases())
	return float64(states)*tie.Bits(most.Num()) + tie.Bits(big.NewInt(states))
}
