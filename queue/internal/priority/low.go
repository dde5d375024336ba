package priority

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/pgf"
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

const (
	// lagrangeBelow is the delay up to which Lagrange's formula beats the circle.
	// BenchmarkDelayRoutes shows both.
	lagrangeBelow = 256
	// contourFrom is the least n for which a contour is tried. Below it the circle is as quick.
	contourFrom = 256
	// The greatest n of a mass or a tail, where a contour applies and where only the circle does.
	maxPoint, maxCirclePoint = 1_000_000_000, 100_000
)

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
	singleTails   memo.Cache[key, precise.Ball] // by Lagrange's formula or by a contour
	ledger        pgf.Ledger[key]
	circles       memo.Cache[key, []precise.Ball]
}

// A key names a table of the given size, or a single value at n = size.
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
		return m.singleTails.Get(ctx, key{of, n, prec}, func() (precise.Ball, error) { return m.delayTail(ctx, n, prec) })
	}
	table := key{of, sizeAbove(n), prec}
	if n >= contourFrom && m.integrand(of, n) != nil {
		tail, err := m.singleTails.Get(ctx, key{of, n, prec}, func() (precise.Ball, error) { return m.farTail(ctx, n, table) })
		if err != nil || tail.IsFinite() {
			return tail, err
		}
	}
	tails, err := m.circles.Get(ctx, table, func() ([]precise.Ball, error) { return m.tailsByCircle(ctx, of, table.size, prec) })
	if err != nil || tails == nil {
		return precise.Unknown(), err
	}
	return tails[n], nil
}

// farTail returns the tail at n by a contour, or the unknown ball if the table that holds it
// is the better route.
func (m *Low) farTail(ctx context.Context, n int, table key) (precise.Ball, error) {
	r, circle := m.farRequest(table.of, n, table.prec), m.circleWork(table.of, table.size, table.prec)
	work := m.contourWork(r, r.usualNodes())
	if !m.ledger.PrefersSingle(table, work, circle) {
		return precise.Unknown(), nil
	}
	if err := work.Check(""); err != nil {
		return precise.Unknown(), err
	}
	return m.tailByContour(ctx, r, min(circle.Time(), cost.MaxSteps))
}

// Limit returns the greatest n at which the masses and tails of a variable can be asked.
func (m *Low) Limit(of Variable) int64 {
	if m.integrand(of, 1) == nil {
		return maxCirclePoint
	}
	return maxPoint
}

// sizeAbove returns a power of two above n. Rounding sizes up lets a sweep share
// its work, at twice the cost of its last row.
func sizeAbove(n int) int { return max(8, 1<<bits.Len(uint(n))) }
