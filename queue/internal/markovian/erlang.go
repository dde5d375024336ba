package markovian

import (
	"context"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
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
