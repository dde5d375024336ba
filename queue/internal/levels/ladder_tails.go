package levels

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/phases"
)

// A recurrence gives the rows x(n) = Σ x(n − k)·R_k, over k from 1 to up, for a constant x up to n = 0.
// No term is negative. A run lists successive rows one after the other, and a window is a run of
// up rows, which decides all later ones.
type recurrence struct {
	phases, up int
	// columns[j] lists column j of R_up, then of R_(up−1), and so on down to R_1.
	columns [][]precise.Ball
	slopes  [][]precise.Ball // R′(1)
	renewal factors          // of I − R(1)

	near []precise.Ball // the run from n = 1 − up
	// far is the run that was last jumped to, whose first window ends at farFrom.
	far     []precise.Ball
	farFrom int64
	// impulses[s][p] is a run of two windows of the sequence that is 0 below n = 0, and 1 in phase p
	// there. The first ends at n = (2^s − 1)·up.
	impulses [][][]precise.Ball

	// The windows that end at up·2^s have been tried for a steady ratio, for s below tried. If one
	// has a ratio with ratioBits of accuracy, it is the last of them, and is kept in steady.
	tried, ratioBits int
	steady           []precise.Ball
	ratio            precise.Ball
}

// risesOf returns R(z)/z, given [ladderFactors.rises].
func risesOf(rises [][]precise.Ball) polynomial {
	return phases.Tabulate(len(rises), func(i, j int) (list []precise.Ball) {
		for block := range slices.Chunk(rises[i], len(rises)) {
			list = append(list, block[j])
		}
		return list
	})
}

func newRecurrence(ctx context.Context, rises [][]precise.Ball, start []precise.Ball, ratioBits int) *recurrence {
	m, poly := len(rises), risesOf(rises)
	r := &recurrence{phases: m, up: len(poly[0][0]), columns: make([][]precise.Ball, m), ratioBits: ratioBits}
	var powers []precise.Ball
	for k := range r.up {
		powers = append(powers, precise.Int(int64(k+1), 0))
		for j := range m {
			for i := range m {
				r.columns[j] = append(r.columns[j], poly[i][j][r.up-1-k])
			}
		}
	}
	r.slopes, r.renewal = poly.weighted(powers), eliminate(ctx, poly.at(precise.Int(1, start[0].Prec()), 0))
	r.near = slices.Repeat(start, r.up)
	return r
}

// pushed returns what a run, whose last row is x(n), adds directly to x(n + k).
func (r *recurrence) pushed(run []precise.Ball, k int) []precise.Ball {
	row := make([]precise.Ball, r.phases)
	for j, column := range r.columns {
		row[j] = precise.Dot(run[len(run)-(r.up+1-k)*r.phases:], column)
	}
	return row
}

// extended returns a run that has the given number of rows after its first window, unless the context ends.
func (r *recurrence) extended(ctx context.Context, run []precise.Ball, rows int) []precise.Ball {
	for len(run) < (r.up+rows)*r.phases && ctx.Err() == nil {
		run = append(run, r.pushed(run, 1)...)
	}
	return run
}

// window returns the window that ends at n ≥ 0. It is unknown if the context ends.
func (r *recurrence) window(ctx context.Context, n int64) []precise.Ball {
	var window []precise.Ball
	if n <= r.reach() {
		window = r.windowOf(ctx, &r.near, n)
	} else {
		window = r.farWindow(ctx, n)
	}
	if ctx.Err() != nil {
		return slices.Repeat([]precise.Ball{precise.Unknown()}, r.up*r.phases)
	}
	return window
}

// windowOf returns the window that ends n rows after the first of a run, which it extends.
// It is nil if the context ends.
func (r *recurrence) windowOf(ctx context.Context, run *[]precise.Ball, n int64) []precise.Ball {
	if *run = r.extended(ctx, *run, int(n)); ctx.Err() != nil {
		return nil
	}
	return (*run)[int(n)*r.phases:][:r.up*r.phases]
}

// at returns x(n).
func (r *recurrence) at(ctx context.Context, n int64) []precise.Ball {
	return r.window(ctx, n)[(r.up-1)*r.phases:]
}

// sumsAbove returns Σ x(n + i) and Σ (2i − 1)·x(n + i), over i ≥ 1. If g(z) lists what the window at
// n adds directly to those rows, their generating function is X(z) = g(z)·(I − R(z))^−1, and the
// sums are X(1) and 2·X′(1) − X(1).
func (r *recurrence) sumsAbove(ctx context.Context, n int64) (first, second []precise.Ball) {
	window, g, slope := r.window(ctx, n), make([]precise.Ball, r.phases), make([]precise.Ball, r.phases)
	for k := 1; k <= r.up; k++ {
		for j, x := range r.pushed(window, k) {
			g[j], slope[j] = g[j].Add(x), slope[j].Add(x.MulInt(int64(2*k-1)))
		}
	}
	first = r.renewal.solve(g)
	for j, x := range timesMatrix(first, r.slopes) {
		slope[j] = slope[j].Add(x.Ldexp(1))
	}
	return first, r.renewal.solve(slope)
}
