package fifo

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// denominatorBits is a [tie.Bound] for the tails of q + x up to m, and for E[a] times them.
// It decides ties such as the quantile at 0.01 of a tail that is exactly 0.1^(n+1).
//
// Let A = N/D for polynomials with integer coefficients. Then
//
//	Q(z)·X(z) = (c − E[b])·(z − 1)·R(z)·X(z)·D(z)^s / (z^c·D(z)^s − N(z)^s).
//
// The denominator has the constant term −N(0)^s, so its inverse has coefficients up to z^m
// that are whole numbers over N(0)^(s·(m+1)). X·D^s has integer coefficients, but for the
// factor 1/E[a] of the cells ahead. What remains is the denominators of E[b] and of R.
func (w *walk) denominatorBits(ctx context.Context, m int64, prec uint) (float64, error) {
	bits := tie.Bits(w.rate.Denom()) + tie.Bits(w.slack.Denom())
	if w.rate.Sign() > 0 {
		bits += tie.Bits(w.rate.Num())
	}
	if !w.rises { // q is 0
		return bits + law.MassBits(w.b, w.c), nil
	}
	a, ok := w.a.Rational()
	if !ok {
		return math.Inf(1), nil
	}
	if bits += tie.Bits(a.Num[0]) * float64(a.Power) * float64(w.s) * float64(m+1); bits > float64(prec) {
		return math.Inf(1), nil
	}
	numerator, err := w.numeratorBits(ctx, prec)
	return bits + numerator, err
}

// numeratorBits bounds the common denominator of the coefficients of R, if they are fractions.
//
// It guesses each Γ_j as a fraction, and proves the guess. If the guesses are positive and never
// rise, their polynomial has its c−1 zeros in the closed unit disc (the theorem of Eneström and
// Kakeya), and none at 1. If it also divides z^c − B(z), they are the zeros of R.
func (w *walk) numeratorBits(ctx context.Context, prec uint) (float64, error) {
	if w.c == 1 {
		return 0, nil
	}
	descent, err := w.descent(ctx, prec)
	if err != nil {
		return 0, err
	}
	guess := make([]*big.Rat, w.c) // from the constant term up, which is Γ_(c−1)
	common, sum := big.NewRat(1, 1), new(big.Rat)
	for k := range guess {
		g := tie.Candidate(descent[len(descent)-1-k])
		if g == nil || g.Sign() <= 0 || k > 0 && g.Cmp(guess[k-1]) < 0 || common.Num().BitLen() > int(prec) {
			return math.Inf(1), nil
		}
		guess[k] = g
		sum.Add(sum, g)
		common.Mul(common, new(big.Rat).SetInt(new(big.Rat).Mul(common, g).Denom()))
	}
	if !w.zeros.Divides(ctx, guess) {
		return math.Inf(1), ctx.Err()
	}
	return tie.Bits(sum.Mul(sum, common).Num()), nil
}
