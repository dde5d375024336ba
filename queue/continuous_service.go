package queue

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// A ServiceLaw is the law of a service time with mean 1.
// The zero value is deterministic.
type ServiceLaw struct{ phases int }

// DeterministicService returns the law of a service that takes exactly 1.
func DeterministicService() ServiceLaw { return ServiceLaw{} }

// ExponentialService returns the exponential law.
func ExponentialService() ServiceLaw { return ServiceLaw{1} }

// ErlangService returns the law of a sum of r equal exponential phases.
func ErlangService(r int) (ServiceLaw, error) {
	if r < 1 || r > maxLawOrder {
		return ServiceLaw{}, invalid("service-law", "an Erlang law cannot have %d phases: give 1 to the limit of %d", r, maxLawOrder)
	}
	return ServiceLaw{r}, nil
}

// delayMoments returns the mean and the variance of a delay, given those of the wait.
// A cell's service is independent of its wait.
func (s ServiceLaw) delayMoments(mean, variance precise.Real) (precise.Real, precise.Real) {
	if s.phases > 0 {
		variance = combined(variance, precise.Exactly(big.NewRat(1, int64(s.phases))), precise.Ball.Add)
	}
	return mapped(mean, func(mean precise.Ball) precise.Ball { return mean.AddInt(1) }), variance
}

// noRoom solves every queue that has 0 places.
type noRoom struct{}

func (noRoom) contents(Variable) (*Distribution, error) {
	zero := exactly(wholeNumber(0))
	return &Distribution{
		pmf: func(n int64) (Quantity, error) {
			if n == 0 {
				return exactly(wholeNumber(1)), nil
			}
			return zero, nil
		},
		tail:     func(int64) (Quantity, error) { return zero, nil },
		mean:     zero,
		variance: zero,
	}, nil
}

func (noRoom) time(of Variable) (*TimeDistribution, error) {
	return nil, invalid("buffer", "0 places accept no cell, so there is no %s: give 1 or more", of)
}

func wholeNumber(n int64) precise.Real { return precise.Exactly(big.NewRat(n, 1)) }
