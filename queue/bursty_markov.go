package queue

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/markov"
	"github.com/deeptail/deeptail/queue/internal/slotted"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// markovModel is the queue of a source with phases.
type markovModel struct {
	core    *markov.Queue
	mean    *big.Rat
	servers int
	naive   memo.Cache[int64, markov.Naive] // by buffer
}

func newMarkovModel(s markov.Source, servers int) *markovModel {
	return &markovModel{core: markov.New(s, servers), mean: s.Mean(), servers: servers}
}

func slottedVariable(of Variable) (slotted.Variable, bool) {
	i := slices.Index([]Variable{slotted.System: System, slotted.Waiting: Queue, slotted.Wait: Wait, slotted.Delay: Delay}, of)
	return slotted.Variable(i), i >= 0
}

// checkSteady refuses an infinite buffer that fills without bound.
func (m *markovModel) checkSteady() error {
	if m.core.Drains() || m.core.Rise() != levels.Unbounded {
		return nil
	}
	return errNoSteadyState(new(big.Rat).Quo(m.mean, big.NewRat(int64(m.servers), 1)))
}

func (m *markovModel) pole() (Quantity, error) {
	if err := m.checkSteady(); err != nil {
		return Quantity{}, err
	}
	if !m.core.HasPole() {
		return Quantity{}, invalid("arrivals", "the queue never holds more than %d, so the tail ends and there is no pole: ask for the tail itself, or use fewer servers", m.core.Rise())
	}
	return exactly(limited(m.core.Pole, "digits")).with(Float64, inFloat64(m.core.NaivePole)), nil
}

// waitingAt returns a number of waiting cells above which the variable exceeds n.
func (m *markovModel) waitingAt(of slotted.Variable, n int64) int64 {
	if of == slotted.Wait || of == slotted.Delay {
		return (n + 1) * int64(m.servers)
	}
	return n
}

// solved returns a number that the solver gives. See [markov.Queue.For] for the arguments.
func (m *markovModel) solved(buffer, waiting int64, f func(context.Context, *slotted.Queue, uint) (precise.Ball, error)) precise.Real {
	blamed := "buffer"
	if buffer == levels.Unbounded {
		blamed = "arrivals"
	}
	return limited(func(ctx context.Context, prec uint) (precise.Ball, error) {
		solver, err := m.core.For(ctx, buffer, waiting, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		return f(ctx, solver, prec)
	}, blamed)
}

// recognised returns a loss ratio, or a mass or a tail at n, as a fraction where it is proven to be one.
func (m *markovModel) recognised(x precise.Real, buffer, n int64) Quantity {
	return exactly(tie.Recognise(x, func(context.Context, uint) (float64, error) { return m.core.TieBits(buffer, n), nil }))
}

// perCell divides cells in a slot by those that arrive.
func (m *markovModel) perCell(cells precise.Real) precise.Real {
	return mapped(cells, func(x precise.Ball) precise.Ball { return x.MulRat(new(big.Rat).Inv(m.mean)) })
}

func (m *markovModel) lossRatio(buffer int64) (Quantity, error) {
	loss := exactly(precise.Exactly(big.NewRat(1, 1)))
	if buffer > 0 {
		loss = m.recognised(m.perCell(m.solved(buffer, buffer, func(ctx context.Context, s *slotted.Queue, prec uint) (precise.Ball, error) {
			return s.Lost(ctx, buffer, prec)
		})), buffer, 0)
	}
	if m.checkSteady() == nil {
		loss = loss.with(InfiniteTail, m.tail(slotted.System, levels.Unbounded, buffer).Real)
	}
	if m.core.HasPole() {
		loss = loss.with(Pole, limited(m.perCell(func(ctx context.Context, prec uint) (precise.Ball, error) {
			return m.core.PoleLoss(ctx, buffer, prec)
		}), "arrivals"))
	}
	mean, _ := m.mean.Float64()
	return m.withFloat64(loss, buffer, func(n markov.Naive) float64 { return n.Lost / mean }), nil
}

func (m *markovModel) tail(of slotted.Variable, buffer, n int64) Quantity {
	if buffer == levels.Unbounded && m.servers == 1 && of == slotted.System && n == 0 {
		return exactly(precise.Exactly(m.mean)) // the one server carries all cells
	}
	return m.recognised(m.solved(buffer, m.waitingAt(of, n), func(ctx context.Context, s *slotted.Queue, prec uint) (precise.Ball, error) {
		return s.Tail(ctx, of, buffer, n, prec)
	}), buffer, n)
}

func (m *markovModel) mass(of slotted.Variable, buffer, n int64) Quantity {
	return m.recognised(m.solved(buffer, m.waitingAt(of, n), func(ctx context.Context, s *slotted.Queue, prec uint) (precise.Ball, error) {
		return s.Mass(ctx, of, buffer, n, prec)
	}), buffer, n)
}

// withPole adds to a mass or a tail at n what pick makes of the pole's tail and its ratio to the next.
func (m *markovModel) withPole(x Quantity, of slotted.Variable, buffer, n int64, pick func(tail, ratio precise.Ball) precise.Ball) Quantity {
	if buffer != levels.Unbounded || !m.core.HasPole() {
		return x
	}
	return x.with(Pole, limited(func(ctx context.Context, prec uint) (precise.Ball, error) {
		tail, ratio, err := m.core.PoleTail(ctx, of, n, prec)
		return pick(tail, ratio), err
	}, "arrivals"))
}

func (m *markovModel) distribution(variable Variable, buffer int64) (*Distribution, error) {
	if buffer == levels.Unbounded {
		if err := m.checkSteady(); err != nil {
			return nil, err
		}
	}
	of, _ := slottedVariable(variable)
	// naive adds to x what f makes of the float64 masses.
	naive := func(x Quantity, f func(masses []float64) float64) Quantity {
		return m.withFloat64(x, buffer, func(n markov.Naive) float64 { return f(naiveMasses(n.Contents, variable, m.servers)) })
	}
	moment := func(f func(*slotted.Queue, context.Context, slotted.Variable, int64, uint) (precise.Ball, error)) Quantity {
		return exactly(m.solved(buffer, 0, func(ctx context.Context, s *slotted.Queue, prec uint) (precise.Ball, error) {
			return f(s, ctx, of, buffer, prec)
		}))
	}
	return &Distribution{
		pmf: func(n int64) (Quantity, error) {
			mass := m.withPole(m.mass(of, buffer, n), of, buffer, n, func(tail, ratio precise.Ball) precise.Ball { return tail.Mul(ratio.AddInt(-1)) })
			return naive(mass, func(masses []float64) float64 { return naiveSum(masses, n, n+1, 0) }), nil
		},
		tail: func(n int64) (Quantity, error) {
			tail := m.withPole(m.tail(of, buffer, n), of, buffer, n, func(tail, _ precise.Ball) precise.Ball { return tail })
			return naive(tail, func(masses []float64) float64 { return naiveSum(masses, n+1, levels.Unbounded, 0) }), nil
		},
		mean: naive(moment((*slotted.Queue).Mean), func(masses []float64) float64 { return naiveSum(masses, 0, levels.Unbounded, 1) }),
		variance: naive(moment((*slotted.Queue).Variance), func(masses []float64) float64 {
			mean := naiveSum(masses, 0, levels.Unbounded, 1)
			return naiveSum(masses, 0, levels.Unbounded, 2) - mean*mean
		}),
	}, nil
}
