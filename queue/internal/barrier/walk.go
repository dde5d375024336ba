package barrier

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/law"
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
//   - clamped, for a buffer that is smaller than any of these.
type walk struct {
	prec         uint
	up, down     shape
	rises, falls row          // P[X = j] and P[X = −j], from j = 0
	clamped      precise.Ball // the mean number of cells in a slot that the rows leave out
}

// A form says how to write the steps up. It is comparable, to serve as a key.
type form struct {
	prec    uint
	listed  int
	phases  int // exact phases, in place of a list
	cut     bool
	clamped bool
}

func (f form) width() int { return f.listed + f.phases }

// leastHorizon is the first of the horizons, which double.
const leastHorizon = 16

// formWithin returns the shortest form that serves buffers of every size, if
// one is no longer than the horizon, and else the form clamped at the horizon.
func (s *Solver) formWithin(ctx context.Context, horizon int, prec uint) (form, error) {
	best := form{prec: prec, listed: horizon + 1, clamped: true}
	if n := s.law.Support().Greatest - int64(s.servers); n <= int64(horizon) {
		best = form{prec: prec, listed: int(n) + 1}
	}
	panjer, ok := s.law.(law.Panjer)
	if !ok {
		return best, nil
	}
	if r := -panjer.Order(); r > 0 && r <= int64(horizon) {
		best = form{prec: prec, phases: int(r)}
	}
	if best.width() <= leastHorizon+1 && !best.clamped {
		return best, nil
	}
	n, err := s.cutPoint(ctx, best.width()-1, prec)
	if n > 0 {
		best = form{prec: prec, listed: n, cut: true}
	}
	return best, err
}

// cutPoint returns a number of steps up, at most limit, after which the rest
// hardly matter, or 0 if there is none. It only steers: what is cut is bounded
// wherever the cut falls.
//
// The walk crosses a large buffer as if its steps had the masses P[X = j]·ζ^j,
// where ζ is the dominant pole, or 1 from load 1 up. So it is these that must be
// below the precision, for a loss ratio of any size to keep its digits.
func (s *Solver) cutPoint(ctx context.Context, limit int, prec uint) (int, error) {
	const roughPrec = 64
	table, err := s.law.Table(ctx, s.servers+limit+2, roughPrec)
	if err != nil {
		return 0, err
	}
	var tilt float64
	if s.pole != nil {
		pole, err := s.pole.Refine(ctx, 20, func(b precise.Ball) bool { return b.Accuracy() >= roughPrec })
		if err != nil {
			return 0, err
		}
		tilt = pole.Log2()
	}
	masses := table.Mass[s.servers:]
	for j := 1; j <= limit; j++ {
		ratio := math.Exp2(masses[j+1].Log2() - masses[j].Log2() + tilt)
		if ratio < 1 && masses[j].Log2()+float64(j)*tilt-math.Log2(1-ratio) < -float64(prec) {
			return j, nil
		}
	}
	return 0, nil
}

// newWalk returns the walk in the given form.
func (s *Solver) newWalk(ctx context.Context, f form) (walk, error) {
	c := s.servers
	table, err := s.law.Table(ctx, c+f.listed+2, f.prec)
	if err != nil {
		return walk{}, err
	}
	for k, mass := range table.Mass {
		table.Mass[k] = mass.WithPrec(f.prec)
	}
	w := walk{prec: f.prec, falls: slices.Clone(table.Mass[:c+1]), rises: slices.Clone(table.Mass[c : c+f.listed])}
	slices.Reverse(w.falls)
	var decay precise.Ball
	switch end := c + f.listed; {
	case f.clamped:
		// A step of H ≥ M fills the buffer from any state, and each cell beyond
		// it is lost. So longer steps may be shortened to H, and those cells counted apart.
		w.rises[f.listed-1], w.clamped = table.Tail[end-2].WithPrec(f.prec), table.Excess[end-1]
	case f.cut:
		// In a Panjer law the ratio of successive masses never grows. So mass end+i
		// lies in [0, mass(end)]·decay^i, and sums and shifts keep bounds of this kind.
		decay = table.Mass[end+1].Quo(table.Mass[end]).Upper()
		w.rises = append(w.rises, table.Mass[end].Union(precise.Ball{}))
	case f.phases > 0:
		// P[a = k] = P[a = 0]·C(k+r−1, r−1)·θ^k, where θ = mean/(mean + r).
		mean := s.law.Mean()
		decay = precise.Rat(mean.Quo(mean, new(big.Rat).Add(mean, big.NewRat(int64(f.phases), 1))), f.prec)
		// Shifting c times leaves P[a = 0]·θ^c·C(c+j−1, j) in the phase j below the last.
		w.rises = make(row, f.phases)
		weight := table.Mass[0].Mul(decay.PowInt(int64(c)))
		for j := range f.phases {
			w.rises[f.phases-1-j] = weight
			weight = weight.MulInt(int64(c + j)).QuoInt(int64(j + 1))
		}
	}
	w.up = newShape(f.listed, len(w.rises)-f.listed, decay, f.prec)
	w.down = newShape(c+1, 0, precise.Ball{}, f.prec)
	return w, nil
}
