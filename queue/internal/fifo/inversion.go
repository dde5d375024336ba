package fifo

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// An inversion is the route that expands 1/(1 − H(z)) = Σ u_k·z^k by fast products of long
// integers, in nearly linear time. The recurrences take quadratic time if the ladder is long.
// With the u_k known,
//
//	P[q = n] = (1 − H(1))·u_n,    P[q > n] = Σ u_k·(h_(n−k+1) + h_(n−k+2) + ...).
type inversion struct {
	w      *walk
	prec   uint
	ladder ladder
	u      []precise.Ball
}

// inversionGuard pays for two sums of n errors, and for u_k·ζ^k being well below 1.
const inversionGuard = 64

func (w *walk) inversionCost(m int64, prec uint) cost.Work {
	const stepsPerBit, ballsPerEntry = 4, 3
	if m >= 1<<29 {
		return cost.Work{Steps: math.Inf(1)}
	}
	n, wide := w.ladderLength(int(m)+1), prec+inversionGuard
	products := cost.Work{Steps: stepsPerBit * float64(n) * float64(wide)}
	return w.ladderCost(int64(n-1), wide).Plus(products).Plus(cost.Balls(ballsPerEntry*float64(n), wide))
}

// inversion returns the route for the points up to m, or nil if it would not give prec bits.
// Only the longest is kept, with the recurrences of that precision.
func (w *walk) inversion(ctx context.Context, m int64, prec uint) (*inversion, error) {
	r, err := w.renewal(ctx, prec)
	if err != nil {
		return nil, err
	}
	if err := r.busy.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer r.busy.Release(1)
	if r.inverted != nil && m < int64(len(r.inverted.u)) {
		return r.inverted, nil
	}
	if r.hasTroughs {
		return nil, nil
	}
	v, err := w.newInversion(ctx, w.ladderLength(int(m)+1), prec)
	if v != nil {
		r.inverted = v
	}
	r.hasTroughs = v == nil && err == nil
	return v, err
}

// newInversion expands n terms. Their errors are small against ζ^−k, so it returns nil if the
// masses have troughs far below that.
func (w *walk) newInversion(ctx context.Context, n int, prec uint) (*inversion, error) {
	l, err := w.ladder(ctx, n, prec+inversionGuard)
	if err != nil {
		return nil, err
	}
	pole, err := w.roughPole(ctx)
	if err != nil {
		return nil, err
	}
	// H(ζ) = 1, so at a point t ≤ ζ the terms h_k·t^k sum to at most 1.
	wide := prec + inversionGuard + w.guard
	t, tilted := pole.Lower().WithPrec(wide), make([]precise.Ball, n)
	copy(tilted[1:], l.height)
	l.height = nil
	u, err := renewalSequence(ctx, timesPowers(tilted, t), wide)
	if err != nil || slices.ContainsFunc(u, func(x precise.Ball) bool { return x.Accuracy() < int(prec)-16 }) {
		return nil, err
	}
	return &inversion{w, prec, l, timesPowers(u, t.Inv())}, nil
}

func (v *inversion) tail(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	tail := precise.Convolve(v.ladder.over, v.u[:m+1])
	if x == (extra{}) {
		return tail, nil
	}
	_, tails, err := v.w.extraTable(ctx, x, v.w.lastExtra(m)+1, v.prec)
	return tail.Add(precise.Convolve(tails, v.u[:m+1]).Mul(v.ladder.never)), err
}

func (v *inversion) mass(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	if x == (extra{}) {
		return v.u[m].Mul(v.ladder.never), nil
	}
	masses, _, err := v.w.extraTable(ctx, x, v.w.lastExtra(m)+1, v.prec)
	return precise.Convolve(masses, v.u[:m+1]).Mul(v.ladder.never), err
}

// timesPowers multiplies entry k of a list by t^k, in place.
func timesPowers(list []precise.Ball, t precise.Ball) []precise.Ball {
	for k, power := 0, t.PowInt(0); k < len(list); k, power = k+1, power.Mul(t) {
		list[k] = list[k].Mul(power)
	}
	return list
}
