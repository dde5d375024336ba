package barrier

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// roughPrec is the precision of the estimates that choose a form.
const roughPrec = 64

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

// estimateHorizon is the greatest horizon that an estimate of cost tries. A law that has no
// shorter form by then is left to [Solver.longestStep].
const estimateHorizon = 1 << 13

// form returns the first form that is valid for m waiting places, as the horizon doubles.
func (s *Solver) form(ctx context.Context, m int, prec uint) (form, error) {
	for horizon := leastHorizon; ; horizon *= 2 {
		if horizon > estimateHorizon {
			if err := s.chainCost(form{prec: prec, listed: horizon / 2}, m).Check(""); err != nil {
				return form{}, err
			}
		}
		f, err := s.forms.Get(ctx, horizonKey{horizon, prec}, func() (form, error) { return s.formWithin(ctx, horizon, prec) })
		if err != nil || !f.clamped || horizon >= m || s.overloaded && horizon >= s.memory(prec) {
			return f, err
		}
	}
}

// longestStep estimates how many steps up a buffer of k places lists, given that its form is
// still clamped where an estimate stops looking.
func (s *Solver) longestStep(k int, f form) int {
	longest := float64(min(int64(k), s.law.Support().Greatest) - int64(s.servers))
	if !s.overloaded {
		return int(longest)
	}
	// With no pole to tilt the masses, the list ends where they have fallen below the precision.
	if decay := s.law.Decay(int64(s.servers + f.listed)); decay != nil {
		if fall := -precise.Rat(decay, roughPrec).Log2(); fall > 0 {
			longest = min(longest, float64(f.listed)+float64(f.prec)/fall)
		}
	}
	return int(min(longest, float64(s.memory(f.prec))))
}

// formWithin returns the shortest form that serves buffers of every size, if
// one is no longer than the horizon, and else the form clamped at the horizon.
func (s *Solver) formWithin(ctx context.Context, horizon int, prec uint) (form, error) {
	best := form{prec: prec, listed: horizon + 1, clamped: true}
	if n := s.law.Support().Greatest - int64(s.servers); n <= int64(horizon) {
		best = form{prec: prec, listed: int(n) + 1}
	}
	if s.law.Decay(int64(s.servers)) == nil {
		return best, nil
	}
	if r := law.Stages(s.law); r > 0 && r <= int64(horizon) {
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
		size := masses[j].Log2() + float64(j)*tilt
		if size > -float64(prec) {
			continue
		}
		ratio := math.Exp2(precise.Rat(s.law.Decay(int64(s.servers+j)), roughPrec).Log2() + tilt)
		if ratio < 1 && size-math.Log2(1-ratio) < -float64(prec) {
			return j, nil
		}
	}
	return 0, nil
}

// memory estimates the first horizon n at which the chance of ever going n states
// against the drift is below the precision. That chance is about z^n, where z is the
// zero of z^c − A(z) below 1 if the queue is overloaded, and else 1 over the pole.
//
// It is endless for a law with no bound on its decay, whose gaps may keep a chain two-sided.
func (s *Solver) memory(prec uint) int {
	const endless = 1 << 20
	if s.law.Decay(int64(s.servers)) == nil {
		return endless
	}
	n, _ := s.memories.Get(context.Background(), prec, func() (int, error) {
		n := leastHorizon
		for ; n < endless; n *= 2 {
			t := precise.Float(math.Ln2*float64(prec+roughPrec)/float64(n), roughPrec)
			if s.overloaded {
				t = t.Neg()
			}
			// A(z) is below z^c between 1 and that zero.
			if value, _ := s.law.PGF(t.Exp()); value.Less(t.MulInt(int64(s.servers)).Exp()) {
				break
			}
		}
		return n, nil
	})
	return n
}
