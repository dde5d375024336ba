package fifo

import (
	"context"

	"github.com/deeptail/deeptail/precise"
)

// Overflow returns Σ P[I > j]·P[q > m + j] over j ≥ 0, where I is the number of idle servers
// in a slot. It is nearly the mean loss of a buffer with m ≥ 0 waiting places. Services must
// take one slot, and the steps must have no common factor. If the sum has several terms, and
// would take more steps than the budget, it reports false.
func (q *Queue) Overflow(ctx context.Context, m int64, prec uint, budget float64) (sum precise.Ball, ok bool, err error) {
	w := q.walk
	if w.c == 1 || !w.rises {
		tail, err := w.tail(ctx, extra{}, m, prec)
		return tail.MulRat(w.slack), true, err
	}
	if m > w.c {
		if d, ok, err := w.dominant(ctx, extra{}, m, prec, budget); err != nil {
			return sum, false, err
		} else if ok {
			sum, err = w.overflowByPole(ctx, d, m, prec)
			return sum, true, err
		}
	}
	pole, err := w.roughPole(ctx)
	if err != nil || float64(w.leadingDescents(pole, prec))*sharingFactor*planSteps > budget {
		return sum, false, err
	}
	sum, err = w.overflowByTails(ctx, m, prec, prec)
	return sum, true, err
}

// overflowByPole uses that P[I > j] is (c − E[b])·Γ_j/Σ Γ_j, whose sum with the weights ζ^−j is
// the residue's numerator. The rest of each tail is at most that of the first.
func (w *walk) overflowByPole(ctx context.Context, d *dominant, m int64, prec uint) (precise.Ball, error) {
	r, err := w.residue(ctx, prec)
	share, rest := d.parts(m)
	return share.Mul(r.numerator).Widen(rest.MulRat(w.slack)), err
}

// overflowByTails sums until the terms left are 2^−bits of the sum. Neither the Γ_j nor the tails rise.
func (w *walk) overflowByTails(ctx context.Context, m int64, prec, bits uint) (precise.Ball, error) {
	descent, err := w.descent(ctx, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	var sum precise.Ball
	for j, weight := range descent {
		tail, err := w.tail(ctx, extra{}, m+int64(j), prec)
		if err != nil {
			return tail, err
		}
		term := tail.Mul(weight)
		sum = sum.Add(term)
		if rest := term.MulInt(w.c - 1 - int64(j)); rest.Log2() < sum.Log2()-float64(bits) {
			sum = sum.Widen(rest)
			break
		}
	}
	return sum.Quo(precise.Sum(descent)).MulRat(w.slack), nil
}
