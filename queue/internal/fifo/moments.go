package fifo

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/zeros"
)

// Mean returns E[v].
func (q *Queue) Mean(ctx context.Context, v Variable, prec uint) (precise.Ball, error) {
	mean, _, err := q.walk.moments(ctx, prec)
	switch mean = mean.MulInt(q.step); v {
	case Present:
		mean = mean.Add(precise.Rat(q.arrivals.Mean(), prec).MulInt(q.service))
	case Wait: // Little's law, Gao et al. (23)
		mean = mean.Quo(precise.Rat(q.arrivals.Mean(), prec))
	}
	return mean, err
}

// Variance returns the variance of v.
func (q *Queue) Variance(ctx context.Context, v Variable, prec uint) (precise.Ball, error) {
	if v == Wait {
		return q.waitVariance(ctx, prec)
	}
	_, variance, err := q.walk.moments(ctx, prec)
	if variance = variance.MulInt(q.step * q.step); v == Present {
		variance = variance.Add(precise.Rat(law.Variance(q.arrivals), prec).MulInt(q.service))
	}
	return variance, err
}

// closedMoments returns the mean and the variance of q, from the derivatives of log Q at 1.
func (w *walk) closedMoments(ctx context.Context, prec uint) (mean, variance precise.Ball, err error) {
	both, err := w.sums.Get(ctx, prec, func() (both [2]precise.Ball, err error) {
		inside, err := w.inside(ctx, prec)
		both[0], both[1] = w.sumOverZeros(inside, prec)
		return both, err
	})
	return both[0], both[1], err
}

func (w *walk) sumOverZeros(inside []zeros.Zero, prec uint) (mean, variance precise.Ball) {
	// (z^c − B(z))/(z − 1) is slack·(1 + d[1]·(z − 1) + d[2]·(z − 1)² + ...).
	var d [3]*big.Rat
	for k, u := range w.b.TaylorAtOne(4)[1:] {
		d[k] = new(big.Rat).SetInt(new(big.Int).Binomial(w.c, int64(k+1)))
		d[k].Sub(d[k], u).Quo(d[k], w.slack)
	}
	exact := new(big.Rat).Mul(d[1], d[1])
	exact.Sub(exact, d[1]).Sub(exact, d[2]).Sub(exact, d[2])
	mean, variance = precise.Rat(d[1], prec+w.guard).Neg(), precise.Rat(exact, prec+w.guard)
	for _, z := range inside {
		copies := int64(z.Multiplicity)
		if !z.Real {
			copies *= 2
		}
		u := z.At.Neg().AddInt(1).Inv()
		re, im := u.Real(), u.Imag()
		mean = mean.Add(re.MulInt(copies))
		variance = variance.Add(re.Sub(re.Sqr()).Add(im.Sqr()).MulInt(copies)) // Re(u − u²)
	}
	return mean, variance
}

// moments returns the mean and the variance of q.
func (w *walk) moments(ctx context.Context, prec uint) (mean, variance precise.Ball, err error) {
	if !w.rises {
		return mean, variance, nil
	}
	if mean, variance, err = w.closedMoments(ctx, prec); err != nil || !cancelled(variance, prec) {
		return mean, variance, err
	}
	pole, err := w.roughPole(ctx)
	if err != nil {
		return mean, variance, err
	}
	tail := func(n int64) (precise.Ball, error) { return w.tail(ctx, extra{}, n, prec) }
	if m, v, ok, err := sumTails(tail, pole.Inv(), pole.Inv(), maxTailTerms, prec); ok || err != nil {
		return m, v, err
	}
	return mean, variance, nil
}

// cancelled reports whether a closed form has lost half of its bits. That happens at
// light loads, where a queue is so rare that its moments are far below their terms.
func cancelled(x precise.Ball, prec uint) bool { return x.IsFinite() && x.Accuracy() < int(prec/2) }

// maxTailTerms bounds the sums that replace a closed form, for each slot of service.
const maxTailTerms = 1 << 14

// sumTails returns a mean Σ tail(n), and a variance from E[X²] = Σ (2n + 1)·tail(n), given
// that tail(n) ≤ bound·ratio^n. It reports false if that takes more than limit terms.
func sumTails(tail func(n int64) (precise.Ball, error), bound, ratio precise.Ball, limit int64, prec uint) (mean, variance precise.Ball, ok bool, err error) {
	t, err := tail(0)
	if err != nil || !t.Positive() {
		return mean, variance, false, err
	}
	const spare = 80 // bits for the factors of the remainder that the estimate leaves out
	small := t.Log2() - float64(prec)
	terms := (small-spare-bound.Log2())/ratio.Log2() + 1
	if !(terms >= 1 && terms < float64(limit)) {
		return mean, variance, false, nil
	}
	mean, variance, err = sumTailsBefore(int64(terms), tail, bound, ratio, small)
	return mean, variance, err == nil, err
}

// sumTailsBefore sums the tails below end, or until those up to there are below 2^small
// together, and bounds the rest. The weight 2n + 1 at n = end + i is at most (2·end + 3)·(i + 1).
func sumTailsBefore(end int64, tail func(n int64) (precise.Ball, error), bound, ratio precise.Ball, small float64) (mean, variance precise.Ball, err error) {
	rest := bound.Mul(ratio.PowInt(end)).MulInt(2*end + 3).Quo(ratio.AddInt(-1).Sqr())
	var square precise.Ball
	for n := range end {
		t, err := tail(n)
		if err != nil {
			return mean, variance, err
		}
		// Tails fall, and the weights up to the end sum to end².
		if most := t.MulInt(end * end); most.Log2() < small {
			rest = rest.Add(most.Abs())
			break
		}
		mean, square = mean.Add(t), square.Add(t.MulInt(2*n+1))
	}
	mean = mean.Widen(rest)
	return mean, square.Widen(rest).Sub(mean.Sqr()), nil
}
