package queue

import (
	"context"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/internal/memo"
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

// A continuousTraffic is the arrivals and the servers, which a queue passes on to
// those that are made from it.
type continuousTraffic struct {
	rate    *big.Rat
	servers int
	// solve returns the model for a law of service, or says why there is none.
	solve  func(ServiceLaw) (continuousModel, error)
	models memo.Cache[ServiceLaw, continuousModel]
}

// A continuousModel is a queue whose buffer is yet to be chosen.
type continuousModel interface {
	// pole is called below load 1 only.
	pole() (Quantity, error)
	// loss takes 1 place or more.
	loss(places int64) (Quantity, error)
	// withBuffer takes 1 place or more, or below load 1 unlimitedPlaces.
	withBuffer(places int64) (continuousSolver, error)
}

// A continuousSolver gives the laws of a model with a buffer, once the variable is checked.
type continuousSolver interface {
	contents(of Variable) (*Distribution, error)
	time(of Variable) (*TimeDistribution, error)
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

func (t *continuousTraffic) load() *big.Rat {
	return new(big.Rat).Quo(t.rate, big.NewRat(int64(t.servers), 1))
}

// model returns the model for a law of service, if it is solved with such a buffer.
func (t *continuousTraffic) model(service ServiceLaw, places int64) (continuousModel, error) {
	switch {
	case t.servers > 1 && service.phases > 1:
		return nil, invalid("servers", "Erlang service on %d servers is not supported: give 1 server, or exponential or deterministic service", t.servers)
	case t.servers > 1 && service == DeterministicService() && places != unlimitedPlaces:
		return nil, invalid("servers", "a finite buffer with deterministic service on %d servers is not supported in continuous time: give 1 server, exponential service, or slotted time", t.servers)
	}
	return t.models.Get(context.Background(), service, func() (continuousModel, error) { return t.solve(service) })
}

// checkSteady refuses an infinite buffer that would fill without bound.
func (t *continuousTraffic) checkSteady() error {
	if load := t.load(); load.Cmp(big.NewRat(1, 1)) >= 0 {
		return invalid("load", "no steady state at load %s: give a load below 1, or a finite buffer with --buffer", briefRat(load))
	}
	return nil
}

// queue returns a queue that looks for its solver when it is first asked for a quantity.
// So the service and the buffer can be chosen in either order.
func (t *continuousTraffic) queue(service ServiceLaw, places int64) *Continuous {
	return &Continuous{t, service, places, sync.OnceValues(func() (continuousSolver, error) {
		model, err := t.model(service, places)
		if err == nil && places == unlimitedPlaces {
			err = t.checkSteady()
		}
		switch {
		case err != nil:
			return nil, err
		case places == 0:
			return noRoom{}, nil
		}
		return model.withBuffer(places)
	})}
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
