package finite

import (
	"context"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/barrier"
	"github.com/deeptail/deeptail/queue/internal/fifo"
	"github.com/deeptail/deeptail/queue/internal/slotted"
	"github.com/deeptail/deeptail/queue/internal/zeros"
)

const (
	// MaxPlaces is the greatest K.
	MaxPlaces = 1_000_000_000
	// cheapSteps is the time up to which state reduction is used without a look at other
	// routes, about what they take to set up. BenchmarkRoutes compares them.
	cheapSteps = 2e5
	// roughBits is the precision of bounds.
	roughBits = 64
)

// A Queue keeps the work that its buffers of every size share. It is safe for concurrent use.
type Queue struct {
	arrivals law.Law
	servers  int64
	drift    *big.Rat    // E[X]
	infinite *fifo.Queue // nil from load 1 up
	solver   *barrier.Solver
	levels   *slotted.Queue

	// If all steps are multiples of a factor above 1, coarse returns the queue whose steps are divided by it.
	factor int64
	coarse func() *Queue

	roots      memo.Cache[uint, precise.Ball]
	shortSizes memo.Cache[sizeKey, bool]
	stretches  memo.Cache[sizeKey, *stretch]
	standIns   memo.Recent[sizeKey, *Buffer]
}

type sizeKey struct {
	waiting int64 // M
	prec    uint
}

// New returns the queue with the given arrivals and servers. Below load 1, infinite is the
// same queue with an infinite buffer, whose work it shares. Otherwise that is nil.
func New(arrivals law.Law, servers int, infinite *fifo.Queue) *Queue {
	c, support := int64(servers), arrivals.Support()
	q := &Queue{arrivals: arrivals, servers: c, drift: arrivals.Mean(), infinite: infinite, factor: 1}
	q.drift.Sub(q.drift, big.NewRat(c, 1))
	var pole precise.Real
	if infinite != nil && infinite.Queues() {
		pole = infinite.Pole
	}
	q.solver = barrier.NewSolver(arrivals, servers, pole)
	q.levels = slotted.New(servers, q.chain)
	if support.Least < c {
		q.factor = law.GCD(c-support.Least, support.Span)
	}
	q.coarse = sync.OnceValue(func() *Queue {
		reduced, servers := arrivals.Reduce(q.factor), int((c-support.Least)/q.factor)
		if infinite == nil {
			return New(reduced, servers, nil)
		}
		return New(reduced, servers, fifo.New(reduced, servers, 1))
	})
	return q
}

// root returns ζ, for a queue in which cells wait. It is 0 if no step goes down.
func (q *Queue) root(ctx context.Context, prec uint) (precise.Ball, error) {
	return q.roots.Get(ctx, prec, func() (precise.Ball, error) {
		switch {
		case q.drift.Sign() < 0:
			return q.infinite.Pole(ctx, prec)
		case q.drift.Sign() == 0:
			return precise.Int(1, prec), nil
		case q.arrivals.Support().Least >= q.servers:
			return precise.Ball{}, nil
		}
		// Near load 1 the equation cancels twice the bits that the drift is short of the servers.
		guard := 2 * max(0, -precise.Rat(q.drift, roughBits).QuoInt(q.servers).Log2())
		return zeros.Positive(ctx, q.arrivals, q.servers, prec+uint(guard)+roughBits)
	})
}

// A Buffer is a queue with one size of buffer. It is safe for concurrent use.
type Buffer struct {
	*Queue
	places int64 // K

	laws     memo.Cache[lawKey, *masses]
	descents memo.Cache[uint, *descent]
}

// WithPlaces returns the queue with room for k cells, from 0 to [MaxPlaces].
func (q *Queue) WithPlaces(k int64) *Buffer { return &Buffer{Queue: q, places: k} }

// waiting returns M.
func (b *Buffer) waiting() int64 { return b.places - b.servers }

// reductionSteps estimates the time of state reduction. It is 0 if no cell ever waits.
func (b *Buffer) reductionSteps(ctx context.Context, withMasses bool, prec uint) (float64, error) {
	work, err := b.solver.Cost(ctx, int(b.places), withMasses, prec)
	return work.Time(), err
}
