package levels

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/phases"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// Nothing in this file is part of a proof. It finds the factors by the iteration of Grassmann
// and Jain. With L_k for the coefficient of z^−k, the product of the factors says that
//
//	R_k = A_k + Σ R_(k+j)·L_j   over j ≥ 0,      L_k = A_−k + Σ R_j·L_(k+j)   over j ≥ 1.
//
// A sweep solves the first for R and then the second for L, each from its last coefficient down.

const (
	// noiseBits of the precision are left to the rounding errors of a sweep.
	noiseBits = 16
	// plainSweeps come before the first that is mixed, since mixing needs the iteration to be nearly linear.
	plainSweeps = 4
	// usualSweeps find the factors. They are worth usualLevels of a cap, as measured on bursty
	// sources, or twice the square of the longest fall if that is more.
	usualSweeps, usualLevels = 40, 120
)

// sweepWork returns the work of one sweep.
func sweepWork(phases, up, down int, prec uint) cost.Work {
	m, u, d := float64(phases), float64(up), float64(down)
	// R is found with the numbers of package wide, and L with balls.
	rises := m * m * m * u * (d + 1) * (cost.Weight(prec) - cost.Weight(0))
	return cost.Products(joinOverhead+splitOverhead*u+m*m*(m*d*d/2+10*u+80*d), prec).Plus(cost.Work{Steps: rises})
}

// LadderWork estimates the work of a chain with no top, in which each phase has moves to all
// others with the steps from −down to up, and rates of the given precision. The other ways
// are no quicker for a large chain of that kind, so it can be refused before it is built.
func LadderWork(phases, up, down int, prec uint) cost.Work {
	balls := float64(phases) * float64(phases) * (8*float64(up) + 3*checkEvery*float64(down))
	return sweepWork(phases, up, down, prec).Repeated(usualSweeps).Plus(cost.Balls(balls, prec))
}

// ladderPays reports whether sweeps are likely to be quicker than levels.
func (w *walk) ladderPays() bool {
	up, down := w.chain.reach()
	work := LadderWork(w.phases, up, down, w.wanted+SpareBits)
	return work.Affordable() && work.Steps < w.levelWork().Steps*max(usualLevels, 2*float64(down)*float64(down))
}

// ladderFactors are exact matrices that are near the factors. No entry of R is negative.
type ladderFactors struct {
	*steps
	climbs []wide.Matrix // A_1 to A_up
	// rises[i][(k−1)·phases + j] is entry (i, j) of R_k.
	rises [][]precise.Ball
	// falls[j][k·phases + i] is entry (i, j) of L_k.
	falls [][]precise.Ball
}

// factorise starts from the columns of some L, one after the other, or from equal entries if
// that is nil. It returns nil if the budget does not lead to the factors.
func (s *steps) factorise(ctx context.Context, falls []precise.Ball, b budget) *ladderFactors {
	f, length := &ladderFactors{steps: s}, s.phases*(s.down+1)
	if falls == nil {
		falls = s.stochastic(slices.Repeat([]precise.Ball{precise.Int(1, s.prec)}, s.phases*length))
	}
	for k := 1; k <= s.up; k++ {
		f.climbs = append(f.climbs, wide.FromBalls(phases.Tabulate(s.phases, func(i, j int) precise.Ball { return s.at(i, j, k) }), wide.Words(s.prec)))
	}
	var progress watch
	var history mixer
	for n := int64(1); b.allows(&progress) && ctx.Err() == nil; n++ {
		f.falls = slices.Collect(slices.Chunk(falls, length))
		f.findRises(ctx)
		next := f.nextFalls()
		change, missing := difference(next, falls), math.Inf(-1)
		for _, x := range change {
			missing = max(missing, x.Log2()+float64(s.prec-noiseBits))
		}
		switch {
		case missing <= 0:
			return f
		case math.IsInf(missing, 1):
			return nil
		case n%checkEvery == 0:
			progress.note(n, missing)
			history = mixer{}
		}
		if falls = next; n > plainSweeps {
			falls = s.stochastic(history.mix(next, change))
		}
	}
	return nil
}

// findRises sets R, given L. The term of L_0 is solved for, with (I − L_0)^−1.
func (f *ladderFactors) findRises(ctx context.Context) {
	m, words := f.phases, wide.Words(f.prec)
	staying, leaving := wide.NewBuilder(m, m, words), wide.NewBuilder(m, m*f.down, words)
	for j, column := range f.falls {
		for at, x := range column {
			if k, i := at/m, at%m; k == 0 {
				staying.Add(i, j, x)
			} else {
				leaving.Add(i, (k-1)*m+j, x)
			}
		}
	}
	falls := leaving.Matrix()
	visits, _ := wide.Visits(ctx, staying.Matrix(), falls.RowSums())
	f.rises = make([][]precise.Ball, m)
	for i := range f.rises {
		f.rises[i] = make([]precise.Ball, f.up*m)
	}
	// Block j of pending is what the R found so far add to the sum for R_(k−j).
	pending := wide.Zeros(m, m*f.down, words)
	for k := f.up; k > 0 && ctx.Err() == nil; k-- {
		first := pending.Gather(m, func(j int) int {
			if j < m {
				return j
			}
			return -1
		})
		rise := wide.Mul(ctx, wide.Add(ctx, f.climbs[k-1], first), visits).AsExact()
		pending = wide.MulAdd(ctx, rise, falls, pending.Gather(m*f.down, func(j int) int { return j - m }))
		for i, row := range rise.Balls() {
			for j, x := range row {
				f.rises[i][(k-1)*m+j] = x.Mid()
			}
		}
	}
}

// nextFalls returns the columns of the L that goes with R, one after the other.
func (f *ladderFactors) nextFalls() []precise.Ball {
	m := f.phases
	next := make([]precise.Ball, m*m*(f.down+1))
	for j, column := range slices.Collect(slices.Chunk(next, m*(f.down+1))) {
		for k := f.down; k >= 0; k-- {
			for i, row := range f.rises {
				column[k*m+i] = f.at(i, j, -k).Add(precise.Dot(row, column[(k+1)*m:])).Mid()
			}
		}
	}
	return f.stochastic(next)
}

// stochastic scales the rows of L(1) to a sum of 1, as the true ones have. That keeps the
// iteration quick near a drift of 0.
func (s *steps) stochastic(falls []precise.Ball) []precise.Ball {
	totals := make([]precise.Ball, s.phases)
	for at, x := range falls {
		totals[at%s.phases] = totals[at%s.phases].Add(x)
	}
	for at, x := range falls {
		falls[at] = x.Quo(totals[at%s.phases]).Mid()
	}
	return falls
}
