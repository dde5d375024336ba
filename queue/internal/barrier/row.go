package barrier

import (
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/barrier/interval"
)

// A row is a sequence of non-negative numbers, indexed by how far beyond a
// barrier the walk lands. Its first entries are listed. Those that follow are
//
//	entry(listed + i) = Σ_r phase[r] · C(i+r, r) · decay^i,
//
// a form that sums and shifts preserve. A row is the list followed by the phases.
type row = interval.Vector

// steps are the chances of the steps in one direction, laid out as a [row].
type steps struct {
	entries []precise.Ball
	listed  int
	decay   precise.Ball
}

// weights returns the vectors whose dot products with a row are Σ entry(j) and Σ j·entry(j).
func (s steps) weights(prec uint) (ones, indices []precise.Ball) {
	one := precise.Int(1, prec)
	for j := range s.listed {
		ones, indices = append(ones, one), append(indices, precise.Int(int64(j), prec))
	}
	// Σ_i C(i+r, r)·θ^i = (1−θ)^−(r+1), and the mean of i is (r+1)·θ/(1−θ).
	scale := one.Sub(s.decay).Inv()
	if !scale.Positive() {
		scale = precise.Unknown()
	}
	odds, sum := s.decay.Mul(scale), one
	for r := range len(s.entries) - s.listed {
		sum = sum.Mul(scale)
		ones = append(ones, sum)
		indices = append(indices, sum.Mul(odds.MulInt(int64(r+1)).AddInt(int64(s.listed))))
	}
	return ones, indices
}

// A side holds the landings on or beyond one barrier, for the walk that starts
// on this barrier (near) and the walk that starts on the other one (far).
type side struct {
	near, far row
	listed    int
	decay     interval.Vector
	indices   row // the dot product of a row with these is Σ j·entry(j)
	sums      row // that of its phases with these is the sum of the entries that they stand for
}

// newSide returns the side before any removal. It reports false if the precision
// is too low to bound the steps.
func newSide(s steps, prec uint) (d side, ok bool) {
	ones, indices := s.weights(prec)
	ok = true
	convert := func(balls ...precise.Ball) interval.Vector {
		z, known := interval.FromBalls(balls, prec)
		ok = ok && known
		return z
	}
	d = side{near: convert(s.entries...), listed: s.listed, decay: convert(s.decay), indices: convert(indices...), sums: convert(ones[s.listed:]...)}
	d.far = d.near.Clone()
	d.shift(interval.Zeros(1, prec))
	return d, ok
}

// clone returns a side that later steps of d leave alone.
func (d side) clone() side {
	d.near, d.far = d.near.Clone(), d.far.Clone()
	return d
}

// first sets z to entry 0 of x.
func (d *side) first(z interval.Vector, x row) {
	if d.listed > 0 {
		z.Set(x.At(0))
		return
	}
	z.Clear()
	z.AddSum(x)
}

// sum sets z to the sum of the entries of x.
func (d *side) sum(z interval.Vector, x row) {
	z.Clear()
	z.AddSum(x.Slice(0, d.listed))
	z.AddDot(x.Slice(d.listed, x.Len()), d.sums)
}

// shift drops entry 0 of the far row. It overwrites the number rest.
func (d *side) shift(rest interval.Vector) {
	// C(i+1+r, r) = Σ_{k≤r} C(i+k, k), so phase k receives every phase from k on.
	rest.Clear()
	for r := d.far.Len() - 1; r >= d.listed; r-- {
		phase := d.far.At(r)
		rest.AddSum(phase)
		phase.SetMul(d.decay, rest)
	}
	if d.listed > 0 {
		d.far.Set(d.far.Slice(1, d.listed))
		d.far.At(d.listed - 1).Set(rest)
	}
}

// widen removes one more state. Of the two weights, toward is the mean number
// of visits that the far walk pays to this barrier once it is an inner state,
// and away is the same number for the other side. The spare row is overwritten.
func (d *side) widen(toward, away interval.Vector, spare row) {
	spare.Set(d.near)
	d.near.AddMul(away, d.far)
	d.far.AddMul(toward, spare)
	d.shift(spare.At(0))
}
