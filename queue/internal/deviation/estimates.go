// Package deviation gives the tail P[X > at] of a continuous variable X: exactly for a sum
// of exponential variables, and by the large-deviation estimates of Van Mieghem (sections
// 3 and 4, whose equation numbers are used here) for any X with a known cumulant generating
// function Λ(s) = log E[e^(sX)].
//
// The tail is the integral of exp(Λ(s) − at·s)/(2πi·s) up a vertical line. For a [Sum] the
// integrand has poles only, so the integral is a finite sum of residues and nothing is cut off.
//
// The estimates of a [CGF] expand the exponent around its saddle point, the real s at which
// it is least. The exponent is convex, so a stationary point that the interval Newton method
// proves is the only one. The digits of an estimate are those of its formula.
package deviation

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/series"
)

// A CGF is a cumulant generating function Λ.
type CGF struct {
	// Taylor encloses the first n Taylor coefficients of Λ around every point of s.
	Taylor func(s precise.Ball, n int) []precise.Ball
	// Limit is the s > 0 up to which Λ is finite, or nil if it is finite for every s.
	Limit *big.Rat
}

const (
	// searchedTerms is how far SmallestTerm looks.
	searchedTerms = 40
	// cancelledBits is about what each term of (17) loses to cancellation.
	cancelledBits = 8
)

// Chernoff returns the bound (12).
func (k CGF) Chernoff(ctx context.Context, at *big.Rat, prec uint) (precise.Ball, error) {
	if k.NotAboveMean(at, prec) {
		return precise.Int(1, prec), nil
	}
	_, f, err := k.stationary(ctx, at, false, 1, prec)
	return f[0].Exp(), err
}

// Rate returns the estimate (20), for a point above the mean.
func (k CGF) Rate(ctx context.Context, at *big.Rat, prec uint) (precise.Ball, error) {
	s, f, err := k.stationary(ctx, at, false, 3, prec)
	return gaussian(f).Quo(s), err
}

// SmallestTerm returns the number of terms of (17), after its leading 1, that come before
// the smallest of the first 40.
func (k CGF) SmallestTerm(ctx context.Context, at *big.Rat) (terms int, err error) {
	const digits, patience = 20, 2048 // past this many bits, a term that may be zero is judged by its upper bound
	settled := false
	_, err = precise.Real(func(ctx context.Context, prec uint) (precise.Ball, error) {
		t, err := k.SaddleTerms(ctx, at, searchedTerms, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		terms, settled = 0, true
		for m, term := range t[1:] {
			settled = settled && (term.Accuracy() > 32 || prec > patience)
			if term.Abs().Upper().Less(t[terms+1].Abs().Upper()) {
				terms = m
			}
		}
		return precise.Sum(t), nil
	}).Refine(ctx, digits, func(precise.Ball) bool { return settled })
	return terms, err
}

// SaddleWork tells how the time of SaddleTerms grows, which is as that of reverting a series.
func SaddleWork(n int, prec uint) float64 {
	return math.Pow(float64(n), 2.5) * math.Pow(float64(prec+cancelledBits*uint(n)), 1.6)
}

// SaddleTerms returns the terms 0 to n of (17), each times the factor in front.
func (k CGF) SaddleTerms(ctx context.Context, at *big.Rat, n int, prec uint) ([]precise.Ball, error) {
	_, f, err := k.stationary(ctx, at, true, 2*n+3, prec+cancelledBits*uint(n))
	if err != nil {
		return nil, err
	}
	expansion, err := charcoef.Saddle(ctx, series.New(f))
	if err != nil {
		return nil, err
	}
	front, t := gaussian(f), make([]precise.Ball, n+1)
	for m := range t {
		t[m] = expansion.Coeff(m).Mul(front)
	}
	return t, nil
}
