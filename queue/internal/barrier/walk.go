package barrier

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A walk is the law of the step X = a − c, as two rows of finite size.
// The steps down are at most c. Those up take one of four forms:
//
//   - listed, for a law with few values;
//   - phases, for a negative binomial law of low order, whose masses have the
//     form of a [row] exactly. No list would do: at a light load the steps that
//     fill the buffer are as long as the buffer;
//   - cut, a list followed by one phase that bounds all later masses;
//   - clamped at a horizon, for a buffer that is smaller than any of these, or
//     for an overloaded [chain] that is one-sided from there on.
type walk struct {
	prec         uint
	rises, falls steps // P[X = j] and P[X = −j], from j = 0
	horizon      int   // where the steps up are clamped, or 0
	overloaded   bool  // whether E[X] ≥ 0
	// The mean number of cells lost in a slot, less the overshoot of the rare barrier.
	// If that is the top, these are the cells that clamped steps leave out. If it is the
	// bottom, its overshoot is idle servers, and the loss exceeds them by E[X].
	alsoLost precise.Ball
}

// newWalk returns the walk in the given form.
func (s *Solver) newWalk(ctx context.Context, f form) (walk, error) {
	c := s.servers
	table, err := s.law.Table(ctx, c+f.listed+2, f.prec)
	if err != nil {
		return walk{}, err
	}
	// No step down is longer than c less the fewest arrivals.
	falls := slices.Clone(table.Mass[min(s.law.Support().Least, int64(c)) : c+1])
	slices.Reverse(falls)
	w := walk{prec: f.prec, falls: steps{entries: falls, listed: len(falls)}}
	rises := steps{entries: slices.Clone(table.Mass[c : c+f.listed]), listed: f.listed}
	switch end := c + f.listed; {
	case f.clamped:
		// A step of H ≥ M fills the buffer from any state, and each cell beyond
		// it is lost. So longer steps may be shortened to H, and those cells counted apart.
		rises.entries[f.listed-1], w.alsoLost = table.Tail[end-2], table.Excess[end-1]
		w.horizon = f.listed - 1
	case f.cut:
		// Mass end+i lies in [0, mass(end)]·decay^i, and sums and shifts keep bounds of this kind.
		rises.decay = precise.Rat(s.law.Decay(int64(end)), f.prec).Upper()
		rises.entries = append(rises.entries, table.Mass[end].Union(precise.Ball{}))
	case f.phases > 0:
		// P[a = k] = P[a = 0]·C(k+r−1, r−1)·θ^k, where θ = mean/(mean + r).
		mean := s.law.Mean()
		rises.decay = precise.Rat(mean.Quo(mean, new(big.Rat).Add(mean, big.NewRat(int64(f.phases), 1))), f.prec)
		// Shifting c times leaves P[a = 0]·θ^c·C(c+j−1, j) in the phase j below the last.
		rises.entries = make([]precise.Ball, f.phases)
		weight := table.Mass[0].Mul(rises.decay.PowInt(int64(c)))
		for j := range f.phases {
			rises.entries[f.phases-1-j] = weight
			weight = weight.MulInt(int64(c + j)).QuoInt(int64(j + 1))
		}
	}
	w.rises = rises
	if s.overloaded {
		drift := s.law.Mean()
		w.overloaded, w.alsoLost = true, precise.Rat(drift.Sub(drift, big.NewRat(int64(c), 1)), f.prec)
	}
	return w, nil
}
