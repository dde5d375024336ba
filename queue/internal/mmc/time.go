package mmc

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/expseries"
)

// The methods of this file are about accepted cells, so they need K ≥ 1.

// admitted returns the sums of w(c + i) over the states in which an arrival is
// accepted and waits.
func (w weights) admitted() powerSums { return geometricSums(w.load, w.waiting, w.prec).times(w.full) }

// amongAccepted returns a weight over that of the states that accept an arrival.
func (w weights) amongAccepted(weight precise.Ball) precise.Ball {
	return weight.Quo(w.idle.Add(w.admitted().total))
}

// Prompt returns the chance that an accepted cell does not wait.
func (q *Queue) Prompt(ctx context.Context, prec uint) (precise.Ball, error) {
	w, err := q.weights(ctx, prec)
	return w.amongAccepted(w.idle), err
}

// WaitMoments returns the mean and the variance of the wait. It is a sum of J
// exponential times of rate c, so they are E[J]/c and (Var[J] + E[J])/c².
func (q *Queue) WaitMoments(ctx context.Context, prec uint) (mean, variance precise.Ball, err error) {
	w, err := q.weights(ctx, prec+momentBits)
	mean, variance = powerSums{total: w.idle}.plus(w.admitted().shifted(1)).moments()
	return mean.QuoInt(q.servers), variance.Add(mean).QuoInt(q.servers * q.servers), err
}

// Decay returns the rate at which the tail of the wait falls in the end: c − a
// with an infinite buffer, and c with a finite one.
func (q *Queue) Decay() *big.Rat {
	decay := big.NewRat(q.servers, 1)
	if q.waiting == Unlimited {
		decay.Sub(decay, q.model.rate)
	}
	return decay
}

// WaitTail returns P[wait > t] for t ≥ 0.
func (q *Queue) WaitTail(ctx context.Context, t *big.Rat, prec uint) (precise.Ball, error) {
	w, err := q.weights(ctx, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	if q.waiting == Unlimited || t.Sign() == 0 {
		return w.amongAccepted(w.admitted().total.Mul(expOfMinus(product(q.Decay(), t), prec))), nil
	}
	late, err := erlangMixture(ctx, q.load, q.waiting, product(q.Decay(), t), prec)
	return w.amongAccepted(late.Mul(w.full)), err
}

// DelayTail returns P[delay > t] for t ≥ 0.
//
// The delay exceeds t if the wait does, or if the wait is some s ≤ t and the service
// lasts more than t − s. The chance of the second is e^−t·E[e^wait; wait ≤ t].
func (q *Queue) DelayTail(ctx context.Context, t *big.Rat, prec uint) (precise.Ball, error) {
	w, err := q.weights(ctx, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	var serving precise.Ball // the second chance among cells that wait, over w(c)
	switch {
	case q.waiting == Unlimited:
		serving = servingUnlimited(q.Decay(), t, prec).MulInt(q.servers)
	case q.servers == 1:
		// The cell's own service is one more departure, and w(0) = 1.
		late, err := erlangMixture(ctx, q.load, q.waiting+1, t, prec)
		return w.amongAccepted(late), err
	case q.waiting > 0:
		if serving, err = q.servingLimited(ctx, t, prec); err != nil {
			return precise.Unknown(), err
		}
	}
	waiting, err := q.WaitTail(ctx, t, prec)
	return waiting.Add(w.amongAccepted(w.idle.Mul(expOfMinus(t, prec)).Add(serving.Mul(w.full)))), err
}

// servingUnlimited returns ∫ e^(−δ·s)·e^(s−t) ds over 0 ≤ s ≤ t. In an infinite
// buffer the wait has the density c·w(c)·e^(−δ·s), where δ is the decay.
func servingUnlimited(decay, t *big.Rat, prec uint) precise.Ball {
	slower, gap := big.NewRat(1, 1), fromOne(decay)
	if gap.Sign() == 0 {
		return expOfMinus(t, prec).MulRat(t)
	}
	if gap.Sign() > 0 {
		slower = decay
	}
	gap.Abs(gap)
	rise := precise.Rat(product(gap, t), prec).Neg().Expm1().Neg()
	return expOfMinus(product(slower, t), prec).Mul(rise).Quo(precise.Rat(gap, prec))
}

// servingLimited returns Σ ρ^i·E[e^(T−t); T ≤ t] over i < W, where T is the time of
// i + 1 departures, for c ≥ 2.
//
// The factor e^T turns the density of T into g^(i+1) times that for the rate c − 1,
// with g = c/(c − 1). So with σ = g·ρ and a Poisson N of mean y = (c − 1)·t, the sum is
// e^−t·g·Σ σ^i·P[N > i], and that last sum is (1 − E[σ^min(N, W)])/(1 − σ).
func (q *Queue) servingLimited(ctx context.Context, t *big.Rat, prec uint) (precise.Ball, error) {
	g := big.NewRat(q.servers, q.servers-1)
	sigma, y := product(g, q.load), product(big.NewRat(q.servers-1, 1), t)
	gap := fromOne(sigma)
	prec += cancelledBits(gap)
	beyond, err := expseries.Sum(ctx, q.waiting, expseries.Endless, y, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	var sum precise.Ball
	if gap.Sign() == 0 { // the sum is E[min(N, W)]
		sum, err = expseries.Sum(ctx, 0, q.waiting-1, y, prec)
		sum = sum.MulRat(y).Add(beyond.MulInt(q.waiting)).Mul(expOfMinus(y, prec))
	} else {
		sum, err = expseries.Sum(ctx, 0, q.waiting, product(sigma, y), prec)
		sum = sum.Add(beyond.Mul(power(sigma, q.waiting, prec))).Mul(expOfMinus(y, prec))
		sum = sum.Neg().AddInt(1).Quo(precise.Rat(gap, prec))
	}
	return sum.Mul(expOfMinus(t, prec)).MulRat(g), err
}

// erlangMixture returns Σ ρ^i·P[N ≤ i] over i < n, for a Poisson N of mean x.
// Taken by the values j of N, it is Σ P[N = j]·(ρ^j − ρ^n)/(1 − ρ) over j < n.
func erlangMixture(ctx context.Context, rho *big.Rat, n int64, x *big.Rat, prec uint) (precise.Ball, error) {
	gap := fromOne(rho)
	prec += cancelledBits(gap)
	plain, err := expseries.Sum(ctx, 0, n, x, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	var sum precise.Ball
	if gap.Sign() == 0 { // the factor of P[N = j] is n − j
		sum, err = expseries.Sum(ctx, 0, n-1, x, prec)
		sum = plain.MulInt(n).Sub(sum.MulRat(x))
	} else {
		sum, err = expseries.Sum(ctx, 0, n, product(rho, x), prec)
		sum = sum.Sub(plain.Mul(power(rho, n, prec))).Quo(precise.Rat(gap, prec))
	}
	return sum.Mul(expOfMinus(x, prec)), err
}

// cancelledBits estimates the bits that a difference quotient with the given
// denominator loses. At 0 the derivative loses up to those of the buffer's size.
func cancelledBits(gap *big.Rat) uint {
	if gap.Sign() == 0 {
		return 32
	}
	return uint(max(0, gap.Denom().BitLen()-gap.Num().BitLen())) + 2
}

// expOfMinus returns e^−x, with the bits that an exponential loses made up.
func expOfMinus(x *big.Rat, prec uint) precise.Ball {
	return precise.Rat(x, prec+uint(max(0, x.Num().BitLen()-x.Denom().BitLen()))).Neg().Exp()
}

func product(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

// fromOne returns 1 − x.
func fromOne(x *big.Rat) *big.Rat { return new(big.Rat).Sub(big.NewRat(1, 1), x) }
