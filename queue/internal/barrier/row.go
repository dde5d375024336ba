package barrier

import (
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A row is a sequence of non-negative numbers, indexed by how far beyond a
// barrier the walk lands. Its first entries are listed. Those that follow are
//
//	entry(listed + i) = Σ_r phase[r] · C(i+r, r) · decay^i,
//
// a form that sums and shifts preserve. A row is the list followed by the
// phases, and is never changed once built.
type row []precise.Ball

// A shape is the layout shared by the rows of one side of the walk.
type shape struct {
	listed int
	decay  precise.Ball
	// The dot products of a row with these are Σ entry(j) and Σ j·entry(j).
	ones, indices []precise.Ball
}

func newShape(listed, phases int, decay precise.Ball, prec uint) shape {
	s := shape{listed: listed, decay: decay}
	one := precise.Int(1, prec)
	for j := range listed {
		s.ones = append(s.ones, one)
		s.indices = append(s.indices, precise.Int(int64(j), prec))
	}
	// Σ_i C(i+r, r)·θ^i = (1−θ)^−(r+1), and the mean of i is (r+1)·θ/(1−θ).
	scale := one.Sub(decay).Inv()
	if !scale.Positive() {
		scale = precise.Unknown()
	}
	odds, sum := decay.Mul(scale), one
	for r := range phases {
		sum = sum.Mul(scale)
		s.ones = append(s.ones, sum)
		s.indices = append(s.indices, sum.Mul(odds.MulInt(int64(r+1)).AddInt(int64(listed))))
	}
	return s
}

// first returns entry 0.
func (s shape) first(x row) precise.Ball {
	if s.listed > 0 {
		return x[0]
	}
	return precise.Sum(x)
}

func (s shape) sum(x row) precise.Ball       { return precise.Dot(x, s.ones) }
func (s shape) overshoot(x row) precise.Ball { return precise.Dot(x, s.indices) }

// shift drops entry 0 of a row under construction, in place.
func (s shape) shift(x row) row {
	// C(i+1+r, r) = Σ_{k≤r} C(i+k, k), so phase k receives every phase from k on.
	var rest precise.Ball
	for r := len(x) - 1; r >= s.listed; r-- {
		rest = rest.Add(x[r])
		x[r] = rest.Mul(s.decay)
	}
	if s.listed > 0 {
		copy(x, x[1:s.listed])
		x[s.listed-1] = rest
	}
	return x
}

// plus returns x + weight·y.
func (x row) plus(weight precise.Ball, y row) row {
	sum := slices.Clone(x)
	if weight.IsZero() {
		return sum
	}
	for j := range sum {
		if !y[j].IsZero() {
			sum[j] = x[j].Add(weight.Mul(y[j]))
		}
	}
	return sum
}

// A side holds the landings on or beyond one barrier, for the walk that starts
// on this barrier (near) and the walk that starts on the other one (far).
type side struct{ near, far row }

// newSide returns the side before any removal, from the chances of a step of
// 0, 1, 2, ... toward its barrier.
func newSide(s shape, steps row) side {
	return side{near: steps, far: s.shift(slices.Clone(steps))}
}

// widen removes one more state. Of the two weights, toward is the mean number
// of visits that the far walk pays to this barrier once it is an inner state,
// and away is the same number for the other side.
func (d side) widen(s shape, toward, away precise.Ball) side {
	return side{near: d.near.plus(away, d.far), far: s.shift(d.far.plus(toward, d.near))}
}
