package queue

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// A Threshold is the least whole number that meets a target, with the values
// that prove it from both sides.
type Threshold struct {
	N      int64
	At     precise.Real // the value at N, at most the target
	Before precise.Real // the value at N − 1, above the target; nil if N is the first candidate
}

// An UnmetError reports a target that cannot be met, and the best that can.
type UnmetError struct {
	Best  precise.Decimal // the least value there is, or that the limits let one reach
	Where string          // where Best is reached or approached, and why no further
}

func (e *UnmetError) Error() string {
	return fmt.Sprintf("the target cannot be met: the best is %s %s", e.Best, e.Where)
}

// unmet returns an *UnmetError, or the error of evaluating best.
func unmet(ctx context.Context, best precise.Real, where string) error {
	const digits = 10
	d, err := best.Decimal(ctx, digits)
	if err != nil {
		return err
	}
	return &UnmetError{d, where}
}

// LeastBuffer is [Least] for a loss ratio at the given load, from one place up.
// Above load 1 the servers cannot carry a share 1 − 1/load of the cells whatever
// the buffer, and a target below that share gets an [UnmetError] at once.
func LeastBuffer(ctx context.Context, lossRatio func(k int64) (precise.Real, error), load *big.Rat, target precise.Real) (Threshold, error) {
	if one := big.NewRat(1, 1); load.Cmp(one) > 0 {
		floor := precise.Exactly(one.Sub(one, new(big.Rat).Inv(load)))
		order, err := target.Cmp(ctx, floor)
		if err != nil && !errors.Is(err, precise.ErrNotCertified) {
			return Threshold{}, err
		}
		if order < 0 {
			return Threshold{}, unmet(ctx, floor, "(1 − 1/load), which an ever larger buffer approaches: lower the load")
		}
	}
	return Least(ctx, lossRatio, 1, target)
}

// Least returns the least n ≥ from with f(n) ≤ target, for an f that does not
// increase: a quantile if f is a tail, a buffer size if f is a loss ratio. For
// any other f, n is one place where f crosses the target.
//
// If f refuses every n beyond some limit with a [ParameterError] and is still
// above the target there, the error is an [UnmetError].
func Least(ctx context.Context, f func(n int64) (precise.Real, error), from int64, target precise.Real) (Threshold, error) {
	s := thresholdSearch{above: probe{n: from - 1}, end: probe{n: math.MaxInt64 / 2}, from: from}
	for s.above.n+1 < s.end.n {
		p := evaluate(ctx, f, s.next(), target)
		var refusal *ParameterError
		switch {
		case p.err != nil && (p.n == from || !errors.As(p.err, &refusal)):
			return Threshold{}, p.err
		case p.err != nil || p.meets:
			s.end = p
		default:
			s.before, s.above = s.above, p
		}
	}
	if s.end.meets {
		return Threshold{s.end.n, s.end.value, s.above.value}, nil
	}
	if s.above.value == nil {
		return Threshold{}, fmt.Errorf("no candidate from %d up is within the limit of %d", from, s.end.n)
	}
	where := fmt.Sprintf("at %d, the end of the range", s.above.n)
	if s.end.err != nil {
		where += fmt.Sprintf(" (%v)", s.end.err)
	}
	return Threshold{}, unmet(ctx, s.above.value, where)
}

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
	if err != nil {
		return probe{n: n, err: err}
	}
	var got, want precise.Ball
	order, err := watched(value, &got).Cmp(ctx, watched(target, &want))
	if errors.Is(err, precise.ErrNotCertified) {
		err = fmt.Errorf("comparing the value at %d with the target: %w", n, err)
	}
	return probe{n, value, err == nil && order <= 0, got.Log2() - want.Log2(), err}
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
