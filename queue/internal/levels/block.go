package levels

import (
	"context"
	"math/big"
)

// doubled returns the segment of 2^order inner levels.
func (e *engine) doubled(ctx context.Context, order int) (*segment, error) {
	if order == 0 {
		return e.innerLevel(ctx)
	}
	for len(e.doublings) < order {
		half, err := e.doubled(ctx, len(e.doublings))
		if err != nil {
			return nil, err
		}
		j, err := join(ctx, half, half)
		if err != nil {
			return nil, err
		}
		e.doublings = append(e.doublings, j)
	}
	return e.doublings[order-1].whole, nil
}

// doubledRewards returns the rewards of that segment, which is known, for the given weights.
func (e *engine) doubledRewards(ctx context.Context, order int, w weights) (rewards, error) {
	if w == plain {
		s, err := e.doubled(ctx, order)
		if err != nil {
			return rewards{}, err
		}
		return s.rewards, nil
	}
	known := e.weighed[w]
	if known == nil {
		known = []rewards{e.weighted(e.oneLevel.rewards, w)}
	}
	for len(known) <= order {
		n := len(known) - 1
		upper := e.shifter(w, new(big.Int).Lsh(big.NewInt(1), uint(n)))(ctx, known[n])
		known = append(known, e.doublings[n].collect(ctx, known[n], upper))
		if err := ctx.Err(); err != nil {
			return rewards{}, err
		}
	}
	e.weighed[w] = known
	return known[order], nil
}

// longestOrder is the greatest order whose levels an int64 counts. Beyond it, a range that
// ends at [Unbounded] stands for the rest of a block.
const longestOrder = 62

// A block is the piece of 2^order inner levels that a given flow enters. A sum over a part
// of it splits the flow between its halves, and so on down to the ends of that part.
type block struct {
	*engine
	order int
	into  flow
	// The halves are kept while they are used, since the next sum is likely to be nearby.
	lower, upper *block
	totals       tally // the plain sum of all levels, once it is known
}

func (b *block) length() int64 {
	if b.order > longestOrder {
		return Unbounded
	}
	return 1 << b.order
}

func (b *block) sum(ctx context.Context, from, to int64, w weights) (tally, error) {
	if from == 0 && to == b.length() {
		return b.whole(ctx, w)
	}
	if b.lower == nil {
		lower, upper := b.doublings[b.order-1].split(ctx, b.into)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b.lower, b.upper = &block{engine: b.engine, order: b.order - 1, into: lower}, &block{engine: b.engine, order: b.order - 1, into: upper}
	}
	if from >= b.lower.length() {
		b.lower.forget()
	} else if to <= b.lower.length() && to != Unbounded {
		b.upper.forget()
	}
	if b.lower.length() != Unbounded {
		return pieces{b.lower, b.upper}.sum(ctx, from, to, w)
	}
	t, err := b.lower.sum(ctx, from, to, w)
	if err != nil || to != Unbounded {
		return t, err
	}
	rest, err := b.upper.whole(ctx, w)
	if err != nil {
		return nil, err
	}
	total, by := newTally(len(t), w), new(big.Int).Lsh(big.NewInt(1), uint(b.lower.order))
	total.add(t, w, 0)
	total.addFar(rest, w, by.Sub(by, big.NewInt(from)))
	return total, nil
}

func (b *block) forget() { b.lower, b.upper = nil, nil }

// whole returns the tally of all levels.
func (b *block) whole(ctx context.Context, w weights) (tally, error) {
	b.forget()
	if w == plain && b.totals != nil {
		return b.totals, nil
	}
	r, err := b.doubledRewards(ctx, b.order, w)
	if err != nil {
		return nil, err
	}
	t := b.tallyOf(b.into.earns(ctx, r), w)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if w == plain {
		b.totals = t
	}
	return t, nil
}
