package barrier

import "context"

// slowPrec is the precision from which one step of a wide chain can take a second.
const slowPrec = 2048

// promptly runs work that looks at ctx between the steps of a chain. Where those are
// slow, it returns none as soon as ctx ends, and the last step finishes in the background.
func promptly[T any](ctx context.Context, prec uint, none T, work func() (T, error)) (T, error) {
	if prec < slowPrec {
		return work()
	}
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
