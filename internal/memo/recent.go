package memo

import (
	"context"
	"sync"
)

// recentBytes is the memory that a [Recent] may fill.
const recentBytes = 300e6

// A Recent is a [Cache] that forgets everything when it has grown too large.
type Recent[K comparable, V any] struct {
	mu    sync.Mutex
	cache *Cache[K, V]
	bytes float64
}

// Get is [Cache.Get] for a compute that also returns the bytes that its value holds.
func (r *Recent[K, V]) Get(ctx context.Context, key K, compute func() (value V, bytes float64, err error)) (V, error) {
	r.mu.Lock()
	if r.cache == nil || r.bytes > recentBytes {
		r.cache, r.bytes = new(Cache[K, V]), 0
	}
	cache := r.cache
	r.mu.Unlock()
	return cache.Get(ctx, key, func() (V, error) {
		value, bytes, err := compute()
		r.mu.Lock()
		defer r.mu.Unlock()
		r.bytes += bytes
		return value, err
	})
}
