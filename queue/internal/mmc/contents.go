package mmc

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/expseries"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// Unlimited is the size of an infinite buffer.
const Unlimited = math.MaxInt64

// A Model holds the work that all buffers of one rate and number of servers share.
type Model struct {
	rate    *big.Rat
	servers int64
	heads   memo.Cache[headKey, head]
}

type headKey struct {
	servers int64
	prec    uint
}

// A head describes the states in which a server is idle.
type head struct {
	full precise.Ball // w(c)
	idle precise.Ball // Σ w(n) over n < c
}

// New returns the model with a positive rate of arrivals and at least one server.
func New(rate *big.Rat, servers int64) *Model { return &Model{rate: rate, servers: servers} }

// A Queue is a model with a buffer.
type Queue struct {
	model   *Model
	servers int64    // c, or K if that is less, since no more are ever busy
	waiting int64    // W, or Unlimited
	load    *big.Rat // ρ
}

// WithBuffer returns the queue with room for k ≥ 0 cells, those in service included.
// If k is Unlimited, the load must be below 1.
func (m *Model) WithBuffer(k int64) *Queue {
	q := &Queue{model: m, servers: min(m.servers, k), waiting: Unlimited}
	if k != Unlimited {
		q.waiting = k - q.servers
	}
	q.load = new(big.Rat).Quo(m.rate, big.NewRat(max(q.servers, 1), 1))
	return q
}

// weights are those of the states of a queue, at one precision.
type weights struct {
	*Queue
	head
	prec uint
}

func (q *Queue) weights(ctx context.Context, prec uint) (weights, error) {
	h, err := q.model.heads.Get(ctx, headKey{q.servers, prec}, func() (head, error) {
		idle, err := expseries.Sum(ctx, 0, q.servers, q.model.rate, prec)
		return head{expseries.Term(q.servers, q.model.rate, prec), idle}, err
	})
	return weights{q, h, prec}, err
}

// at returns w(n), for n ≤ K.
func (w weights) at(n int64) precise.Ball {
	if n < w.servers {
		return expseries.Term(n, w.model.rate, w.prec)
	}
	return w.full.Mul(power(w.load, n-w.servers, w.prec))
}

// power returns x^n, for n ≥ 0, with the bits that a power loses made up.
func power(x *big.Rat, n int64, prec uint) precise.Ball {
	return precise.Rat(x, prec+uint(bits.Len64(uint64(n)))).PowInt(n)
}

// busy returns the sums of w(c + from + i) over all such states, for from ≤ W + 1.
func (w weights) busy(from int64) powerSums {
	count := w.waiting
	if count != Unlimited {
		count += 1 - from
	}
	return geometricSums(w.load, count, w.prec).times(w.at(w.servers + from))
}

// share returns a weight over that of all states.
func (w weights) share(weight precise.Ball) precise.Ball {
	return weight.Quo(w.idle.Add(w.busy(0).total))
}

// Mass returns the chance of n ≥ 0 cells in the system.
func (q *Queue) Mass(ctx context.Context, n int64, prec uint) (precise.Ball, error) {
	w, err := q.weights(ctx, prec)
	if err != nil || n-q.servers > q.waiting {
		return precise.Ball{}, err
	}
	return w.share(w.at(n)), nil
}

// Tail returns the chance of more than n ≥ 0 cells in the system.
func (q *Queue) Tail(ctx context.Context, n int64, prec uint) (precise.Ball, error) {
	w, err := q.weights(ctx, prec)
	if err != nil || n-q.servers >= q.waiting {
		return precise.Ball{}, err
	}
	idle, err := expseries.Sum(ctx, n+1, q.servers, q.model.rate, prec)
	return w.share(idle.Add(w.busy(max(0, n+1-q.servers)).total)), err
}

// NoneWaiting returns the chance of at most c cells in the system.
func (q *Queue) NoneWaiting(ctx context.Context, prec uint) (precise.Ball, error) {
	w, err := q.weights(ctx, prec)
	return w.share(w.idle.Add(w.full)), err
}

// SystemMoments returns the mean and the variance of the cells in the system.
func (q *Queue) SystemMoments(ctx context.Context, prec uint) (mean, variance precise.Ball, err error) {
	w, err := q.weights(ctx, prec+momentBits)
	if err != nil {
		return mean, variance, err
	}
	// Below c, n·w(n) = a·w(n−1) and n·(n−1)·w(n) = a²·w(n−2).
	once, err := expseries.Sum(ctx, 0, q.servers-1, q.model.rate, w.prec)
	if err != nil {
		return mean, variance, err
	}
	twice, err := expseries.Sum(ctx, 0, q.servers-2, q.model.rate, w.prec)
	idle := powerSums{w.idle, once.MulRat(q.model.rate), twice.MulRat(q.model.rate).Add(once).MulRat(q.model.rate)}
	mean, variance = idle.plus(w.busy(0).shifted(q.servers)).moments()
	return mean, variance, err
}

// momentBits are added for a variance, which is the difference of two numbers of
// up to K². Where they do not suffice the ball is wide, and the caller asks again.
const momentBits = 64

// QueueMoments returns the mean and the variance of the cells that wait.
func (q *Queue) QueueMoments(ctx context.Context, prec uint) (mean, variance precise.Ball, err error) {
	w, err := q.weights(ctx, prec+momentBits)
	mean, variance = powerSums{total: w.idle}.plus(w.busy(0)).moments()
	return mean, variance, err
}

// DenominatorBits returns a b such that the masses and tails up to n, the loss ratio
// and the chance of waiting are fractions with denominators of at most 2^b.
//
// Let a = p/d and ρ = u/v. The factor c!·d^c·v^W makes every weight a whole number
// of at most max(p, c·d)^c·max(u, v)^W, and each value is a ratio of sums of at most
// K + 1 weights. In an infinite buffer the weights from any state on sum to v/(v − u)
// times the first. So there v − u takes the place of one v, with W = max(n − c, 0) + 2.
func (q *Queue) DenominatorBits(n int64) float64 {
	waiting, rate := q.waiting, q.model.rate
	if waiting == Unlimited {
		waiting = max(n-q.servers, 0) + 2
	}
	perServer := max(tie.Bits(rate.Num()), tie.Bits(big.NewInt(max(q.servers, 1)))+tie.Bits(rate.Denom()))
	perPlace := max(tie.Bits(q.load.Num()), tie.Bits(q.load.Denom()))
	return float64(q.servers)*perServer + float64(waiting)*perPlace + tie.Bits(big.NewInt(q.servers+waiting+1))
}
