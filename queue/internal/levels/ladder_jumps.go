package levels

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// A far row of a recurrence is reached by jumps of 1, 2, 4, ... windows. Those end early if the rows
// become geometric. For if λ₁·x(n − 1) ≤ x(n) ≤ λ₂·x(n − 1) holds for up successive n, then by
// the recurrence it holds for all later ones.

// windowsPerJump is about the cost of preparing one more length of jump, for each phase, in
// windows of the recurrence.
const windowsPerJump = 3

// reach returns the number of rows that are quicker to list than to jump over.
func (r *recurrence) reach() int64 { return 4 * windowsPerJump * int64(r.up) * int64(r.phases) }

// work returns the most work of reaching row n.
func (r *recurrence) work(n int64) cost.Work {
	size, prec := float64(r.up*r.phases), r.near[0].Prec()
	windows := windowsPerJump * float64(r.phases) * math.Log2(1+float64(n)/float64(r.up))
	windows = min(windows, float64(n)/float64(r.up))
	return cost.Products(windows*size*size, prec).Plus(cost.Balls(windows*size, prec))
}

// farWindow is [recurrence.window] beyond the reach. It is nil if the context ends.
func (r *recurrence) farWindow(ctx context.Context, n int64) []precise.Ball {
	up, first := int64(r.up), r.near[:r.up*r.phases]
	windows := n/up - 1
	for ; r.steady == nil && windows>>r.tried > 0; r.tried++ {
		run := r.jumped(ctx, first, r.tried)
		if run = r.extended(ctx, run, 1); ctx.Err() != nil {
			return nil
		}
		ratio := run[r.phases].Quo(run[0])
		for at, x := range run[r.phases:] {
			ratio = ratio.Union(x.Quo(run[at]))
		}
		if ratio.Positive() && ratio.Accuracy() >= r.ratioBits {
			r.steady, r.ratio = run[:len(first)], ratio
		}
	}
	if beyond := n - up<<(r.tried-1); r.steady != nil && beyond >= 0 {
		window, factor := slices.Clone(r.steady), r.ratio.PowInt(beyond)
		for at, x := range window {
			window[at] = x.Mul(factor)
		}
		return window
	}
	if r.far == nil || n < r.farFrom || n > r.farFrom+r.reach() {
		r.far, r.farFrom = first, windows*up
		for left := uint64(windows); left != 0; left &= left - 1 {
			if r.far = r.jumped(ctx, r.far, bits.TrailingZeros64(left)); r.far == nil {
				return nil
			}
		}
	}
	return r.windowOf(ctx, &r.far, n-r.farFrom)
}

// jumped returns the window that is 2^s windows after the given one, or nil if the context ends.
// What a window adds directly to each later row starts an impulse there.
func (r *recurrence) jumped(ctx context.Context, window []precise.Ball, s int) []precise.Ball {
	m := r.phases
	for len(r.impulses) <= s {
		runs := make([][]precise.Ball, m)
		for p := range runs {
			if last := len(r.impulses) - 1; last >= 0 {
				runs[p] = r.jumped(ctx, r.impulses[last][p][:r.up*m], last)
			} else {
				runs[p] = make([]precise.Ball, r.up*m)
				runs[p][(r.up-1)*m+p] = precise.Int(1, 0)
			}
			if runs[p] = r.extended(ctx, runs[p], r.up); ctx.Err() != nil {
				return nil
			}
		}
		r.impulses = append(r.impulses, runs)
	}
	var starts []precise.Ball // from the latest back
	for k := r.up; k > 0; k-- {
		starts = append(starts, r.pushed(window, k)...)
	}
	later, responses := make([]precise.Ball, r.up*m), make([]precise.Ball, 2*r.up*m)
	for j := range m {
		for at := range responses {
			responses[at] = r.impulses[s][at%m][at/m*m+j]
		}
		for row := range r.up {
			later[row*m+j] = precise.Dot(starts, responses[row*m:])
		}
	}
	return later
}
