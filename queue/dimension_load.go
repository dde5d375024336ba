package queue

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/search"
)

// MaxLoad returns the least upper bound of the loads in (0, limit) at which
// f(load) ≤ target, for an f that does not decrease. A nil limit stands for none.
// Each enclosure is a load proven to meet the target and a larger one, proven to
// miss it or equal to the limit. For any other f it encloses one crossing.
//
// The search goes down to 2^−128 times the target or the limit, whichever is
// least, but not far below 2^−32768. If the target is missed even there, the error
// is an [UnmetError]. If it is still met at a load of 2^64, or close to a load
// that f refuses with a [ParameterError], the error is a ParameterError.
func MaxLoad(f func(load *big.Rat) (precise.Real, error), limit *big.Rat, target precise.Real) precise.Real {
	switch {
	case f == nil || target == nil:
		return refusing(search.ErrNil)
	case limit != nil && limit.Sign() <= 0:
		return refusing(invalid("load", "its limit is not positive: give one above 0, or none"))
	case limit != nil:
		limit = new(big.Rat).Set(limit)
	}
	load := search.MaxLoad{F: f, Target: target, Limit: limit, IsRefusal: isRefusal}.Real()
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		ball, err := load(ctx, prec)
		if never, ok := errors.AsType[*search.NeverMetError](err); ok {
			err = unmet(ctx, never.Value, fmt.Sprintf("at a load of about %s, the least that is tried: raise the target", never.Load))
		} else if still, ok := errors.AsType[*search.StillMetError](err); ok {
			err = invalid("load", "%v, the greatest that is tried%s: tighten the target", still, inParentheses(still.Refusal))
		}
		return ball, err
	}
}

// refusing returns a number whose every evaluation fails with err.
func refusing(err error) precise.Real {
	return func(context.Context, uint) (precise.Ball, error) { return precise.Unknown(), err }
}
