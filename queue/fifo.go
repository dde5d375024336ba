package queue

import (
	"math/big"
)

const (
	maxServers = 2000
	maxService = 1000 // slots
)

// A FIFO is a slotted queue with an infinite buffer, whose servers take cells in
// the order of arrival and spend a fixed number of slots on each.
type FIFO struct {
	arrivals         Arrivals
	servers, service int
	finite           finiteCache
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
	return &FIFO{arrivals: a, servers: servers, service: service}, nil
}

// Load returns the mean arrivals in one service time, over the number of servers.
func (q *FIFO) Load() *big.Rat {
	load := big.NewRat(int64(q.service), int64(q.servers))
	return load.Mul(load, q.arrivals.Mean())
}
