package queue

import (
	"context"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/trace"
)

// traceModel is the queue of a trace.
type traceModel struct {
	cells   []int64
	servers int64
	load    *big.Rat

	// The law that was counted last is kept, since a sweep or a search asks it for many n.
	mu   sync.Mutex
	key  traceKey
	last *trace.Law
}

type traceKey struct {
	of     Variable
	buffer int64
}

func (m *traceModel) solve(buffer int64) *trace.Steady {
	if buffer == levels.Unbounded {
		buffer = trace.Unlimited
	}
	return trace.Solve(m.cells, m.servers, buffer)
}

func (m *traceModel) law(of Variable, buffer int64) *trace.Law {
	m.mu.Lock()
	defer m.mu.Unlock()
	if key := (traceKey{of, buffer}); m.key != key {
		s := m.solve(buffer)
		laws := map[Variable]func() *trace.Law{System: s.System, Queue: s.Queue, Delay: s.Delay, Wait: s.Wait}
		m.key, m.last = key, laws[of]()
	}
	return m.last
}

// fractionOf returns the number that f computes when it is first needed.
func fractionOf(f func() *big.Rat) Quantity {
	exact := sync.OnceValue(func() precise.Real { return precise.Exactly(f()) })
	return exactly(func(ctx context.Context, prec uint) (precise.Ball, error) { return exact()(ctx, prec) })
}

func (m *traceModel) overloaded() bool { return m.load.Cmp(big.NewRat(1, 1)) > 0 }

func (m *traceModel) pole() (Quantity, error) {
	return Quantity{}, invalid("arrivals", "a trace repeats, so its contents have no geometric tail and there is no pole: ask for the tail itself, or give onoff, mmpp or dbmap")
}

func (m *traceModel) lossRatio(buffer int64) (Quantity, error) {
	loss := fractionOf(func() *big.Rat { return m.solve(buffer).Loss() })
	if m.overloaded() {
		return loss, nil
	}
	return loss.with(InfiniteTail, fractionOf(func() *big.Rat { return m.law(System, levels.Unbounded).Tail(buffer) }).Real), nil
}

func (m *traceModel) distribution(of Variable, buffer int64) (*Distribution, error) {
	if buffer == levels.Unbounded && m.overloaded() {
		return nil, errNoSteadyState(m.load)
	}
	point := func(at func(*trace.Law, int64) *big.Rat) func(int64) (Quantity, error) {
		return func(n int64) (Quantity, error) {
			return fractionOf(func() *big.Rat { return at(m.law(of, buffer), n) }), nil
		}
	}
	moments := sync.OnceValues(func() (mean, variance *big.Rat) { return m.law(of, buffer).Moments() })
	return &Distribution{
		pmf:      point((*trace.Law).Mass),
		tail:     point((*trace.Law).Tail),
		mean:     fractionOf(func() *big.Rat { mean, _ := moments(); return mean }),
		variance: fractionOf(func() *big.Rat { _, variance := moments(); return variance }),
	}, nil
}
