package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/deeptail/deeptail/precise"
)

// End is above every whole number that is searched.
const End = math.MaxInt64 / 2

// Least is the search for the least n ≥ From with F(n) ≤ Target, for an F that does not increase.
type Least struct {
	F         func(n int64) (precise.Real, error)
	Target    precise.Real
	From      int64
	Guess     int64 // the first n to try, if it is above From
	IsRefusal IsRefusal
}

// A Threshold is the answer N, with F at N and at N − 1. Before is nil if N is From.
type Threshold struct {
	N          int64
	At, Before precise.Real
}

// A RangeError reports that the target is still missed at Last, the greatest n that can be tried.
type RangeError struct {
	Last    int64
	Value   precise.Real // at Last
	Refusal error        // of Last + 1, or nil if that is End
}

func (e *RangeError) Error() string { return fmt.Sprintf("the target is still missed at %d", e.Last) }

// A WorkError reports that the answer is expected where a value takes too much work.
type WorkError struct {
	Estimate float64 // of the answer
	Refusal  error
}

func (e *WorkError) Error() string { return fmt.Sprintf("the answer is near %.2g", e.Estimate) }

// Run returns the answer.
func (l Least) Run(ctx context.Context) (Threshold, error) {
	b := bracket{above: probe{n: l.From - 1}, end: probe{n: End}, from: l.From, start: min(max(l.From, l.Guess), End-1)}
	everMet := false // a refusal can replace an end that meets the target, as work need not grow with n
	for b.above.n+1 < b.end.n {
		n := b.next()
		if b.expectsTooMuchWork() {
			return Threshold{}, &WorkError{b.estimate, b.end.err}
		}
		switch p := l.compare(ctx, n); {
		case p.err == nil:
			b.add(p)
			everMet = everMet || p.meets
		case p.n == l.From || !l.IsRefusal(p.err):
			return Threshold{}, p.err
		case p.value == nil:
			b.end = l.firstRefused(b.above.n, p)
		default:
			b.end = p
		}
	}
	switch {
	case b.end.meets:
		return Threshold{b.end.n, b.end.value, b.above.value}, nil
	case everMet || b.above.value == nil: // the answer lies beyond a refused n, or From itself is refused
		return Threshold{}, b.end.err
	}
	return Threshold{}, &RangeError{b.above.n, b.above.value, b.end.err}
}

// Meets reports whether F(n) ≤ Target.
func (l Least) Meets(ctx context.Context, n int64) (bool, error) {
	p := l.compare(ctx, n)
	return p.meets, p.err
}

// A probe is one proven comparison of F(n) with the target. It has an error and no value if
// F refused n outright, and both if the error arose while the value was computed.
type probe struct {
	n      int64
	value  precise.Real
	meets  bool
	excess float64
	err    error
}

func (l Least) compare(ctx context.Context, n int64) probe {
	value, err := l.F(n)
	if err != nil || value == nil {
		return probe{n: n, err: cmp.Or(err, ErrNil)}
	}
	got, want := enclosure{of: value}, enclosure{of: l.Target}
	order, err := precise.Real(got.compute).Cmp(ctx, want.compute)
	if errors.Is(err, precise.ErrNotCertified) {
		err = fmt.Errorf("the value at %d cannot be told from the target, so the answer may be %d or %d (%w): move the target slightly", n, n, n+1, err)
	}
	excess := got.ball.Quo(want.ball).WithPrec(estimateBits).Log().Float64()
	return probe{n, got.reuse, err == nil && order <= 0, excess, err}
}

// firstRefused bisects between an n that F accepts and one that it refuses outright. It
// computes no value.
func (l Least) firstRefused(accepted int64, refused probe) probe {
	for accepted+1 < refused.n {
		n := accepted + (refused.n-accepted)/2
		if _, err := l.F(n); err != nil && l.IsRefusal(err) {
			refused = probe{n: n, err: err}
		} else {
			accepted = n
		}
	}
	return refused
}

// An enclosure is the latest ball of a number, with the precision at which it was asked for.
type enclosure struct {
	of   precise.Real
	ball precise.Ball
	prec uint
}

func (e *enclosure) compute(ctx context.Context, prec uint) (_ precise.Ball, err error) {
	e.ball, err = e.of(ctx, prec)
	e.prec = prec
	return e.ball, err
}

// reuse is the number itself, but costs nothing up to the precision of the latest ball.
func (e enclosure) reuse(ctx context.Context, prec uint) (precise.Ball, error) {
	if prec <= e.prec {
		return e.ball, nil
	}
	return e.of(ctx, prec)
}
