package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/deeptail/deeptail/precise"
)

// A probe is one proven comparison of f(n) with the target.
type probe struct {
	n      int64
	value  precise.Real
	meets  bool
	excess float64 // about log₂(f(n)/target)
	err    error
}

func evaluate(ctx context.Context, f func(n int64) (precise.Real, error), n int64, target precise.Real) probe {
	value, err := f(n)
	if err != nil || value == nil {
		return probe{n: n, err: cmp.Or(err, errNoSearch)}
	}
	var got, want precise.Ball
	order, err := watched(value, &got).Cmp(ctx, watched(target, &want))
	if errors.Is(err, precise.ErrNotCertified) {
		err = fmt.Errorf("the value at %d cannot be told from the target, so the answer may be %d or %d (%w): move the target slightly", n, n, n+1, err)
	}
	return probe{n, value, err == nil && order <= 0, got.Log2() - want.Log2(), err}
}

// firstRefused bisects between an n that f accepts and one that it refuses. It
// evaluates nothing.
func firstRefused(f func(n int64) (precise.Real, error), accepted int64, refused probe) probe {
	for accepted+1 < refused.n {
		n := accepted + (refused.n-accepted)/2
		if _, err := f(n); errors.As(err, new(*ParameterError)) {
			refused = probe{n: n, err: err}
		} else {
			accepted = n
		}
	}
	return refused
}

// watched returns x, and leaves its latest enclosure in last.
func watched(x precise.Real, last *precise.Ball) precise.Real {
	return func(ctx context.Context, prec uint) (_ precise.Ball, err error) {
		*last, err = x(ctx, prec)
		return *last, err
	}
}

// A thresholdSearch knows that the answer lies in (above.n, end.n]. Far tails are
// nearly geometric, so a line through two logarithms lands close to it, and the
// number of probes hardly depends on the target. Guesses only steer.
type thresholdSearch struct {
	before, above probe // the last two probes above the target
	end           probe // the least n that meets the target or is refused
	from          int64
	probes        int
}

// linearProbes is how many probes follow the line alone. After that every other
// one bisects, which bounds the work for any f.
const linearProbes = 12

func (s *thresholdSearch) next() int64 {
	s.probes++
	lo, hi := s.above.n, s.end.n
	if s.before.value == nil && !s.end.meets {
		return lo + 1
	}
	cautious, a, b := lo+(hi-lo)/2, s.above, s.end
	if !s.end.meets {
		// The first values say little about the slope further out, and a probe far
		// past the answer can be costly: gallop until a slope has been seen to hold.
		cautious, a, b = min(cautious, lo+(lo-s.from)), s.before, s.above
	}
	guess := float64(a.n) + float64(b.n-a.n)*a.excess/(a.excess-b.excess)
	if s.end.err != nil && s.end.value == nil && guess > float64(hi) {
		guess = float64(hi) // the last n of the range may settle that the target is out of reach
	}
	switch {
	case math.IsNaN(guess) || guess < float64(lo) || guess > float64(hi) || s.probes > linearProbes && s.probes%2 == 0:
		guess = float64(cautious)
	case !s.end.meets:
		guess = min(guess, float64(lo)+reach(s.before, s.above))
	}
	return max(lo+1, min(hi-1, int64(math.Ceil(guess))))
}

// reach returns how far to trust the line through a and b: a few times their
// distance while f has hardly fallen between them, much more once it has.
func reach(a, b probe) float64 {
	fall := a.excess - b.excess
	return float64(b.n-a.n) * (4 + fall*fall*fall)
}
