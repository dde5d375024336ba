package queue

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/deviation"
)

// A Sum is a sum of independent exponential variables. Get one from [Erlang] or [Exponentials].
type Sum struct {
	solver deviation.Sum
}

const (
	maxPhases = 100_000
	maxRates  = 256
)

// Erlang returns the sum of n exponential variables of rate 1.
func Erlang(n int) (*Sum, error) {
	if n < 1 || n > maxPhases {
		return nil, invalid("law", "%d phases is outside the limit: give 1 to %d", n, maxPhases)
	}
	return &Sum{deviation.Erlang(n)}, nil
}

// Exponentials returns the sum of exponential variables with the given rates,
// which may repeat.
func Exponentials(rates []*big.Rat) (*Sum, error) {
	if len(rates) < 1 || len(rates) > maxRates {
		return nil, invalid("law", "%d rates is outside the limit: give 1 to %d", len(rates), maxRates)
	}
	if slices.ContainsFunc(rates, func(r *big.Rat) bool { return r == nil || r.Sign() <= 0 }) {
		return nil, invalid("law", "a rate is not positive: give rates above 0")
	}
	return &Sum{deviation.Exponentials(rates)}, nil
}

// Mean returns the sum of the reciprocal rates.
func (x *Sum) Mean() Quantity { return exactly(precise.Exactly(x.solver.Mean())) }

// Variance returns the sum of the squared reciprocal rates.
func (x *Sum) Variance() Quantity { return exactly(precise.Exactly(x.solver.Variance())) }

// CGF returns the cumulant generating function, −Σ log(1 − s/rate).
func (x *Sum) CGF() CGF {
	return CGF(x.solver.CGF())
}

// Tail returns P[X > at]. Its approximations are Chernoff, Saddle and, above the
// mean, Rate. By default Saddle stops before the term that [CGF.SmallestTerm] finds.
func (x *Sum) Tail(at *big.Rat) (Quantity, error) {
	if err := x.CGF().check(at); err != nil {
		return Quantity{}, err
	}
	if at.Sign() < 0 {
		return Quantity{}, invalid("at", "%s is negative: give 0 or more", at.RatString())
	}
	const mostDecay = 1e15 // keeps exp(−rate·at) within the range of a ball
	if decay, _ := new(big.Rat).Mul(at, x.CGF().Limit).Float64(); decay > mostDecay {
		return Quantity{}, invalid("at", "the point times the least rate is past the limit of %g: give a smaller point", mostDecay)
	}
	at, k := new(big.Rat).Set(at), x.CGF()
	q := exactly(func(ctx context.Context, prec uint) (precise.Ball, error) { return x.solver.Tail(ctx, at, prec) })
	if at.Cmp(x.solver.Mean()) > 0 {
		q = q.with(Chernoff, k.Chernoff(at)).with(Rate, k.Rate(at))
	} else {
		q = q.with(Chernoff, precise.Exactly(big.NewRat(1, 1)))
	}
	if at.Sign() == 0 {
		return q, nil
	}
	return q.withTerms(Saddle, func(terms int) (precise.Real, error) {
		if terms > 0 {
			return k.Saddle(at, terms), nil
		}
		return func(ctx context.Context, prec uint) (precise.Ball, error) {
			terms, _, err := k.SmallestTerm(ctx, at)
			if err != nil {
				return precise.Unknown(), err
			}
			return k.Saddle(at, terms)(ctx, prec)
		}, nil
	}), nil
}
