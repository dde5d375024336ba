package levels

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/phases"
)

// Let F̃ be the tails that the recurrence gives with the computed R, and E(z) the residual
// (I − R)·(I − L) − (I − A) of the computed factors. F̃ times I − R vanishes from n = 1 on, and
// L looks only upward. So F̃ satisfies the equation of F but for the term Σ F̃(n − k)·E_k.
//
// Take a y > 1 and a row v ≥ α with v·R(y) ≤ v, v·A(y) ≤ θ·v for a θ < 1, and v·Σ |E_k|·y^k ≤ ε·v.
// Then F̃(n) ≤ v·y^−n at every n, by induction on n. So is F(n), by induction on the moves from
// level 0, which is Kingman's bound. Thus there is a least b with |F(n) − F̃(n)| ≤ b·v·y^−n, and
// the difference of the two equations shows that b ≤ θ·b + ε. Hence
//
//	|F(n) − F̃(n)| ≤ ε/(1 − θ)·v·y^−n.

// gapBits put y so near the pole ζ that y^−n is about ζ^−n up to n = 10^12. They are lost in 1 − θ.
const gapBits = 42

// An envelope bounds the error of F̃(n) by heights·y^−n.
type envelope struct {
	heights []precise.Ball
	y       precise.Ball
}

// widened returns a row with the error at level n added, times a factor.
func (e envelope) widened(row []precise.Ball, n int64, factor precise.Ball) []precise.Ball {
	row, factor = slices.Clone(row), factor.Mul(e.y.PowInt(-n))
	for j, height := range e.heights {
		row[j] = row[j].Widen(height.Mul(factor))
	}
	return row
}

// envelope returns the bound, whose heights are unknown if a condition fails.
func (f *ladderFactors) envelope(ctx context.Context) envelope {
	y := f.pole.Sub(f.pole.AddInt(-1).Ldexp(-gapBits)).WithPrec(f.prec).Mid()
	listed, rest, residual := f.listed.at(y, -f.down), f.rest(y), f.residual().at(y, -f.down)
	whole := phases.Tabulate(f.phases, func(i, j int) precise.Ball { return listed[i][j].Add(rest[i][j]) })
	// v − v·A(y) is the row that is solved for, so it is positive. Solving twice makes it nearly
	// a multiple of v, which gives the least θ.
	inverse := eliminate(ctx, whole)
	v := inverse.solve(inverse.solve(f.alpha))
	for j := range v {
		v[j] = v[j].Mid()
	}
	theta := greatestRatio(timesMatrix(v, whole), v)
	epsilon := greatestRatio(timesMatrix(v, residual), v).Add(greatestRatio(timesMatrix(v, rest), v))
	one := precise.Int(1, f.prec)
	scale := epsilon.Quo(one.Sub(theta)).Mul(greatestRatio(f.alpha, v))
	if !one.Less(y) || !theta.Less(one) || !greatestRatio(timesMatrix(v, risesOf(f.rises).at(y, 1)), v).Less(one) {
		scale = precise.Unknown()
	}
	for j := range v {
		v[j] = v[j].Mul(scale)
	}
	return envelope{v, y}
}

// residual returns the |E_k| of the listed steps. Above them, E is the rest of A.
func (f *ladderFactors) residual() polynomial {
	m := f.phases
	return phases.Tabulate(m, func(i, j int) []precise.Ball {
		rises, falls := f.rises[i], f.falls[j]
		var sizes []precise.Ball
		for k := -f.down; k <= 0; k++ {
			sizes = append(sizes, f.at(i, j, k).Sub(falls[-k*m+i]).Add(precise.Dot(rises, falls[(1-k)*m:])).Abs())
		}
		for k := 1; k <= f.up; k++ {
			sizes = append(sizes, f.at(i, j, k).Sub(rises[(k-1)*m+j]).Add(precise.Dot(rises[(k-1)*m:], falls)).Abs())
		}
		return sizes
	})
}

// greatestRatio returns an exact bound on all a[j]/b[j]. It is unknown unless b is positive.
func greatestRatio(a, b []precise.Ball) (greatest precise.Ball) {
	for j := range a {
		ratio := a[j].Quo(b[j]).Upper()
		if !b[j].Positive() || !ratio.IsFinite() {
			return precise.Unknown()
		}
		if !ratio.Less(greatest) {
			greatest = ratio
		}
	}
	return greatest
}

// solve returns the row x with x·(I − M) = b. It is unknown unless all pivots are positive.
func (f factors) solve(b []precise.Ball) []precise.Ball {
	if n := len(f.pivots); n < len(b) || !f.pivots[n-1].Positive() {
		return slices.Repeat([]precise.Ball{precise.Unknown()}, len(b))
	}
	forward, x := make([]precise.Ball, len(b)), make([]precise.Ball, len(b))
	for step, k := range f.order {
		forward[step] = b[k].Add(precise.Dot(forward[:step], f.upper[k])).Quo(f.pivots[step])
	}
	later, column := make([]precise.Ball, 0, len(b)), make([]precise.Ball, 0, len(b))
	for step, k := range slices.Backward(f.order) {
		later, column = later[:0], column[:0]
		for _, i := range f.order[step+1:] {
			later, column = append(later, x[i]), append(column, f.lower[i][step])
		}
		x[k] = forward[step].Add(precise.Dot(later, column))
	}
	return x
}
