package fifo

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
)

// MaxPoint is the greatest n at which masses and tails can be asked.
const MaxPoint = 1_000_000_000_000

// A Variable is one of the distributions of a queue.
type Variable int

// The variables. The delay is the wait plus the service time.
const (
	Waiting Variable = iota // the cells not in service
	Present                 // all cells
	Wait                    // a cell's slots before its service
)

// A Queue is safe for concurrent use, and keeps what calls at one precision can share.
type Queue struct {
	arrivals         law.Law
	servers, service int64
	// A slot brings least + step·a cells, where a is the walk's variable. So step·q cells wait.
	least, step int64
	walk        *walk
	floats      memo.Cache[int, []float64]
}

// New returns the queue, whose load must be below 1.
func New(arrivals law.Law, servers, service int) *Queue {
	q := &Queue{arrivals: arrivals, servers: int64(servers), service: int64(service)}
	support := arrivals.Support()
	q.least = support.Least
	spare := q.servers - q.service*q.least
	q.step = law.GCD(spare, support.Span)
	if listed, ok := arrivals.(law.Listed); ok {
		arrivals = listed.Reduce(q.step)
	}
	q.walk = newWalk(arrivals, spare/q.step, q.service)
	return q
}

// Queues reports whether a cell ever waits. If not, there is no pole.
func (q *Queue) Queues() bool { return q.walk.rises }

// Pole returns the real zero of z^c − B(z) above 1, for a queue where cells wait.
func (q *Queue) Pole(ctx context.Context, prec uint) (precise.Ball, error) {
	z, err := q.walk.pole(ctx, prec)
	return powerFraction(z, 1, q.step), err
}

// contents returns how the cells of v lie on the walk's lattice: shift + step·(q + x).
func (q *Queue) contents(v Variable) (x extra, shift int64) {
	if v == Present {
		return extra{slots: q.service}, q.service * q.least
	}
	return extra{}, 0
}

// down returns the greatest point of the walk's lattice that stands for at most n cells.
func (q *Queue) down(n int64) int64 {
	if n < 0 {
		return -1
	}
	return n / q.step
}

// Tail returns P[v > n], which is 1 for a negative n.
func (q *Queue) Tail(ctx context.Context, v Variable, n int64, prec uint) (tail precise.Ball, err error) {
	if x, shift := q.contents(v); v == Wait {
		tail, err = q.waitTail(ctx, n, prec)
	} else {
		tail, err = q.walk.tail(ctx, x, q.down(n-shift), prec)
	}
	if err != nil {
		return tail, err
	}
	return q.asFraction(ctx, v, n, tail, prec)
}

// Mass returns P[v = n].
func (q *Queue) Mass(ctx context.Context, v Variable, n int64, prec uint) (precise.Ball, error) {
	x, shift := q.contents(v)
	switch {
	case v != Wait && (n < shift || (n-shift)%q.step != 0), n < 0:
		return precise.Ball{}, nil
	case v != Wait:
		return q.walk.mass(ctx, x, (n-shift)/q.step, prec)
	}
	before, err := q.waitTail(ctx, n-1, prec)
	if err != nil {
		return before, err
	}
	after, err := q.waitTail(ctx, n, prec)
	return before.Sub(after), err
}

// waitEvent restates Gao et al. (9): a cell waits more than n slots if the waiting
// cells, the arrivals in some slots and those ahead in its own exceed a threshold.
func (q *Queue) waitEvent(n int64) (slots, threshold int64) {
	return q.service - 1 - n%q.service, (n/q.service+1)*q.servers - 1
}

func (q *Queue) waitTail(ctx context.Context, n int64, prec uint) (precise.Ball, error) {
	if n < 0 {
		return precise.Int(1, prec), nil
	}
	if !q.Queues() {
		return precise.Ball{}, nil
	}
	slots, threshold := q.waitEvent(n)
	threshold -= slots * q.least
	// spread sums P[step·(q + x) + u > top] over u from 0 to count−1.
	spread := func(x extra, top, count int64) (sum precise.Ball, err error) {
		for count > 0 && err == nil {
			run := min(count, top-q.down(top)*q.step+1)
			if top < 0 {
				run = count
			}
			var tail precise.Ball
			tail, err = q.walk.tail(ctx, x, q.down(top), prec)
			sum, top, count = sum.Add(tail.MulInt(run)), top-run, count-run
		}
		return sum, err
	}
	// The cell is one of the least that its slot always brings, or comes after them
	// at some place in a group of step cells.
	early, err := spread(extra{slots: slots}, threshold, q.least)
	if err != nil {
		return early, err
	}
	late, err := spread(extra{slots, true}, threshold-q.least, q.step)
	return early.Add(late.MulRat(q.walk.rate)).MulRat(new(big.Rat).Inv(q.arrivals.Mean())), err
}
