package queue

import (
	"context"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
	"github.com/deeptail/deeptail/queue/internal/finite"
)

const (
	maxServers = 2000
	maxService = 1000 // slots
)

// A FIFO is a slotted queue with an infinite buffer, whose servers take cells in
// the order of arrival and spend a fixed number of slots on each. It is
// safe for concurrent use, and its quantities share their work.
type FIFO struct {
	arrivals         Arrivals
	servers, service int
	core             *fifo.Queue // nil if there is no steady state
	buffers          func() *finite.Queue
	pole             func() Quantity // for a core in which cells wait
}

// NewFIFO returns the queue with the given arrivals, number of servers and slots
// a service. It accepts any load, since a finite buffer does. What needs a steady
// state refuses a load of 1 or more.
func NewFIFO(a Arrivals, servers, service int) (*FIFO, error) {
	switch {
	case a.law == nil:
		return nil, invalid("arrivals", "there is no law: make one with Poisson, Geometric, Binomial, NegBinomial or Listed")
	case servers < 1 || servers > maxServers:
		return nil, invalid("servers", "%d is out of range: give 1 to the limit of %d", servers, maxServers)
	case service < 1 || service > maxService:
		return nil, invalid("service", "%d is out of range: give 1 to the limit of %d slots", service, maxService)
	}
	q := &FIFO{arrivals: a, servers: servers, service: service}
	if q.Load().Cmp(big.NewRat(1, 1)) < 0 {
		q.core = fifo.New(a.law, servers, service)
	}
	q.buffers = sync.OnceValue(func() *finite.Queue { return finite.New(a.law, servers, q.core) })
	q.pole = sync.OnceValue(func() Quantity { return q.approximatePole(exactly(q.core.Pole)) })
	return q, nil
}

// Load returns the mean arrivals in one service time, over the number of servers.
func (q *FIFO) Load() *big.Rat {
	load := big.NewRat(int64(q.service), int64(q.servers))
	return load.Mul(load, q.arrivals.Mean())
}

// checkSteady refuses a queue that grows without bound.
func (q *FIFO) checkSteady() error {
	if q.core == nil {
		return invalid("load", "no steady state at load %s: give a load below 1, or a finite buffer with --buffer", briefRat(q.Load()))
	}
	return nil
}

// Pole returns the dominant pole ζ of the generating function of the contents:
// the real zero of z^c − A(z)^s above 1, where A generates the arrivals in a slot.
// It is a simple pole. A queue in which no cell ever waits has none.
//
// Its approximations are Float64, Lagrange (5 terms by default) for one server or
// Poisson arrivals, and Heavy and Euler (11 terms by default) for Poisson arrivals.
func (q *FIFO) Pole() (Quantity, error) {
	if err := q.checkSteady(); err != nil {
		return Quantity{}, err
	}
	if !q.core.Queues() {
		return Quantity{}, invalid("arrivals", "the servers clear the most cells that can arrive, so none waits and there is no pole: use larger batches or fewer servers")
	}
	return q.pole(), nil
}

// A Root is a complex zero. A part that is 0 by symmetry is exactly 0.
type Root struct {
	Real, Imag, Modulus precise.Real
	Multiplicity        int
}

// Roots returns the distinct zeros of z^c − A(z)^s in the closed unit disc. They are
// proven to be all: their multiplicities sum to c. The first is 1, the others
// follow counterclockwise, and the origin comes last if it is one of them.
func (q *FIFO) Roots(ctx context.Context) ([]Root, error) {
	if err := q.checkSteady(); err != nil {
		return nil, err
	}
	found, err := q.core.Roots(ctx)
	if err != nil {
		return nil, refused(err, "servers")
	}
	roots := make([]Root, len(found))
	for i, r := range found {
		roots[i] = Root{limited(r.Real, "servers"), limited(r.Imag, "servers"), limited(r.Modulus, "servers"), r.Multiplicity}
	}
	return roots, nil
}
