package priority

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
)

// A Variable is a random variable of the low class.
type Variable int

// The variables.
const (
	System Variable = iota // low cells present at the start of a slot
	Queue                  // those of them not in service
	Delay
	Wait // the delay less one slot
)

func (v Variable) isTime() bool { return v == Delay || v == Wait }

// lagrangeBelow is the delay up to which Lagrange's formula beats the circle.
// BenchmarkDelayRoutes shows both.
const lagrangeBelow = 256

// Low is the low class of a stable queue. It is safe for concurrent use.
type Low struct {
	joint      Joint
	mean, idle *big.Rat     // λ₂ and 1 − λ
	totalPole  precise.Real // z_T

	lagrangeBelow int
	regimes       memo.Cache[Variable, Regime]
	branchPoints  memo.Cache[key, point]
	constants     memo.Cache[key, leadingTerm]
	excesses      memo.Cache[key, excess]
	delayTails    memo.Cache[key, precise.Ball]
	circles       memo.Cache[key, []precise.Ball]
}

type key struct {
	of   Variable
	size int
	prec uint
}

// NewLow returns the low class of the queue with the given arrivals, among which
// are low cells. totalPole is the zero of z − A_T(z) above 1. It is not called
// unless two cells can arrive at once.
func NewLow(j Joint, totalPole precise.Real) *Low {
	return &Low{
		joint: j, totalPole: totalPole, lagrangeBelow: lagrangeBelow,
		mean: j.taylorAtOne(0, 1), idle: complement(j.Total().Mean()),
	}
}

// Waits reports whether a low cell ever has to wait. If so, the generating
// functions have singularities, and each variable takes every value from its least on.
func (m *Low) Waits() bool { return m.joint.Total().Support().Greatest > 1 }

// kernel returns the kernel behind a variable.
func (m *Low) kernel(of Variable) kernel {
	if of.isTime() {
		return busyPeriod{m.joint.High()}
	}
	return m.joint
}

// PMF returns P[X = n]. The difference of two tails loses few bits, since they
// fall at a geometric rate in the end.
func (m *Low) PMF(ctx context.Context, of Variable, n int, prec uint) (precise.Ball, error) {
	before, err := m.Tail(ctx, of, n-1, prec)
	if err != nil {
		return before, err
	}
	after, err := m.Tail(ctx, of, n, prec)
	return before.Sub(after), err
}

// Tail returns P[X > n].
func (m *Low) Tail(ctx context.Context, of Variable, n int, prec uint) (precise.Ball, error) {
	if of == Wait {
		of, n = Delay, n+1
	}
	switch {
	case n < 0 || of == Delay && n <= m.joint.leastAhead():
		return precise.Int(1, prec), nil
	case !m.Waits() && of == System && n == 0:
		return precise.Rat(m.mean, prec), nil
	case !m.Waits():
		return precise.Int(0, prec), nil
	case of == Delay && n < m.lagrangeBelow:
		return m.delayTails.Get(ctx, key{of, n, prec}, func() (precise.Ball, error) { return m.delayTail(ctx, n, prec) })
	}
	size := sizeAbove(n)
	tails, err := m.circles.Get(ctx, key{of, size, prec}, func() ([]precise.Ball, error) { return m.tailsByCircle(ctx, of, size, prec) })
	if err != nil || tails == nil {
		return precise.Unknown(), err
	}
	return tails[n], nil
}

// sizeAbove returns a power of two above n. Rounding sizes up lets a sweep share
// its work, at twice the cost of its last row.
func sizeAbove(n int) int { return max(8, 1<<bits.Len(uint(n))) }
