package barrier

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// The pole that steers the cut is missing, which may only cost accuracy.
func TestEveryFormEnclosesTheTruth(t *testing.T) {
	wide := make([]int64, 60)
	wide[0], wide[3], wide[59] = 90, 5, 1
	for _, c := range []struct {
		law  law.Law
		prec uint
		want form
	}{
		{listed(wide...), testPrec, form{listed: 33, clamped: true}},
		{law.Binomial(20, big.NewRat(2, 1)), testPrec, form{listed: 19}},
		{law.NegBinomial(18, big.NewRat(6, 1)), testPrec, form{phases: 18}},
		{law.Binomial(40, big.NewRat(1, 50)), 2, form{listed: 7, cut: true}},
		{law.NegBinomial(40, big.NewRat(1, 50)), 8, form{listed: 7, cut: true}},
	} {
		s := NewSolver(c.law, 2, nil)
		c.want.prec = workingPrec(c.prec)
		if got, err := s.form(t.Context(), 18, c.want.prec); got != c.want || err != nil {
			t.Errorf("%v has the form %+v, %v; want %+v", c.law, got, err, c.want)
		}
		bits := int(c.prec)
		if c.want.cut {
			bits = math.MinInt
		}
		checkModel(t, s, 20, c.prec, bits)
	}
}

// Far from load 1 a chain soon drops a side, and must still hold every digit.
func TestOneSidedChainAgainstRationalArithmetic(t *testing.T) {
	for _, l := range []law.Law{
		law.Binomial(6, big.NewRat(1, 5000)), law.NegBinomial(2, big.NewRat(1, 5000)), listed(1e12, 1e8, 1e4, 0, 1),
		law.Binomial(6, big.NewRat(5999, 1000)), law.NegBinomial(2, big.NewRat(1e8, 1)), listed(1, 1, 0, 1e9, 1e12),
		law.Binomial(25, big.NewRat(24_999, 1000)),
	} {
		const c, k, prec = 2, 21, 40
		s := NewSolver(l, c, nil)
		checkModel(t, s, k, prec, prec)
		if r, err := s.reduction(t.Context(), k-c, prec, cost.Work{}); err != nil || !r.chain.oneSided {
			t.Errorf("%v keeps both sides (%v)", l, err)
		}
	}
}

// A side dropped far too early, at a high precision, leaves its bounds as the only radius.
func TestBoundOnTheDroppedSide(t *testing.T) {
	for _, l := range []law.Law{law.Binomial(6, big.NewRat(1, 2)), law.Binomial(9, big.NewRat(5, 1)), law.NegBinomial(2, big.NewRat(9, 1))} {
		const c, k = 2, 14
		_, want := exactSolution(l, c, k)
		r, err := NewSolver(l, c, nil).reduction(t.Context(), k-c, 300, cost.Work{})
		if err != nil {
			t.Fatal(err)
		}
		for horizon := 5; horizon <= k-c; horizon++ {
			chain := newChain(r.walk)
			for chain.horizon = horizon; chain.places < k-c; {
				chain.step()
			}
			lost := chain.spill().Add(r.alsoLost)
			checkExact(t, fmt.Sprintf("%v one-sided from %d", l, horizon), lost, want, 2)
			if lost.Accuracy() > 200 && horizon < k-c {
				t.Errorf("%v one-sided from %d: %v has no room for what was dropped", l, horizon, lost)
			}
		}
	}
}

// A cut far too early, at a high precision, leaves the bound as the only radius.
func TestBoundOnTheCut(t *testing.T) {
	for _, l := range []law.Law{law.Binomial(12, big.NewRat(3, 2)), law.NegBinomial(2, big.NewRat(1, 1)), law.NegBinomial(3, big.NewRat(5, 2))} {
		const c, k = 2, 16
		_, want := exactSolution(l, c, k)
		for cut := 7; cut < 10; cut++ {
			w, err := NewSolver(l, c, nil).newWalk(t.Context(), form{prec: 300, listed: cut, cut: true})
			if err != nil {
				t.Fatal(err)
			}
			lost, err := newReduction(w).lost(t.Context(), k-c)
			if err != nil {
				t.Fatal(err)
			}
			checkExact(t, fmt.Sprintf("%v cut at %d", l, cut), lost, want, -10)
			if lost.Accuracy() > 50 {
				t.Errorf("%v cut at %d: %v has no room for what was cut", l, cut, lost)
			}
		}
	}
}

// Any cut, any moment of dropping a side and any precision may only cost accuracy.
func TestBoundsTogetherAtLowPrecision(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 77))
	for range trials.Count(t, 100) {
		c, m := 1+random.IntN(4), 1+random.IntN(10)
		s := NewSolver(randomLaw(random, c), c, nil)
		if !s.queues(c + m) {
			continue
		}
		f := form{prec: 2 << random.IntN(7), listed: m + 1 + random.IntN(3), clamped: true}
		if _, ok := s.law.(law.Panjer); ok && random.IntN(2) == 0 {
			f = form{prec: f.prec, listed: 1 + random.IntN(int(min(s.law.Support().Greatest-int64(c), 12))), cut: true}
		}
		w, err := s.newWalk(t.Context(), f)
		if err != nil {
			t.Fatal(err)
		}
		chain := newChain(w)
		for chain.horizon = random.IntN(2 * m); chain.places < m; {
			chain.step()
		}
		masses, err := w.masses(t.Context(), m, 2)
		if err != nil {
			t.Fatal(err)
		}
		contents, lost := exactSolution(s.law, c, c+m)
		got, want := append(masses[1:], chain.spill().Add(w.alsoLost)), append(contents[c+1:], lost)
		for i := range got {
			if !got[i].Overlaps(precise.Rat(want[i], 2000)) {
				t.Errorf("%v, %d servers, %+v: number %d is %v, want %v", s.law, c, f, i, got[i], want[i])
			}
		}
	}
}
