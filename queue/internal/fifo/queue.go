package fifo

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/tie"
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
	q.walk = newWalk(arrivals.Reduce(q.step), spare/q.step, q.service)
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

// Tail returns P[v > n], which is 1 for a negative n. At a high precision it is an exact
// fraction wherever that can be proven, so that it can be found equal to a target.
func (q *Queue) Tail(ctx context.Context, v Variable, n int64, prec uint) (precise.Ball, error) {
	x, shift := q.contents(v)
	m := q.down(n - shift)
	tail := func(ctx context.Context, prec uint) (precise.Ball, error) { return q.walk.tail(ctx, x, m, prec) }
	if v == Wait {
		_, threshold := q.waitEvent(max(n, 0))
		m = q.down(threshold)
		tail = func(ctx context.Context, prec uint) (precise.Ball, error) { return q.waitTail(ctx, n, prec) }
	}
	return tie.Recognise(tail, func(ctx context.Context, prec uint) (float64, error) {
		if v == Present && m == 0 && q.walk.c == 1 { // the server is busy with probability E[b]
			return tie.Bits(q.walk.slack.Denom()), nil
		}
		bits, err := q.walk.denominatorBits(ctx, m, prec)
		return bits + tie.Bits(q.arrivals.Mean().Num()), err // a tail of the wait is divided by the mean
	})(ctx, prec)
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
	// A slot brings least cells for certain, and then a groups of step cells. A randomly
	// chosen cell is either among the first least, or at some place within one of the groups.
	early, err := spread(extra{slots: slots}, threshold, q.least)
	if err != nil {
		return early, err
	}
	late, err := spread(extra{slots, true}, threshold-q.least, q.step)
	return early.Add(late.MulRat(q.walk.rate)).MulRat(new(big.Rat).Inv(q.arrivals.Mean())), err
}
