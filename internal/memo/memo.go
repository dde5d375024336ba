// Package memo shares the result of a computation between goroutines.
package memo

import (
	"context"
	"sync"
)

// A Cache holds one value for each key. The zero value is ready for use.
type Cache[K comparable, V any] struct {
	mu      sync.Mutex
	entries map[K]*entry[V]
}

type entry[V any] struct {
	done  chan struct{}
	value V
	ok    bool
}

// Get returns the value for key, and calls compute if there is none yet. Callers
// that ask meanwhile wait for that call. An error is not kept: it may come from
// one caller's cancelled context, so the next caller computes afresh.
func (c *Cache[K, V]) Get(ctx context.Context, key K, compute func() (V, error)) (V, error) {
	for {
		e, claimed := c.claim(key)
		if claimed {
			return c.fill(key, e, compute)
		}
		select {
		case <-e.done:
			if e.ok {
				return e.value, nil
			}
		case <-ctx.Done():
			var none V
			return none, ctx.Err()
		}
	}
}

// claim returns the entry for key, and whether the caller must fill it.
func (c *Cache[K, V]) claim(key K) (e *entry[V], claimed bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e, ok := c.entries[key]; ok {
		return e, false
	}
	if c.entries == nil {
		c.entries = make(map[K]*entry[V])
	}
	e = &entry[V]{done: make(chan struct{})}
	c.entries[key] = e
	return e, true
}

func (c *Cache[K, V]) fill(key K, e *entry[V], compute func() (V, error)) (V, error) {
	defer func() {
		if !e.ok {
			c.mu.Lock()
			delete(c.entries, key)
			c.mu.Unlock()
		}
		close(e.done)
	}()
	value, err := compute()
	e.value, e.ok = value, err == nil
	return value, err
}
