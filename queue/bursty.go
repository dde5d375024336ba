package queue

import (
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/queue/internal/levels"
)

const (
	maxBurstyBuffer = 1_000_000_000
	maxBurstyPoint  = 1_000_000_000_000
)

// A slottedModel is a slotted queue with any buffer, which may be [levels.Unbounded].
type slottedModel interface {
	pole() (Quantity, error)
	lossRatio(buffer int64) (Quantity, error)
	distribution(of Variable, buffer int64) (*Distribution, error)
}

// A Bursty is a slotted queue with an infinite buffer that a [Source] feeds. Its servers
// take cells in the order of arrival, and spend one slot on each. It is safe for concurrent
// use, and its quantities and buffers share their work.
//
// Every quantity has the approximation Independent, if the queue with independent slots has
// that quantity.
type Bursty struct {
	load        *big.Rat
	model       slottedModel
	independent func() (slottedModel, error)
}

// NewBursty returns the queue with the given source and number of servers. It accepts any
// load, since a finite buffer does. What needs a steady state refuses a queue that has none.
func NewBursty(s *Source, servers int) (*Bursty, error) {
	switch {
	case s == nil || s.mean == nil:
		return nil, invalid("arrivals", "there is no source: make one with OnOff, MMPP, DBMAP or Trace")
	case servers < 1 || servers > maxServers:
		return nil, invalid("servers", "%d is out of range: give 1 to the limit of %d", servers, maxServers)
	}
	q := &Bursty{load: new(big.Rat).Quo(s.mean, big.NewRat(int64(servers), 1))}
	q.independent = sync.OnceValues(func() (slottedModel, error) { return s.independent(servers) })
	if s.markov != nil {
		q.model = newMarkovModel(s.markov, servers)
	} else {
		q.model = &traceModel{cells: s.trace, servers: int64(servers), load: q.load}
	}
	return q, nil
}

// Load returns the mean arrivals in a slot, over the number of servers.
func (q *Bursty) Load() *big.Rat { return new(big.Rat).Set(q.load) }

// Pole returns the dominant pole of the generating function of the contents: the z above 1
// at which the spectral radius of Σ D_k·z^k is z^c. A queue whose contents are bounded has
// none, and so a trace has none. It has the approximation Float64.
func (q *Bursty) Pole() (Quantity, error) {
	return q.compared(slottedModel.pole)
}

// Distribution returns the steady-state law of a variable. The load must be below 1, or
// exactly 1 if the contents are bounded. Where there is a pole, masses and tails have the
// approximation Pole.
func (q *Bursty) Distribution(of Variable) (*Distribution, error) {
	return q.distribution(of, levels.Unbounded)
}

// A FiniteBursty is a [Bursty] queue with room for K cells, those in service included.
// Its contents move as those of a [Finite] do, and it has a steady state at any load.
type FiniteBursty struct {
	queue  *Bursty
	places int64
}

// WithBuffer returns the queue with a buffer of 0 to 10^9 places.
func (q *Bursty) WithBuffer(k int64) (*FiniteBursty, error) {
	switch {
	case k < 0:
		return nil, invalid("buffer", "%d is negative: give 0 or more", k)
	case k > maxBurstyBuffer:
		return nil, invalid("buffer", "%d is past the limit of %d: give a smaller buffer", k, maxBurstyBuffer)
	}
	return &FiniteBursty{q, k}, nil
}

// LossRatio returns the share of arriving cells that find the buffer full.
//
// Its approximations are InfiniteTail where an infinite buffer has a steady state, Pole
// where that has a pole, and Float64 for a chain of up to 2,500 states.
func (f *FiniteBursty) LossRatio() (Quantity, error) {
	return f.queue.compared(func(m slottedModel) (Quantity, error) { return m.lossRatio(f.places) })
}

// Distribution returns the law of a variable. Delay and wait are those of the cells that
// are accepted. A chain of up to 2,500 states has the approximation Float64.
func (f *FiniteBursty) Distribution(of Variable) (*Distribution, error) {
	if f.places == 0 && (of == Delay || of == Wait) {
		return nil, invalid("buffer", "0 places accept no cell, so there is no %s: give 1 or more", of)
	}
	return f.queue.distribution(of, f.places)
}

// errNoSteadyState refuses an infinite buffer that fills without bound.
func errNoSteadyState(load *big.Rat) error {
	return invalid("load", "no steady state at load %s: give a load below 1, or a finite buffer with --buffer", briefRat(load))
}
