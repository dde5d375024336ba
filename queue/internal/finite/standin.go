package finite

import (
	"context"
	"errors"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/fifo"
)

// spareBits is how many of a precision's guard bits the error of a stand-in may use up.
const spareBits = 16

// negligible reports whether an error leaves a value nearly prec bits.
func negligible(bound, value precise.Ball, prec uint) bool {
	return bound.IsZero() || bound.IsFinite() && bound.Upper().Log2() < value.Log2()-float64(prec)+spareBits
}

// errorOf bounds the error of a statistic, if each tail of a variable that is at most K is
// off by at most δ ≤ 1. The mean is a sum of K tails, and E[v²] weights them by 2n + 1. The
// two means sum to at most 3·(K + 1), which bounds the difference of their squares.
func (b *Buffer) errorOf(s Statistic, delta precise.Ball) precise.Ball {
	if !delta.Less(precise.Int(1, roughBits)) {
		return precise.Unknown()
	}
	switch s {
	case Mass:
		return delta.Ldexp(1)
	case Mean:
		return delta.MulInt(b.places + 1)
	case Variance:
		return delta.MulInt(b.places + 1).MulInt(4 * (b.places + 1))
	}
	return delta
}

// infiniteError bounds the difference between a statistic and that of the infinite buffer.
//
// Let θ = ζ^−(M+1), which by Lundberg's inequality bounds P[q > M] in the infinite buffer.
// By Siegmund's duality, P[q ≥ x] is the chance that a free walk reaches x before it falls
// below x − M. The infinite buffer adds the paths that fall first and then rise by more
// than M. So tails of the queue and of the contents differ by at most θ, and at most c·θ cells
// are lost in a slot. A tail of the wait is a sum of c such tails, divided by the accepted cells.
// The smaller sum lowers it by at most t = c·θ/E[a]. Dividing by the accepted cells, and not by
// E[a], adds the resulting tail times the loss ratio. That is at most t too, as a tail is at most 1.
//
// At i places beyond the buffer, a tail of the infinite one is at most t·ζ^−i. The factor
// 1/(1 − 1/ζ)² covers the share of these tails in a moment.
func (b *Buffer) infiniteError(s Statistic, root precise.Ball) precise.Ball {
	delta := root.Inv().PowInt(b.waiting() + 1).MulInt(b.servers).Quo(precise.Rat(b.arrivals.Mean(), roughBits))
	if s == Mean || s == Variance {
		delta = delta.Mul(root.Quo(root.AddInt(-1)).Sqr())
	}
	return b.errorOf(s, delta)
}

// answerByInfinite answers from the infinite buffer, and reports whether that gives the digits.
func (b *Buffer) answerByInfinite(ctx context.Context, ask Question, prec uint) (answer precise.Ball, ok bool, err error) {
	if b.servers == 1 && !ask.isMoment() {
		answer, err = b.conditioned(ctx, ask, prec)
		return unlessRefused(answer, true, err)
	}
	root, err := b.root(ctx, roughBits)
	if err != nil {
		return answer, false, err
	}
	// A mass or a tail is hardly above ζ^−x at x waiting cells, which spares a vain attempt.
	bound, most := b.infiniteError(ask.Statistic, root), precise.Int(b.places, roughBits).Sqr()
	if !ask.isMoment() {
		most = root.PowInt(-max(b.cells(ask), 0))
	}
	if !negligible(bound, most, prec) {
		return answer, false, nil
	}
	answer, err = b.nearInfinite(ctx, root, ask, prec)
	return unlessRefused(answer, negligible(bound, answer, prec), err)
}

// unlessRefused passes a route's result on, but leaves the question to later routes if the route was too dear.
func unlessRefused(answer precise.Ball, ok bool, err error) (precise.Ball, bool, error) {
	if _, refused := errors.AsType[*cost.Error](err); refused {
		return answer, false, nil
	}
	return answer, ok, err
}

// nearInfinite encloses a statistic by that of the infinite buffer.
func (b *Buffer) nearInfinite(ctx context.Context, root precise.Ball, ask Question, prec uint) (precise.Ball, error) {
	answer, err := b.ofInfinite(ctx, ask, prec)
	return answer.Widen(b.infiniteError(ask.Statistic, root)), err
}

func (b *Buffer) ofInfinite(ctx context.Context, ask Question, prec uint) (precise.Ball, error) {
	switch ask.Statistic {
	case Mass:
		return b.infinite.Mass(ctx, ask.Of, ask.At, prec)
	case Tail:
		return b.infinite.Tail(ctx, ask.Of, ask.At, prec)
	case Mean:
		return b.infinite.Mean(ctx, ask.Of, prec)
	}
	return b.infinite.Variance(ctx, ask.Of, prec)
}

// conditioned returns a mass or a tail for one server, with no error.
//
// The contents fall by one cell at a time. So a queue with an infinite buffer, watched only
// while it holds at most K cells, moves as the finite one does. Every variable therefore has
// the law that it has there, given that it is at most its greatest value here.
func (b *Buffer) conditioned(ctx context.Context, ask Question, prec uint) (precise.Ball, error) {
	beyond, err := b.infinite.Tail(ctx, ask.Of, b.last(ask.Of), prec)
	if err != nil {
		return beyond, err
	}
	answer, err := b.ofInfinite(ctx, ask, prec)
	if ask.Statistic == Tail {
		answer = answer.Sub(beyond)
	}
	return answer.Quo(beyond.Neg().AddInt(1)), err
}

// shiftError bounds the difference between a statistic of an overloaded queue and that of a
// buffer with m waiting places, when both are counted from the top.
//
// The free places M − q form a walk that drifts to 0, so Lundberg's inequality and the argument
// of [Buffer.infiniteError] apply to them. Tails of the queue and of the contents differ by
// at most ζ^(m+1). A tail of the wait is a sum of c such tails, divided by the accepted cells.
// The servers of the small buffer are idle for at most a share ζ^m of the time, which raises
// that tail by at most ζ^m more.
func (b *Buffer) shiftError(s Statistic, root precise.Ball, m int64) precise.Ball {
	return b.errorOf(s, root.PowInt(m+1).Add(root.PowInt(m)))
}

// answerByShift answers for an overloaded queue from a small buffer, and reports whether that
// gives the digits. It takes the time of state reduction, which it must beat.
func (b *Buffer) answerByShift(ctx context.Context, ask Question, steps float64, prec uint) (answer precise.Ball, ok bool, err error) {
	root, err := b.root(ctx, roughBits)
	if err != nil {
		return answer, false, err
	}
	sizes, err := b.smallSizes(ctx, steps, prec)
	// A larger buffer is tried only if the answer so far, taken at its greatest, would bear the error.
	most := precise.Int(b.places, roughBits).Sqr()
	if ask.Statistic == Mass { // by Lundberg's inequality for the free places
		most = root.PowInt(max(0, b.waiting()-b.cells(ask)-2*b.servers))
	}
	for _, size := range sizes {
		size += (b.waiting() - size) % b.servers // so that the waits differ by whole slots
		bound := b.shiftError(ask.Statistic, root, size)
		if !negligible(bound, most, prec) {
			continue
		}
		if answer, err = b.shifted(ctx, size, root, ask, prec); err != nil || negligible(bound, answer, prec) {
			return answer, true, err
		}
		most = answer.Abs().Upper()
	}
	return answer, false, err
}

// cells returns about how many cells wait where a mass or a tail is asked.
func (b *Buffer) cells(ask Question) int64 {
	switch ask.Of {
	case fifo.Present:
		return ask.At - b.servers
	case fifo.Wait:
		return (ask.At - 1) * b.servers
	}
	return ask.At
}

// shifted encloses a statistic by that of the buffer with m waiting places, moved up to end where this one does.
func (b *Buffer) shifted(ctx context.Context, m int64, root precise.Ball, ask Question, prec uint) (precise.Ball, error) {
	small, err := b.standIns.Get(ctx, sizeKey{m, prec}, func() (*Buffer, float64, error) {
		return b.WithPlaces(m + b.servers), cost.Balls(4*float64(m), prec).Bytes, nil
	})
	if err != nil {
		return precise.Unknown(), err
	}
	shift := b.last(ask.Of) - small.last(ask.Of)
	var answer precise.Ball
	if ask.At -= shift; ask.At >= 0 || ask.isMoment() {
		answer, err = small.answerFrom(ctx, nil, ask, prec)
	} else if ask.Statistic == Tail {
		answer = precise.Int(1, prec)
	}
	if ask.Statistic == Mean {
		answer = answer.Add(precise.Int(shift, prec))
	}
	return answer.Widen(b.shiftError(ask.Statistic, root, m)), err
}
