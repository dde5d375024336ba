package queue

import (
	"math/big"

	"github.com/deeptail/deeptail/queue/internal/mmc"
)

const (
	maxExponentialServers = 1_000_000
	maxContinuousBuffer   = 1_000_000_000
	// unlimitedPlaces is the size of an infinite buffer.
	unlimitedPlaces = mmc.Unlimited
)

// A Continuous is a first-come-first-served queue in continuous time, with the mean
// service time as its unit of time. It starts with deterministic service and an infinite
// buffer, which [Continuous.WithService] and [Continuous.WithBuffer] change. These
// models are solved:
//
//	arrivals  service        servers       buffer    quantities
//	Poisson   exponential    to 1,000,000  either    all
//	Poisson   Erlang         1             either    all
//	Poisson   deterministic  to 2,000      infinite  all
//	Poisson   deterministic  1             finite    loss, contents, mean wait and delay
//	MAP       exponential    to 100        either    all
//	MAP       deterministic  to 100        infinite  pole, contents, mean wait and delay
//	MAP       the other two  1             finite    loss
//
// Asking for anything else gives a [*ParameterError] that names the nearest of them.
// A Continuous is safe for concurrent use, and those made from one another share their work.
type Continuous struct {
	traffic *continuousTraffic
	service ServiceLaw
	places  int64
	solver  func() (continuousSolver, error)
}

// NewContinuous returns the M/D/c queue with the given load on each of its servers. It
// accepts any load, since a finite buffer does.
func NewContinuous(load *big.Rat, servers int) (*Continuous, error) {
	if servers < 1 || servers > maxExponentialServers {
		return nil, invalid("servers", "%d is out of range: give 1 to the limit of %d", servers, maxExponentialServers)
	}
	if err := checkMeanArrivals(load); err != nil {
		return nil, err
	}
	t := &continuousTraffic{rate: new(big.Rat).Mul(load, big.NewRat(int64(servers), 1)), servers: servers}
	if err := checkMeanArrivals(t.rate); err != nil {
		return nil, err
	}
	t.solve = func(service ServiceLaw) (continuousModel, error) {
		if service == ExponentialService() {
			return newExponentialModel(t), nil
		}
		return newDepartureModel(t, service)
	}
	return t.queue(DeterministicService(), unlimitedPlaces), nil
}

// WithService returns the queue with another law of service, and the same buffer.
func (c *Continuous) WithService(service ServiceLaw) (*Continuous, error) {
	if _, err := c.traffic.model(service, unlimitedPlaces); err != nil {
		return nil, err
	}
	return c.traffic.queue(service, c.places), nil
}

// WithBuffer returns the queue with room for k ≥ 0 cells, those in service included.
// It has a steady state at any load. With as many places as servers, no cell waits.
func (c *Continuous) WithBuffer(k int64) (*Continuous, error) {
	switch {
	case k < 0:
		return nil, invalid("buffer", "%d is negative: give 0 or more", k)
	case k > maxContinuousBuffer:
		return nil, invalid("buffer", "%d is past the limit of %d: give a smaller buffer", k, maxContinuousBuffer)
	}
	return c.traffic.queue(c.service, k), nil
}

// Load returns the rate of arrivals over the number of servers.
func (c *Continuous) Load() *big.Rat { return c.traffic.load() }

// Pole returns the dominant pole ζ of the contents with an infinite buffer, whose tail
// falls as ζ^−n. With s deterministic servers, the tail of the wait falls as ζ^(−s·t).
func (c *Continuous) Pole() (Quantity, error) {
	model, err := c.traffic.model(c.service, unlimitedPlaces)
	if err == nil {
		err = c.traffic.checkSteady()
	}
	if err != nil {
		return Quantity{}, err
	}
	return model.pole()
}

// Distribution returns the law of System or Queue at a random instant, which is also
// what a Poisson arrival finds. For Wait and Delay see [Continuous.Time].
func (c *Continuous) Distribution(of Variable) (*Distribution, error) {
	if of != System && of != Queue {
		return nil, invalid("of", "%q is not a number of cells: give system or queue", of)
	}
	solver, err := c.solver()
	if err != nil {
		return nil, err
	}
	return solver.contents(of)
}

// Time returns the law of the Wait or the Delay of an accepted cell, in units of one
// mean service. With Poisson arrivals, exponential service and an infinite buffer, the
// tail of the wait at 0 is Erlang's C formula.
func (c *Continuous) Time(of Variable) (*TimeDistribution, error) {
	if of != Wait && of != Delay {
		return nil, invalid("of", "%q is not a time: give wait or delay", of)
	}
	solver, err := c.solver()
	if err != nil {
		return nil, err
	}
	return solver.time(of)
}

// Loss returns the share of arrivals that find the buffer full. With Poisson arrivals,
// exponential service and as many places as servers, it is Erlang's B formula.
//
// Below load 1 it has the approximation InfiniteTail where that tail is solved: the
// chance of finding as many cells as there are places, or more, in an infinite buffer.
// Poisson arrivals on one server also have the approximations of [Finite.LossRatio].
func (c *Continuous) Loss() (Quantity, error) {
	if c.places == unlimitedPlaces {
		return Quantity{}, invalid("buffer", "an infinite buffer loses no cell: give a finite one")
	}
	model, err := c.traffic.model(c.service, c.places)
	switch {
	case err != nil:
		return Quantity{}, err
	case c.places == 0:
		return exactly(wholeNumber(1)), nil
	}
	return model.loss(c.places)
}

// LossRatio returns the [Continuous.Loss] of the queue with k places and the given service.
func (c *Continuous) LossRatio(k int64, service ServiceLaw) (Quantity, error) {
	finite, err := c.traffic.queue(service, c.places).WithBuffer(k)
	if err != nil {
		return Quantity{}, err
	}
	return finite.Loss()
}
