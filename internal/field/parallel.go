package field

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// ForEach calls do(0), ..., do(n-1) on all cores, and stops early if ctx ends.
func ForEach(ctx context.Context, n int, do func(i int)) error {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	return ctx.Err()
}
