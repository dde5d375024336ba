package sweep

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"testing"
)

func TestEveryTaskIsDoneOnce(t *testing.T) {
	for _, n := range []int{0, 1, 2, 3, 1000} {
		counts := make([]atomic.Int32, n)
		err := inParallel(t.Context(), n, func(context.Context) func(int) error {
			return func(task int) error { counts[task].Add(1); return nil }
		})
		for task := range counts {
			if count := counts[task].Load(); count != 1 || err != nil {
				t.Fatalf("task %d of %d was done %d times, with the error %v", task, n, count, err)
			}
		}
	}
}

// The first task ends only when the others are done, which takes a second worker
// that takes over the rest of the first one's stretch.
func TestIdleWorkerTakesOver(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const n = 100
	done, finished := make(chan int, n), errors.New("finished")
	err := inParallel(t.Context(), n, func(context.Context) func(int) error {
		return func(task int) error {
			if task > 0 {
				done <- task
				return nil
			}
			for range n - 1 {
				<-done
			}
			return finished
		}
	})
	if !errors.Is(err, finished) {
		t.Errorf("the error is %v, and not that of the task", err)
	}
}
