package sweep

import (
	"context"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
)

// inParallel does the tasks 0 to n−1 on all cores, and stops at the first error.
// Each goroutine calls newWorker once, and hands its tasks to the result.
//
// Neighbouring tasks tend to share a model, which one worker computes while any
// other that needs it waits. So each worker walks a stretch of its own, and when
// that runs out takes over the far half of the longest stretch left.
func inParallel(ctx context.Context, n int, newWorker func(context.Context) func(task int) error) error {
	workers := min(n, runtime.GOMAXPROCS(0))
	d := dealer{stretches: make([]stretch, workers)}
	for w := range workers {
		d.stretches[w] = stretch{w * n / workers, (w + 1) * n / workers}
	}
	group, ctx := errgroup.WithContext(ctx)
	for w := range workers {
		group.Go(func() error {
			do := newWorker(ctx)
			for task, ok := d.next(w); ok; task, ok = d.next(w) {
				if err := do(task); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// A stretch is the tasks from first up to, but not including, end.
type stretch struct{ first, end int }

func (s stretch) length() int { return s.end - s.first }

type dealer struct {
	mu        sync.Mutex
	stretches []stretch // by worker
}

func (d *dealer) next(worker int) (task int, ok bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	own := &d.stretches[worker]
	if own.length() == 0 {
		longest := own
		for i := range d.stretches {
			if d.stretches[i].length() > longest.length() {
				longest = &d.stretches[i]
			}
		}
		if longest == own {
			return 0, false
		}
		middle := longest.first + longest.length()/2
		*own, longest.end = stretch{middle, longest.end}, middle
	}
	own.first++
	return own.first - 1, true
}
