package markovian

import (
	"context"
	"math/bits"
	"slices"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/expm"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// A Loss returns the share of arrivals that one server with 1 place or more loses.
// The calls of one Loss share their work.
type Loss func(ctx context.Context, places int64, prec uint) (precise.Ball, error)

// ErlangLoss returns the loss ratio of MAP/E_r/1/K. The level is the number of cells in the
// system, and the phase is that of the arrivals plus their number times the stages done.
func (p *Process) ErlangLoss(r int) Loss {
	m := p.Phases()
	solver := levels.New(func(_ context.Context, prec uint) (*levels.Chain, error) {
		chain := &levels.Chain{Phases: m * r}
		idle := p.moves(0, prec)
		for done := range r {
			chain.Moves = append(chain.Moves, p.moves(done*m, prec)...)
		}
		for phase := range chain.Phases {
			end := levels.Move{From: phase, To: (phase + m) % chain.Phases, Step: -(phase + m) / chain.Phases, Rate: precise.Int(int64(r), prec)}
			chain.Moves = append(chain.Moves, end)
			if phase >= m {
				// An idle server has no stage done. The solver needs a way out of the states that do not occur.
				idle = append(idle, levels.Move{From: phase, To: phase % m, Rate: end.Rate})
			}
		}
		chain.Boundary = [][]levels.Move{idle}
		return chain, nil
	})
	return func(ctx context.Context, places int64, prec uint) (precise.Ball, error) {
		law, err := solver.Law(ctx, places, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		return law.Overflow().Quo(precise.Rat(p.rate, prec)), nil
	}
}

// DeterministicLoss returns the loss ratio of MAP/D/1/K. The level is the number of cells that
// a departure leaves behind, at most K − 1. If ℓ cells are lost for each departure, the
// ratio is ℓ/(1 + ℓ).
//
// A batch of K − 1 or more fills the buffer from any level. So the chain is exact with the
// batches cut at any b ≥ K − 1, if their excess over b is counted as lost.
func (p *Process) DeterministicLoss() Loss {
	var solvers memo.Cache[int, *levels.Solver]
	return func(ctx context.Context, places int64, prec uint) (precise.Ball, error) {
		// Buffers whose sizes agree in three leading bits share a cut, and so their work.
		cut := int(places-1) | (1<<max(0, bits.Len64(uint64(places))-3) - 1)
		solver, err := solvers.Get(ctx, cut, func() (*levels.Solver, error) {
			return levels.New(func(ctx context.Context, prec uint) (*levels.Chain, error) {
				return p.departures(ctx, max(cut, 1), prec)
			}), nil
		})
		if err != nil {
			return precise.Unknown(), err
		}
		law, err := solver.Law(ctx, places-1, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		busy, err := law.Above(ctx, 0)
		if err != nil {
			return precise.Unknown(), err
		}
		idle, err := law.Mass(ctx, 0)
		if err != nil {
			return precise.Unknown(), err
		}
		lost := law.Overflow().Add(busy[0]).Add(idle[1])
		return lost.Quo(lost.AddInt(1)), nil
	}
}

// departures returns the chain at departures. Its two marks are the mean excess of the next
// batch after a departure that leaves some cell behind, and after one that leaves none.
func (p *Process) departures(ctx context.Context, cut int, prec uint) (*levels.Chain, error) {
	b, err := p.batches(ctx, cut, "buffer", prec)
	if err != nil {
		return nil, err
	}
	m := p.Phases()
	chain := &levels.Chain{Phases: m, Boundary: make([][]levels.Move, 1), Marks: [][]precise.Ball{b.excess, nil}}
	for i, restart := range p.nextArrival(ctx, prec) {
		chain.Moves = append(chain.Moves, batchMoves(i, m, b.masses[i], -1)...)
		chain.Boundary[0] = append(chain.Boundary[0], batchMoves(i, m, expm.Times(restart, b.masses), 0)...)
		chain.Marks[1] = append(chain.Marks[1], precise.Dot(restart, b.excess))
	}
	return chain, ctx.Err()
}

// batchMoves returns the moves of one row of [batches.masses], whose steps are the batch plus shift.
func batchMoves(from, phases int, masses []precise.Ball, shift int) (moves []levels.Move) {
	for at, mass := range masses {
		moves = append(moves, levels.Move{From: from, To: at % phases, Step: at/phases + shift, Rate: mass})
	}
	return slices.DeleteFunc(moves, func(move levels.Move) bool { return move.Rate.IsZero() })
}

// nextArrival returns (−D0)^−1·D1, the law of the phase just after the next arrival.
func (p *Process) nextArrival(ctx context.Context, prec uint) [][]precise.Ball {
	words := int(prec/64) + 2
	loop, exit := p.quiet(prec+64), make([][]precise.Ball, p.Phases())
	for i := range exit {
		exit[i] = []precise.Ball{precise.Rat(p.arrivalRate(i), prec+64)}
	}
	times, _ := wide.Visits(ctx, wide.FromBalls(loop, words), wide.FromBalls(exit, words))
	rows, arriving := times.Balls(), p.arriving(prec)
	for i, row := range rows {
		rows[i] = expm.Times(row, arriving)
	}
	return rows
}
