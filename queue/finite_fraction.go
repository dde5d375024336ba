package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// recognised returns x, which is a loss ratio or a tail of f. Where a ball proves it
// to be a short fraction, it is given as that, so that it can be found equal to a target:
// with geometric arrivals at load 1, for one, 99 places lose exactly 1/100.
func (f *Finite) recognised(x precise.Real) precise.Real {
	return tie.Recognise(x, func(context.Context, uint) (float64, error) { return f.denominatorBits(), nil })
}

// denominatorBits returns a b such that every loss ratio and tail of f is a fraction
// with a denominator of at most 2^b, or +Inf if they need not be rational.
//
// The masses of the contents are in proportion to the principal minors of order K of
// I − P, for the matrix P of transitions. The minors lie between 0 and 1, and D^K makes
// them whole, where D is the denominator of the law of arrivals. A negative binomial law
// has w^(r+j) at j arrivals, but the transitions in a term of a minor form cycles, so they
// bring at most c cells on average, and D = w^(r+c) serves.
//
// The sum of the minors adds a factor K+1, and the weights of a delay a factor c. With
// E[a] = n/d a loss ratio adds n, and that in continuous time n + d more.
func (f *Finite) denominatorBits() float64 {
	q, mean := f.queue, f.queue.arrivals.Mean()
	factors := big.NewInt((f.places + 1) * int64(q.servers))
	factors.Mul(factors, mean.Num()).Mul(factors, new(big.Int).Add(mean.Num(), mean.Denom()))
	if f.places == 0 {
		return tie.Bits(factors)
	}
	return float64(f.places)*law.MassBits(q.arrivals.law, int64(q.servers)) + tie.Bits(factors)
}
