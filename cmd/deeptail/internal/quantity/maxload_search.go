package quantity

// The range of loads in which maxload searches.

import (
	"context"
	"errors"
	"math/big"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// loadLimit returns the end of m's loads, or nil for none. Only a finite buffer
// has a steady state from 1 up, and some sources cannot bring more than a certain mean.
func (m model) loadLimit(finite bool) (limit *big.Rat) {
	if limit = m.greatestMean(); limit != nil {
		limit.Mul(limit, m.slotsPerServer())
	}
	if one := big.NewRat(1, 1); !finite && (limit == nil || limit.Cmp(one) > 0) {
		return one
	}
	return limit
}

// greatestMean returns the most cells that m's arrivals can bring in a slot on average, or nil if there is no such limit.
func (m model) greatestMean() *big.Rat {
	switch law := m.Point[param.Arrivals]; {
	case law == nil:
	case law.Name == "binomial":
		return new(big.Rat).Set(law.Rat())
	case law.Name == "onoff": // a source is off for at least one slot after each burst
		burst := m.Point[param.Burst].Rat()
		on := new(big.Rat).Add(burst, big.NewRat(1, 1))
		return on.Quo(burst, on).Mul(on, m.Point[param.Peak].Rat()).Mul(on, law.Rat())
	}
	return nil
}

// quantityAt returns the constraint's quantity in m at a load, by a method.
func (c constraint) quantityAt(ctx context.Context, m model, load *big.Rat, method queue.Method) (precise.Real, error) {
	q, err := c.at(ctx, m.with(param.Load, loadValue(load)))
	if err != nil {
		return nil, err
	}
	return q.By(method, 0)
}

// searchLimit returns the end of the loads to search, or nil for none. If the
// model goes on from there and the method does not, beyond is its refusal.
func (c constraint) searchLimit(ctx context.Context, m model, finite bool, method queue.Method) (limit *big.Rat, beyond error) {
	one := big.NewRat(1, 1)
	if limit = m.loadLimit(finite); limit != nil && limit.Cmp(one) <= 0 {
		return limit, nil
	}
	if _, err := c.quantityAt(ctx, m, one, method); err != nil {
		return one, err
	}
	return limit, nil
}

// nearEndPrec is the least precision at which a search gives up next to the end of a method's loads.
// An enclosure for a few digits reaches that end whenever the answer is close to it, as with a large buffer.
const nearEndPrec = 160

func (c constraint) maxLoad(ctx context.Context, m model, buffer *param.Value, method queue.Method) precise.Real {
	if method == queue.Heavy && c.flag == param.CLR {
		return queue.HeavyTrafficLoad(buffer.Int(), c.target)
	}
	limit, beyond := c.searchLimit(ctx, m, buffer != nil, method)
	load := queue.MaxLoad(func(load *big.Rat) (precise.Real, error) {
		x, err := c.quantityAt(ctx, m, load, method)
		if err != nil || limit != nil {
			return x, err
		}
		return c.unlessAlwaysMet(x), nil
	}, limit, c.target)
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		ball, err := load(ctx, prec)
		reachesEnd := func() bool {
			return err == nil && beyond != nil && ball.IsFinite() && !ball.Less(precise.Rat(limit, prec))
		}
		if reachesEnd() && prec < nearEndPrec {
			ball, err = load(ctx, nearEndPrec)
		}
		if reachesEnd() {
			return ball, c.flag.Errorf("the target is still met just below load 1, and at load 1 %s: tighten the target", cause(beyond))
		}
		if refusal, ok := errors.AsType[*queue.ParameterError](err); ok && refusal.Parameter == param.Load.Name() {
			return ball, c.flag.Errorf("%s", refusal.Reason)
		}
		return ball, unmet(c.flag, err)
	}
}

// unlessAlwaysMet returns the quantity x, which fails if it shows that no load misses the target.
// The load changes how likely a batch is and not whether it can occur, so an event that is
// impossible at one load is impossible at all.
func (c constraint) unlessAlwaysMet(x precise.Real) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		ball, err := x(ctx, prec)
		if err == nil && ball.IsZero() {
			err = alwaysMetError{c.flag.Errorf("the target is met at every load, since with this buffer the probability is always 0, " +
				"so there is no greatest load: give a smaller --at or a larger --buffer")}
		}
		return ball, err
	}
}

// An alwaysMetError marks a constraint that sets no limit on the load.
type alwaysMetError struct{ error }

func (e alwaysMetError) Unwrap() error { return e.error }

// least returns the smallest of the loads that some constraints allow. Where two
// enclosures overlap, their union holds whichever is smaller.
func least(xs []precise.Real) precise.Real {
	return func(ctx context.Context, prec uint) (smallest precise.Ball, alwaysMet error) {
		found := false
		for _, x := range xs {
			ball, err := x(ctx, prec)
			switch {
			case errors.As(err, new(alwaysMetError)):
				alwaysMet = err
			case err != nil:
				return ball, err
			case !found || ball.Less(smallest):
				smallest, found = ball, true
			case !smallest.Less(ball):
				smallest = smallest.Union(ball)
			}
		}
		if !found {
			return precise.Unknown(), alwaysMet
		}
		return smallest, nil
	}
}
