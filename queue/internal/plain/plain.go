// Package plain holds what priority classes and shared buffers are built from: the
// first terms and the exact moments of a queue with one server and one slot a
// service, and a common limit on their work.
//
// Such a queue has the generating function Q(z) = (1 − λ)/(1 − H(z)), where λ < 1 is the
// mean number of arrivals a in a slot and H has the coefficients hₖ = P[a > k].
package plain

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// A Queue gives the first masses and tails of the cells that wait. Neither
// recurrence subtracts, and a value that is zero is exactly zero.
type Queue struct {
	Arrivals law.Table // with one more term than is asked of the queue
	idle     precise.Ball
}

// NewQueue prepares the terms at 0 to size−1.
func NewQueue(ctx context.Context, l law.Law, size int, prec uint) (*Queue, error) {
	table, err := l.Table(ctx, size+1, prec)
	return &Queue{table, precise.Rat(Idle(l), prec)}, err
}

// Masses returns P[queue = n].
func (q *Queue) Masses(ctx context.Context) ([]precise.Ball, error) {
	source := make([]precise.Ball, len(q.Arrivals.Mass)-1)
	source[0] = q.idle
	return q.divide(ctx, source)
}

// Tails returns P[queue > n].
func (q *Queue) Tails(ctx context.Context) ([]precise.Ball, error) {
	return q.divide(ctx, q.Arrivals.Excess[1:])
}

// divide returns source/(1 − H).
func (q *Queue) divide(ctx context.Context, source []precise.Ball) ([]precise.Ball, error) {
	h, scale := Trim(q.Arrivals.Tail[1:]), q.Arrivals.Mass[0].Inv()
	x := make([]precise.Ball, len(source))
	for n := 0; n < len(x) && ctx.Err() == nil; n++ {
		x[n] = source[n].Add(precise.Convolve(h, x[:n])).Mul(scale)
	}
	return x, ctx.Err()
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
