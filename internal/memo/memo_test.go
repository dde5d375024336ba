package memo

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
)

func TestConcurrentCallersShareOneComputation(t *testing.T) {
	var (
		c     Cache[string, int32]
		calls atomic.Int32
		wg    sync.WaitGroup
	)
	for range 20 {
		wg.Go(func() {
			if got, err := c.Get(t.Context(), "key", func() (int32, error) { return calls.Add(1), nil }); got != 1 || err != nil {
				t.Errorf("got %d, %v", got, err)
			}
		})
	}
	wg.Wait()
}

func TestErrorsAreNotKeptAndWaitersCanLeave(t *testing.T) {
	var c Cache[int, int]
	failure := errors.New("failure")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := c.Get(t.Context(), 1, func() (int, error) {
		if _, err := c.Get(cancelled, 1, nil); !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled waiter got %v", err)
		}
		return 0, failure
	})
	if got, _ := c.Get(t.Context(), 1, func() (int, error) { return 7, nil }); !errors.Is(err, failure) || got != 7 {
		t.Errorf("got %v, then %d", err, got)
	}
}
