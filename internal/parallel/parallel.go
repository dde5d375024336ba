// Package parallel spreads the steps of a loop over the processors.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls step(i) for i from 0 to n−1, in any order. It stops early if ctx is
// done, and then returns its error.
func For(ctx context.Context, n int, step func(i int)) error {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1) - 1); i < n && ctx.Err() == nil; i = int(next.Add(1) - 1) {
			step(i)
		}
	}
	var helpers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	return ctx.Err()
}
