package queue

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/search"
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

// LeastBuffer is [Least] for the loss ratio of a queue with the given load and
// servers, from one place up. Above load 1 the servers cannot carry a share
// 1 − 1/load of the cells whatever the buffer, so a target below that share gets
// an [UnmetError] at once.
func LeastBuffer(ctx context.Context, lossRatio func(k int64) (precise.Real, error), load *big.Rat, servers int, target precise.Real) (Threshold, error) {
	switch {
	case load == nil:
		return Threshold{}, invalid("load", "it is missing: give one")
	case lossRatio == nil || target == nil:
		return Threshold{}, search.ErrNil
	}
	if one := big.NewRat(1, 1); load.Cmp(one) > 0 {
		floor := precise.Exactly(one.Sub(one, new(big.Rat).Inv(load)))
		order, err := target.Cmp(ctx, floor)
		reachable := order > 0
		if err == nil && order == 0 {
			// The loss is that share only if no server is ever idle. Then every slot
			// brings a cell for each server, and a place for each is enough.
			reachable, err = search.Least{F: lossRatio, Target: target}.Meets(ctx, int64(servers))
		}
		if err != nil {
			return Threshold{}, err
		}
		if !reachable {
			return Threshold{}, unmet(ctx, floor, "(1 − 1/load), which an ever larger buffer approaches: raise the target or lower the load")
		}
	}
	return Least(ctx, lossRatio, 1, target)
}

// Least returns the least n ≥ from with f(n) ≤ target, for an f that does not
// increase: a quantile if f is a tail, a buffer size if f is a loss ratio. For
// any other f, n is one place where f crosses the target.
//
// If f refuses every n beyond some limit with a [ParameterError] and is still
// above the target there, the error is an [UnmetError]. If f(n) equals the target
// and [precise.Real.Cmp] cannot prove it, the error is [precise.ErrNotCertified].
func Least(ctx context.Context, f func(n int64) (precise.Real, error), from int64, target precise.Real) (Threshold, error) {
	return LeastNear(ctx, f, from, from, target)
}

// LeastNear is [Least] with a guess of the answer, at which the search starts. A good
// guess saves evaluations of f, and a poor one does not change the answer.
func LeastNear(ctx context.Context, f func(n int64) (precise.Real, error), from, guess int64, target precise.Real) (Threshold, error) {
	switch {
	case f == nil || target == nil:
		return Threshold{}, search.ErrNil
	case from < 0 || from >= search.End:
		return Threshold{}, fmt.Errorf("the first candidate, %d, is outside the limit: give 0 to %d", from, int64(search.End-1))
	}
	found, err := search.Least{F: f, Target: target, From: from, Guess: guess, IsRefusal: isRefusal}.Run(ctx)
	if end, ok := errors.AsType[*search.RangeError](err); ok {
		err = unmet(ctx, end.Value, fmt.Sprintf("at %d, the end of the range%s: raise the target", end.Last, inParentheses(end.Refusal)))
	} else if work, ok := errors.AsType[*search.WorkError](err); ok {
		refusal, _ := errors.AsType[*ParameterError](work.Refusal)
		err = invalid(refusal.Parameter, "%v, which cannot be computed%s: raise the target", work, inParentheses(refusal))
	}
	return Threshold(found), err
}

func isRefusal(err error) bool { return errors.As(err, new(*ParameterError)) }

// inParentheses quotes the cause of a refusal without its remedy. It is empty for any other error.
func inParentheses(err error) string {
	refusal, ok := errors.AsType[*ParameterError](err)
	if !ok {
		return ""
	}
	cause, _, _ := strings.Cut(refusal.Reason, ": ")
	return " (" + cause + ")"
}
