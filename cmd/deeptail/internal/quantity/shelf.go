package quantity

import (
	"maps"
	"runtime"
	"sync"
	"weak"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
)

// A shelf lets points share work. It finds the items that some answer still uses,
// and keeps none alive itself: a sweep over many loads holds as many models as it
// has workers.
type shelf[T any] struct {
	mu    sync.Mutex
	items map[param.Point]weak.Pointer[T]
	tidy  int // the size at which the dead entries are next cleared out
}

// get returns the item for key, and builds it if none is alive.
func (s *shelf[T]) get(key param.Point, build func() (*T, error)) (*T, error) {
	if found := s.exchange(key, nil); found != nil {
		return found, nil
	}
	built, err := build()
	if err != nil {
		return nil, err
	}
	return s.exchange(key, built), nil
}

// exchange returns the live item for key. If there is none, offer becomes it.
func (s *shelf[T]) exchange(key param.Point, offer *T) *T {
	s.mu.Lock()
	defer s.mu.Unlock()
	if found := s.items[key].Value(); found != nil || offer == nil {
		return found
	}
	if s.items == nil {
		s.items = map[param.Point]weak.Pointer[T]{}
	}
	if len(s.items) >= s.tidy {
		maps.DeleteFunc(s.items, func(_ param.Point, w weak.Pointer[T]) bool { return w.Value() == nil })
		s.tidy = 2*len(s.items) + 64
	}
	s.items[key] = weak.Make(offer)
	return offer
}

// keep has an item of a shelf live as long as the answer that p is planning.
func keep[T any](p *planner, item *T) { p.kept = func() { runtime.KeepAlive(item) } }
