package quantity

import (
	"maps"
	"math/big"
	"sync"
	"weak"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/queue"
)

// An instance holds a model of the libraries, with the work cached in it. Only
// the fields for its kind of model are set.
type instance struct {
	fifo       *queue.FIFO
	finite     *queue.Finite
	continuous *queue.Continuous
	links      *queue.Shared
	priority   *queue.Priority

	unbounded     *instance // the same model without its buffer
	distributions memo.Cache[variable, *queue.Distribution]
	times         memo.Cache[queue.Variable, *queue.TimeDistribution]
	roots         memo.Cache[struct{}, []queue.Root] // each as often as it counts
	sequences     memo.Cache[int, sequence]          // by the order that they reach
	masses, tails []*big.Rat                         // of a measured delay
}

// A shelf finds instances that are still in use, and keeps none alive itself:
// a sweep over many loads holds as many models as it has workers.
type shelf struct {
	mu    sync.Mutex
	items map[param.Point]weak.Pointer[instance]
	tidy  int // the size at which the dead are next cleared out
}

// get returns the instance for key, and builds it if none is alive.
func (s *shelf) get(key param.Point, build func() (*instance, error)) (*instance, error) {
	if found := s.exchange(key, nil); found != nil {
		return found, nil
	}
	built, err := build()
	if err != nil {
		return nil, err
	}
	return s.exchange(key, built), nil
}

// exchange returns the live instance for key. If there is none, offer becomes it.
func (s *shelf) exchange(key param.Point, offer *instance) *instance {
	s.mu.Lock()
	defer s.mu.Unlock()
	if found := s.items[key].Value(); found != nil || offer == nil {
		return found
	}
	if s.items == nil {
		s.items = map[param.Point]weak.Pointer[instance]{}
	}
	if len(s.items) >= s.tidy {
		maps.DeleteFunc(s.items, func(_ param.Point, w weak.Pointer[instance]) bool { return w.Value() == nil })
		s.tidy = 2*len(s.items) + 64
	}
	s.items[key] = weak.Make(offer)
	return offer
}
