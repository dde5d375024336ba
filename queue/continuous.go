package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
)

// A Continuous is a first-come-first-served queue in continuous time, with
// Poisson arrivals and the mean service time as its unit of time. It is M/D/c,
// except that [Continuous.LossRatio] also takes other laws of service.
type Continuous struct {
	// All cells in service at one instant, and no others, have left one unit of
	// time later. So at whole times the contents move as those of a slotted queue.
	slotted *FIFO
	// embedded holds the chains at departures, for laws of service with phases.
	embedded memo.Cache[ServiceLaw, *FIFO]
}

// NewContinuous returns the queue with the given load on each of its servers. It
// accepts any load, since a finite buffer does.
func NewContinuous(load *big.Rat, servers int) (*Continuous, error) {
	if servers < 1 || servers > maxServers {
		return nil, invalid("servers", "%d is out of range: give 1 to the limit of %d", servers, maxServers)
	}
	if err := checkMeanArrivals(load); err != nil {
		return nil, err
	}
	arrivals, err := Poisson(new(big.Rat).Mul(load, big.NewRat(int64(servers), 1)))
	if err != nil {
		return nil, err
	}
	slotted, err := NewFIFO(arrivals, servers, 1)
	if err != nil {
		return nil, err
	}
	return &Continuous{slotted: slotted}, nil
}

// Load returns the rate of arrivals over the number of servers.
func (c *Continuous) Load() *big.Rat { return c.slotted.Load() }

// Pole returns the dominant pole ζ of the contents. With s servers, the tail of
// the wait falls as ζ^(−s·t).
func (c *Continuous) Pole() (Quantity, error) { return c.slotted.Pole() }

// Distribution returns the law of System or Queue at a random instant, which is
// also what an arriving cell finds. For Wait and Delay see [Continuous.Time].
func (c *Continuous) Distribution(of Variable) (*Distribution, error) {
	if of != System && of != Queue {
		return nil, invalid("of", "%q is not a number of cells: give system or queue", of)
	}
	return c.slotted.Distribution(of)
}

// A ServiceLaw is the law of a service time with mean 1.
// The zero value is deterministic.
type ServiceLaw struct{ phases int }

// DeterministicService returns the law of a service that takes exactly 1.
func DeterministicService() ServiceLaw { return ServiceLaw{} }

// ExponentialService returns the exponential law.
func ExponentialService() ServiceLaw { return ServiceLaw{1} }

// ErlangService returns the law of a sum of r equal exponential phases.
func ErlangService(r int) (ServiceLaw, error) {
	if r < 1 || r > maxLawOrder {
		return ServiceLaw{}, invalid("service-law", "an Erlang law cannot have %d phases: give 1 to the limit of %d", r, maxLawOrder)
	}
	return ServiceLaw{r}, nil
}

// LossRatio returns the share of arrivals that find an M/G/1/K queue full, at any
// load. The k places include the cell in service.
//
// The cells that departures leave behind move as a slotted queue with k−1 places,
// fed by the arrivals of one service. If that loses ℓ cells for each departure,
// the share is ℓ/(1+ℓ), which below load 1 is Van Mieghem (67). Approximations
// are those of [Finite.LossRatio], put through the same formula; InfiniteTail is
// the chance of finding k cells or more in an infinite buffer.
func (c *Continuous) LossRatio(k int64, service ServiceLaw) (Quantity, error) {
	if c.slotted.servers != 1 {
		return Quantity{}, invalid("servers", "the loss ratio in continuous time needs 1 server, not %d: use slotted time for more", c.slotted.servers)
	}
	chain, err := c.departures(service)
	if err != nil {
		return Quantity{}, err
	}
	if _, err := chain.WithBuffer(k); err != nil {
		return Quantity{}, err
	}
	if k == 0 {
		return exactly(precise.Exactly(big.NewRat(1, 1))), nil
	}
	behind := &Finite{queue: chain, places: k - 1}
	slotted, err := behind.LossRatio()
	if err != nil {
		return Quantity{}, err
	}
	load := c.Load()
	share := func(ratio precise.Ball) precise.Ball {
		lost := ratio.MulRat(load)
		return lost.Quo(lost.AddInt(1))
	}
	loss := exactly(behind.recognised(mapped(slotted.Real, share)))
	for _, m := range slotted.Methods() {
		loss = loss.withTerms(m, func(terms int) (precise.Real, error) {
			value, err := slotted.By(m, terms)
			if err != nil || m == InfiniteTail {
				return value, err
			}
			return mapped(value, share), nil
		})
	}
	return loss, nil
}

// departures returns the slotted queue whose arrivals are those of one service.
func (c *Continuous) departures(service ServiceLaw) (*FIFO, error) {
	if service.phases == 0 {
		return c.slotted, nil
	}
	return c.embedded.Get(context.Background(), service, func() (*FIFO, error) {
		arrivals, err := NegBinomial(service.phases, c.Load())
		if err != nil {
			return nil, err
		}
		return NewFIFO(arrivals, 1, 1)
	})
}
