package queue

import (
	"context"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/internal/memo"
)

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
