package finite

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// LossRatio encloses the share of the arriving cells that find the buffer full.
func (b *Buffer) LossRatio(ctx context.Context, prec uint) (precise.Ball, error) {
	if b.places == 0 {
		return precise.Exactly(big.NewRat(1, 1))(ctx, prec)
	}
	lost, err := b.lost(ctx, prec)
	return lost.Quo(precise.Rat(b.arrivals.Mean(), prec)), err
}

// lost returns the mean number of cells that are lost in a slot.
func (b *Buffer) lost(ctx context.Context, prec uint) (precise.Ball, error) {
	if b.servers == 1 && b.infinite != nil {
		if lost, ok, err := b.lostByInfinite(ctx, 0, prec); ok || err != nil {
			return lost, err
		}
	}
	steps, err := b.reductionSteps(ctx, false, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	if steps > cheapSteps && b.waiting() > 0 {
		byLevels := b.levelsSteps(prec)
		if lost, ok, err := b.lostLarge(ctx, min(steps, byLevels), prec); ok || err != nil {
			return lost, err
		}
		if byLevels < min(steps, cost.MaxSteps) {
			return b.levels.Lost(ctx, b.places, prec)
		}
	}
	return b.solver.Lost(ctx, int(b.places), prec)
}

// lostLarge tries the routes whose time does not grow with K, given the time that they must beat.
// From load 1 up and in a stretch it uses that the loss is E[X] plus the idle servers.
func (b *Buffer) lostLarge(ctx context.Context, steps float64, prec uint) (lost precise.Ball, ok bool, err error) {
	if b.factor > 1 {
		lost, err = b.lostByCoarse(ctx, prec)
		return lost, true, err
	}
	root, err := b.root(ctx, roughBits)
	if err != nil {
		return lost, false, err
	}
	switch drift := precise.Rat(b.drift, prec); {
	case drift.Positive():
		if lost, bound := b.lostInOverload(root, prec); negligible(bound, drift, prec+spareBits) {
			return lost, true, nil
		}
	case drift.Negative():
		// The loss is about ζ^−M of the idle servers, so their difference cancels these bits.
		cancelled := float64(b.waiting()+1) * root.Log().Float64() / math.Ln2
		if cancelled >= float64(prec) || b.skipsNoState() {
			return b.lostByInfinite(ctx, steps, prec)
		}
		prec += (uint(cancelled) + 32) &^ 63
	}
	s, err := b.findStretch(ctx, steps, prec)
	if s == nil {
		return lost, false, err
	}
	return s.idleServers(b.waiting()).Add(precise.Rat(b.drift, prec+stretchGuard)), true, nil
}

// lostInOverload encloses the loss by E[X] and a bound on the idle servers. A server is idle only if
// no cell is left waiting, and by Lundberg's inequality for the free places P[q = 0] ≤ ζ^M.
func (b *Buffer) lostInOverload(root precise.Ball, prec uint) (lost, bound precise.Ball) {
	bound = root.PowInt(b.waiting()).MulInt(b.servers)
	return precise.Rat(b.drift, prec).Widen(bound), bound
}

// skipsNoState reports whether the walk falls by at most one cell in a slot.
func (q *Queue) skipsNoState() bool { return q.servers-q.arrivals.Support().Least == 1 }

// lostByInfinite returns the loss below load 1, for steps with no common factor. It reports
// false if that would take longer than the budget, which does not apply if no state is skipped.
//
// Let I be the idle servers in a slot, and T(x) = P[q > x] in the infinite buffer. Multiplying
// the balance equations by the generating function of that q, and summing the coefficients
// from z^M up, shows that the loss is exactly L = Σ P[I > j]·T(M + j) over j ≥ 0.
//
// Let S be that sum with the I of the infinite buffer. The finite buffer holds no more cells, so
// each P[I > j] is at least as large, and together they are larger by L. Hence L = S + L·θ for
// some θ between 0 and T(M). If I is at most 1 then θ is T(M), which is Van Mieghem (68).
func (b *Buffer) lostByInfinite(ctx context.Context, budget float64, prec uint) (lost precise.Ball, ok bool, err error) {
	overflow, ok, err := b.infinite.Overflow(ctx, b.waiting(), prec, budget)
	if !ok || err != nil {
		return unlessRefused(lost, false, err)
	}
	theta := overflow.Quo(precise.Rat(b.drift, prec)).Neg()
	if !b.skipsNoState() {
		root, err := b.root(ctx, roughBits)
		if err != nil {
			return lost, false, err
		}
		theta = precise.Int(0, prec).Widen(root.Inv().PowInt(b.waiting() + 1)) // Lundberg's inequality
	}
	return overflow.Quo(theta.Neg().AddInt(1)), true, nil
}

// lostByCoarse returns the loss of a queue whose steps have a common factor g.
//
// For each j below g, ⌊(q + j)/g⌋ moves as the queue with steps X/g and ⌊(M + j)/g⌋ waiting
// places. These sum to q, by Hermite's identity, and so their losses sum to this one.
func (b *Buffer) lostByCoarse(ctx context.Context, prec uint) (precise.Ball, error) {
	coarse, larger := b.coarse(), b.waiting()%b.factor
	places := b.waiting()/b.factor + coarse.servers
	lost, err := coarse.WithPlaces(places).lost(ctx, prec)
	if err != nil || larger == 0 {
		return lost.MulInt(b.factor), err
	}
	next, err := coarse.WithPlaces(places+1).lost(ctx, prec)
	return lost.MulInt(b.factor - larger).Add(next.MulInt(larger)), err
}
