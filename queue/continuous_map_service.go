package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/markovian"
	"github.com/deeptail/deeptail/queue/internal/slotted"
)

// maxMAPStages limits the phases of a MAP times those of an Erlang service.
const maxMAPStages = 1024

// A mapDeterministic is the MAP/D/c queue.
type mapDeterministic struct {
	*continuousTraffic
	solver *markovian.Deterministic
}

func (m *mapDeterministic) pole() (Quantity, error) { return exactly(m.solver.Pole), nil }

func (m *mapDeterministic) withBuffer(places int64) (continuousSolver, error) {
	if places != unlimitedPlaces {
		return nil, onlyLoss("deterministic service and a finite buffer")
	}
	return m, nil
}

func (m *mapDeterministic) loss(places int64) (Quantity, error) {
	return lossWith(m.solver.Loss, places), nil
}

func (m *mapDeterministic) contents(of Variable) (*Distribution, error) {
	v, serving := slotted.System, int64(m.servers)
	if of == Queue {
		v, serving = slotted.Waiting, 0
	}
	value := func(waiting int64, f func(*slotted.Queue, context.Context, uint) (precise.Ball, error)) precise.Real {
		return limited(func(ctx context.Context, prec uint) (precise.Ball, error) {
			q, err := m.solver.WholeTimes(ctx, waiting, prec)
			if err != nil {
				return precise.Unknown(), err
			}
			return f(q, ctx, prec)
		}, "servers")
	}
	point := func(f func(*slotted.Queue, context.Context, slotted.Variable, int64, int64, uint) (precise.Ball, error), n int64) precise.Real {
		return value(max(n-serving, 0), func(q *slotted.Queue, ctx context.Context, prec uint) (precise.Ball, error) {
			return f(q, ctx, v, unlimitedPlaces, n, prec)
		})
	}
	moment := func(f func(*slotted.Queue, context.Context, slotted.Variable, int64, uint) (precise.Ball, error)) Quantity {
		return exactly(value(0, func(q *slotted.Queue, ctx context.Context, prec uint) (precise.Ball, error) {
			return f(q, ctx, v, unlimitedPlaces, prec)
		}))
	}
	return &Distribution{
		pmf: upToMaxPoint(func(n int64) precise.Real { return point((*slotted.Queue).Mass, n) }),
		tail: upToMaxPoint(func(n int64) precise.Real {
			if of == System && n == 0 && m.servers == 1 {
				return precise.Exactly(m.rate) // the chance that the server is busy
			}
			return point((*slotted.Queue).Tail, n)
		}),
		mean:     moment((*slotted.Queue).Mean),
		variance: moment((*slotted.Queue).Variance),
	}, nil
}

// time has the mean wait from Little's law.
func (m *mapDeterministic) time(of Variable) (*TimeDistribution, error) {
	waiting, err := m.contents(Queue)
	if err != nil {
		return nil, err
	}
	gap := new(big.Rat).Inv(m.rate)
	mean := mapped(waiting.Mean().Real, func(mean precise.Ball) precise.Ball { return mean.MulRat(gap) })
	return meanOnly(of, mean, "a Markovian arrival process with deterministic service"), nil
}

// A mapErlang is the MAP/E_r/1 queue, of which only the loss is solved.
type mapErlang struct{ lossRatio markovian.Loss }

func newMAPErlang(process *markovian.Process, r int) (continuousModel, error) {
	if most := maxMAPStages / process.Phases(); r > most {
		return nil, invalid("service-law", "%d phases are past the limit of %d for these arrivals: give fewer, or deterministic service", r, most)
	}
	return mapErlang{process.ErlangLoss(r)}, nil
}

func (m mapErlang) pole() (Quantity, error) { return Quantity{}, onlyLoss("Erlang service") }

func (m mapErlang) loss(places int64) (Quantity, error) { return lossWith(m.lossRatio, places), nil }

func (m mapErlang) withBuffer(int64) (continuousSolver, error) {
	return nil, onlyLoss("Erlang service")
}

func lossWith(ratio markovian.Loss, places int64) Quantity {
	return exactly(limited(func(ctx context.Context, prec uint) (precise.Ball, error) { return ratio(ctx, places, prec) }, "buffer"))
}

func onlyLoss(model string) error {
	return invalid("service-law", "this quantity is not supported for a Markovian arrival process with %s: ask for the loss ratio of a finite buffer, or give exponential service", model)
}
