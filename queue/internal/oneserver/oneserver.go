// Package oneserver gives the first tails and the exact moments of the simplest slotted
// queue: one server, one slot for each service, and an infinite buffer. Priority classes
// and shared buffers are built from such queues.
//
// The number of cells that wait has the generating function Q(z) = (1 − λ)/(1 − H(z)),
// where λ < 1 is the mean of the arrivals a in a slot, and H has the coefficients
// hₖ = P[a > k]. Multiplying out the denominator gives a recurrence for the tails that has
// no negative term, and expanding Q at z = 1 gives the moments as fractions.
package oneserver

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// Tails returns P[queue > n] for n below size, by a recurrence that subtracts nothing.
func Tails(ctx context.Context, l law.Law, size int, prec uint) ([]precise.Ball, error) {
	a, err := l.Table(ctx, size+1, prec)
	if err != nil {
		return nil, err
	}
	h, scale := Trim(a.Tail[1:]), a.Mass[0].Inv()
	tails := make([]precise.Ball, size)
	for n := 0; n < size && ctx.Err() == nil; n++ {
		tails[n] = a.Excess[n+1].Add(precise.Convolve(h, tails[:n])).Mul(scale)
	}
	return tails, ctx.Err()
}

// Trim drops the exact zeros at the end of a polynomial.
func Trim(p []precise.Ball) []precise.Ball {
	for len(p) > 0 && p[len(p)-1].IsZero() {
		p = p[:len(p)-1]
	}
	return p
}

// Idle returns 1 − λ.
func Idle(l law.Law) *big.Rat { return new(big.Rat).Sub(big.NewRat(1, 1), l.Mean()) }

// Moments are the exact mean and variance of a variable.
type Moments struct{ Mean, Variance *big.Rat }

// Plus returns the moments of the sum of two independent variables.
func (m Moments) Plus(n Moments) Moments {
	return Moments{new(big.Rat).Add(m.Mean, n.Mean), new(big.Rat).Add(m.Variance, n.Variance)}
}

// QueueMoments returns the moments of the cells that wait.
func QueueMoments(l law.Law) Moments {
	// With H(1+t) = λ + u₂t + u₃t² + ..., Q(1+t) = 1 + μt + (μ² + u₃/(1−λ))t² + ...
	u, idle := l.TaylorAtOne(4), Idle(l)
	mean, third := u[2].Quo(u[2], idle), u[3].Quo(u[3], idle)
	variance := new(big.Rat).Mul(mean, mean)
	return Moments{mean, variance.Add(variance, mean).Add(variance, third).Add(variance, third)}
}

// SystemMoments returns the moments of the cells present: the queue and one slot's arrivals.
func SystemMoments(l law.Law) Moments {
	return QueueMoments(l).Plus(Moments{l.Mean(), law.Variance(l)})
}
