// Package slotted gives the contents, the delay and the loss of a slotted queue whose
// arrivals depend on a phase, from the law of its chain of levels.
//
// With c servers, room for K cells and a arrivals in a slot, the contents move as
// v′ = min(max(v − c, 0) + a, K). The level is the number of waiting cells, max(v − c, 0). It
// takes steps of a − c between 0 and K − c. Contents above c are c plus the level. Contents
// of c − k follow a step that would have ended at level −k.
//
// The delay follows from the contents by Vinck and Bruneel's (17), which needs no
// independence: a slot with q waiting cells stands for c − |q − c·w| accepted cells that
// wait for w ≥ 1 slots, where that is positive. The rest of its cells in service did not wait.
package slotted

import (
	"context"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
)

// A Variable is a random variable of the queue.
type Variable int

// The variables. The wait is that of an accepted cell, and the delay is one slot more.
const (
	System Variable = iota
	Waiting
	Wait
	Delay
)

// A Queue answers for every buffer, which may be [levels.Unbounded]. It is safe for concurrent use.
type Queue struct {
	servers int64
	solver  *levels.Solver
}

// New returns the queue whose chain has the steps a − servers, and no boundary or marks.
func New(servers int, build func(ctx context.Context, prec uint) (*levels.Chain, error)) *Queue {
	return &Queue{int64(servers), levels.New(build)}
}

// Law returns the law of the waiting cells.
func (q *Queue) Law(ctx context.Context, buffer int64, prec uint) (*levels.Law, error) {
	return q.solver.Law(ctx, q.top(buffer), prec)
}

func (q *Queue) top(buffer int64) int64 {
	if buffer == levels.Unbounded {
		return buffer
	}
	return max(0, buffer-q.servers)
}

// evaluate returns what f finds in the law for a buffer.
func (q *Queue) evaluate(ctx context.Context, buffer int64, prec uint, f func(*contents) precise.Ball) (precise.Ball, error) {
	law, err := q.Law(ctx, buffer, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	c := &contents{ctx: ctx, law: law, servers: q.servers, buffer: buffer, top: q.top(buffer), prec: prec}
	if x := f(c); c.err == nil {
		return x, nil
	}
	return precise.Unknown(), c.err
}

// Lost returns the mean number of cells that are lost in a slot.
func (q *Queue) Lost(ctx context.Context, buffer int64, prec uint) (precise.Ball, error) {
	return q.evaluate(ctx, buffer, prec, (*contents).lost)
}

// Mass returns P[of = n].
func (q *Queue) Mass(ctx context.Context, of Variable, buffer, n int64, prec uint) (precise.Ball, error) {
	return q.evaluate(ctx, buffer, prec, func(c *contents) precise.Ball { return c.mass(of, n) })
}

// Tail returns P[of > n].
func (q *Queue) Tail(ctx context.Context, of Variable, buffer, n int64, prec uint) (precise.Ball, error) {
	return q.evaluate(ctx, buffer, prec, func(c *contents) precise.Ball { return c.tail(of, n) })
}

// Mean returns the mean of a variable.
func (q *Queue) Mean(ctx context.Context, of Variable, buffer int64, prec uint) (precise.Ball, error) {
	return q.evaluate(ctx, buffer, prec, func(c *contents) precise.Ball { return c.mean(of) })
}

// Variance returns the variance of a variable.
func (q *Queue) Variance(ctx context.Context, of Variable, buffer int64, prec uint) (precise.Ball, error) {
	return q.evaluate(ctx, buffer, prec, func(c *contents) precise.Ball { return c.variance(of) })
}
