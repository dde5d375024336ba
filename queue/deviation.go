package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/deviation"
)

// A CGF is the cumulant generating function Λ(s) = log E[e^(sX)] of a continuous
// variable X. Its methods are the large-deviation estimates of P[X > at] in
// sections 3 and 4 of Van Mieghem.
type CGF struct {
	// Taylor encloses the first n Taylor coefficients of Λ around every point of
	// s, at the precision of s. It gives unknown balls where Λ is not finite.
	Taylor func(s precise.Ball, n int) []precise.Ball
	// Limit is the s > 0 up to which Λ is finite, or nil if it is for every s.
	Limit *big.Rat
}

const (
	maxSaddleTerms = 500
	// maxSaddleWork is the limit on [deviation.SaddleWork].
	maxSaddleWork = 3e13
)

// Chernoff returns the bound exp(−I) of (12), where I is the greatest value of
// at·s − Λ(s) for s ≥ 0. Up to the mean it is 1. The greatest value must be
// attained below Limit, or else no digit can be certified.
func (k CGF) Chernoff(at *big.Rat) precise.Real {
	if err := k.check(at); err != nil {
		return refusing(err)
	}
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		return deviation.CGF(k).Chernoff(ctx, at, prec)
	}
}

// Rate returns the estimate exp(−I)/(s·√(2π·Λ″(s))) of (20), at the s that
// attains I. It is defined above the mean.
func (k CGF) Rate(at *big.Rat) precise.Real {
	if err := k.check(at); err != nil {
		return refusing(err)
	}
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		if deviation.CGF(k).NotAboveMean(at, prec) {
			return precise.Unknown(), invalid("at", "the rate function's estimate holds above the mean only: give a larger point")
		}
		return deviation.CGF(k).Rate(ctx, at, prec)
	}
}

// Saddle returns the expansion (17) with the given number of terms after its
// leading 1, each with the factor (−1)^m of (80). The series diverges as a rule.
func (k CGF) Saddle(at *big.Rat, terms int) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		t, err := k.saddleTerms(ctx, at, terms, prec)
		return precise.Sum(t), err
	}
}

// SmallestTerm finds the smallest of the first 40 terms of (17). It returns the
// number of terms before that one, where [CGF.Saddle] is best stopped, and the
// term's size, which estimates the error there and is no bound.
func (k CGF) SmallestTerm(ctx context.Context, at *big.Rat) (terms int, estimate precise.Real, err error) {
	if err = k.check(at); err == nil {
		terms, err = deviation.CGF(k).SmallestTerm(ctx, at)
	}
	if err != nil {
		return 0, nil, err
	}
	return terms, func(ctx context.Context, prec uint) (precise.Ball, error) {
		t, err := k.saddleTerms(ctx, at, terms+1, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		return t[terms+1].Abs(), nil
	}, nil
}

// saddleTerms returns the terms 0 to n of (17), each times the factor in front.
func (k CGF) saddleTerms(ctx context.Context, at *big.Rat, n int, prec uint) ([]precise.Ball, error) {
	if err := k.check(at); err != nil {
		return nil, err
	}
	if n < 0 || n > maxSaddleTerms {
		return nil, invalid("terms", "%d is outside the limit: give 0 to %d", n, maxSaddleTerms)
	}
	if deviation.SaddleWork(n, prec) > maxSaddleWork {
		return nil, invalid("terms", "%d terms at %d bits are past the limit on work: ask for fewer terms or digits", n, prec)
	}
	return deviation.CGF(k).SaddleTerms(ctx, at, n, prec)
}

func (k CGF) check(at *big.Rat) error {
	switch {
	case k.Taylor == nil:
		return invalid("law", "the cumulant generating function is missing: set Taylor")
	case k.Limit != nil && k.Limit.Sign() <= 0:
		return invalid("law", "the limit of the cumulant generating function is not positive: give one above 0, or none")
	case at == nil:
		return invalid("at", "the point is missing: give one")
	}
	return nil
}
