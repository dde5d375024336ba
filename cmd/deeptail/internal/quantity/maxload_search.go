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
// has a steady state from 1 up, and n binomial inputs bring at most n cells.
func (m model) loadLimit(finite bool) (limit *big.Rat) {
	if law := m.Point[param.Arrivals]; law != nil && law.Name == "binomial" {
		limit = new(big.Rat).Mul(law.Rat(), m.slotsPerServer())
	}
	if one := big.NewRat(1, 1); !finite && (limit == nil || limit.Cmp(one) > 0) {
		return one
	}
	return limit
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
	// Loads from 1 up cost far more, and are spared if a smaller one misses the target.
	if x, err := c.quantityAt(ctx, m, big.NewRat(999_999, 1_000_000), method); err == nil {
		if sign, err := x.Cmp(ctx, c.target); err == nil && sign > 0 {
			return one, nil
		}
	}
	return limit, nil
}

func (c constraint) maxLoad(ctx context.Context, m model, buffer *param.Value, method queue.Method) precise.Real {
	if method == queue.Heavy && c.flag == param.CLR {
		return queue.HeavyTrafficLoad(buffer.Int(), c.target)
	}
	limit, beyond := c.searchLimit(ctx, m, buffer != nil, method)
	load := queue.MaxLoad(func(load *big.Rat) (precise.Real, error) { return c.quantityAt(ctx, m, load, method) }, limit, c.target)
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		ball, err := load(ctx, prec)
		if err == nil && beyond != nil && ball.IsFinite() && !ball.Less(precise.Rat(limit, prec)) {
			return ball, c.flag.Errorf("the target is met up to load 1, and there %s: tighten the target", cause(beyond))
		}
		if refusal, ok := errors.AsType[*queue.ParameterError](err); ok && refusal.Parameter == param.Load.Name() {
			return ball, c.flag.Errorf("the target may be met at every load, since the search reached one that cannot be computed (%s): tighten the target", cause(err))
		}
		return ball, unmet(c.flag, err)
	}
}

// least returns the smallest of some numbers. Where two enclosures overlap,
// their union holds whichever is smaller.
func least(xs []precise.Real) precise.Real {
	return func(ctx context.Context, prec uint) (smallest precise.Ball, err error) {
		for i, x := range xs {
			ball, err := x(ctx, prec)
			switch {
			case err != nil:
				return ball, err
			case i == 0 || ball.Less(smallest):
				smallest = ball
			case !smallest.Less(ball):
				smallest = smallest.Union(ball)
			}
		}
		return smallest, nil
	}
}
