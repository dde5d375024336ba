package queue

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"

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

// LeastBuffer is [Least] for the loss ratio of a queue with the given load and
// servers, from one place up. Above load 1 the servers cannot carry a share
// 1 − 1/load of the cells whatever the buffer, so a target below that share gets
// an [UnmetError] at once.
func LeastBuffer(ctx context.Context, lossRatio func(k int64) (precise.Real, error), load *big.Rat, servers int, target precise.Real) (Threshold, error) {
	switch {
	case load == nil:
		return Threshold{}, invalid("load", "it is missing: give one")
	case lossRatio == nil || target == nil:
		return Threshold{}, errNoSearch
	}
	if one := big.NewRat(1, 1); load.Cmp(one) > 0 {
		floor := precise.Exactly(one.Sub(one, new(big.Rat).Inv(load)))
		order, err := target.Cmp(ctx, floor)
		reachable := order > 0
		if err == nil && order == 0 {
			// The loss is that share only if no server is ever idle. Then every slot
			// brings a cell for each server, and a place for each is enough.
			p := evaluate(ctx, lossRatio, int64(servers), target)
			reachable, err = p.meets, p.err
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

// errNoSearch reports a search that lacks its function or its target.
var errNoSearch = errors.New("the function or the target is nil: give both")

// Least returns the least n ≥ from with f(n) ≤ target, for an f that does not
// increase: a quantile if f is a tail, a buffer size if f is a loss ratio. For
// any other f, n is one place where f crosses the target.
//
// If f refuses every n beyond some limit with a [ParameterError] and is still
// above the target there, the error is an [UnmetError]. If f(n) equals the target
// and [precise.Real.Cmp] cannot prove it, the error is [precise.ErrNotCertified].
func Least(ctx context.Context, f func(n int64) (precise.Real, error), from int64, target precise.Real) (Threshold, error) {
	const end = math.MaxInt64 / 2
	switch {
	case f == nil || target == nil:
		return Threshold{}, errNoSearch
	case from < 0 || from >= end:
		return Threshold{}, fmt.Errorf("the first candidate, %d, is outside the limit: give 0 to %d", from, int64(end-1))
	}
	s := thresholdSearch{above: probe{n: from - 1}, end: probe{n: end}, from: from}
	for s.above.n+1 < s.end.n {
		p := evaluate(ctx, f, s.next(), target)
		var refusal *ParameterError
		switch {
		case p.err != nil && (p.n == from || !errors.As(p.err, &refusal)):
			return Threshold{}, p.err
		case p.err != nil && p.value == nil:
			s.end = firstRefused(f, s.above.n, p)
		case p.err != nil || p.meets:
			s.end = p
		default:
			s.before, s.above = s.above, p
		}
	}
	if s.end.meets {
		return Threshold{s.end.n, s.end.value, s.above.value}, nil
	}
	where := fmt.Sprintf("at %d, the end of the range", s.above.n)
	if refusal, ok := errors.AsType[*ParameterError](s.end.err); ok {
		cause, _, _ := strings.Cut(refusal.Reason, ": ")
		where += " (" + cause + ")"
	}
	return Threshold{}, unmet(ctx, s.above.value, where+": raise the target")
}
