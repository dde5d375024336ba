package fifo

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
)

// Costs count the terms of dot products at a few hundred bits, each about 60 ns.
const (
	maxCost       = 5e10 // about an hour
	trivialCost   = 2e4  // too little to look for a cheaper route
	planCost      = 5e4  // of planning a route for one point
	sharingFactor = 4    // how much dearer a route may be if a sweep shares its work
	complexCost   = 25   // of one product of discs

	// maxTableBits bounds a table's length times the bits of an entry.
	maxTableBits = 1 << 30
	// ballBits is the storage of a ball apart from its digits.
	ballBits = 1024
)

// A LimitError refuses a computation whose estimated cost is too high.
type LimitError struct {
	Parameter string // the one that the cost grows with
	Reason    string
}

func (e *LimitError) Error() string { return e.Parameter + ": " + e.Reason }

// weight is the cost of a product at prec bits, by Karatsuba's method.
func weight(prec uint) float64 { return 0.8 + math.Pow(float64(prec)/500, 1.6) }

func affordable(parameter string, cost float64, prec uint) error {
	if cost <= maxCost {
		return nil
	}
	return &LimitError{parameter, fmt.Sprintf(
		"at %d bits one value of this model is past the limit of about an hour's work or 2 GB: lower this size or the digits", prec)}
}

// storable returns cost, or +Inf if tables of that length would not fit.
func storable(cost, length float64, prec uint) float64 {
	if length*float64(prec+ballBits) > maxTableBits {
		return math.Inf(1)
	}
	return cost
}

// pgfCost is the cost of l's generating function at one complex point, and of a power of that point.
func pgfCost(l law.Law, prec uint) float64 {
	return (l.Products(prec) + 15) * complexCost * weight(prec)
}

// recent is a cache that forgets everything when it has grown too large.
type recent[K comparable, V any] struct {
	mu    sync.Mutex
	cache *memo.Cache[K, V]
	bits  float64
}

// get is [memo.Cache.Get] for a compute that also returns the bits that its value holds.
func (r *recent[K, V]) get(ctx context.Context, key K, compute func() (V, float64, error)) (V, error) {
	r.mu.Lock()
	if r.cache == nil || r.bits > 2*maxTableBits {
		r.cache, r.bits = new(memo.Cache[K, V]), 0
	}
	cache := r.cache
	r.mu.Unlock()
	return cache.Get(ctx, key, func() (V, error) {
		value, bits, err := compute()
		r.mu.Lock()
		defer r.mu.Unlock()
		r.bits += bits
		return value, err
	})
}
