package queue_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/queue"
)

func jointQueue(masses string) *queue.Priority {
	return granted(queue.NewJointPriority(fractionRows(masses)))
}

func TestRegimesAndTheirAsymptoticForms(t *testing.T) {
	const pole, both, branch = queue.PoleRegime, queue.TransitionRegime, queue.BranchPointRegime
	for _, c := range []struct {
		name            string
		p               *queue.Priority
		contents, delay queue.Regime
	}{
		{"geometric tails", splitQueue("binomial:16", "0.8", "0.5"), pole, pole},
		{"light low class", splitQueue("poisson", "0.45", "0.95"), branch, branch},
		// With geometric arrivals z_T = 1/λ. The contents change regime at the share λ, the delay at 1/(2 − λ).
		{"geometric arrivals", splitQueue("negbinomial:1", "0.5", "0.5"), both, pole},
		{"geometric arrivals, more high", splitQueue("negbinomial:1", "0.5", "2/3"), branch, both},
		// Two inputs at load 2/3 have z_T = 4, and the shares are 3/4 and 3/5.
		{"two inputs", splitQueue("binomial:2", "2/3", "3/4"), both, branch},
		{"two inputs, listed", splitQueue("pmf:4/9,4/9,1/9", "", "3/4"), both, branch},
		{"two inputs, joint", jointQueue("4/9,1/9,1/144;1/3,1/24,0;1/16,0,0"), both, branch},
		{"two inputs, fewer high", splitQueue("binomial:2", "2/3", "3/5"), pole, both},
		{"two inputs, fewer high, listed", splitQueue("pmf:4/9,4/9,1/9", "", "3/5"), pole, both},
		{"joint, branching", jointQueue("0.6,0.01;0.2,0.01;0.18,0"), branch, branch},
		{"no branch point", jointQueue("0.5,0.1;0.2,0.2"), pole, pole},
	} {
		for of, want := range map[queue.Variable]queue.Regime{queue.System: c.contents, queue.Queue: c.contents, queue.Delay: c.delay, queue.Wait: c.delay} {
			s := granted(c.p.Singularities(t.Context(), queue.Low, of))
			if s.Regime != want || (s.BranchPoint == nil) != (c.name == "no branch point") {
				t.Errorf("%s, %s: regime %q, want %q", c.name, of, s.Regime, want)
			}
			if s.BranchPoint != nil {
				if p, b := nearestFloat(t, s.Pole), nearestFloat(t, s.BranchPoint); p > b || (p == b) != (want == both) {
					t.Errorf("%s, %s: pole %v, branch point %v", c.name, of, p, b)
				}
			}
			// The error of a right form falls like 1/n or faster, and a wrong constant would stay.
			d := granted(c.p.Distribution(queue.Low, of))
			for _, at := range []func(int64) (queue.Quantity, error){d.PMF, d.Tail} {
				near, far := methodRatio(t, granted(at(125)), queue.Asymptotic), methodRatio(t, granted(at(250)), queue.Asymptotic)
				if !(math.Abs(far-1) < 0.75*math.Abs(near-1)+1e-15 && math.Abs(2*far-near-1) < 0.1) {
					t.Errorf("%s, %s: the form is %v times the truth at 125, and %v at 250", c.name, of, near, far)
				}
			}
		}
	}
}

func TestRegimeBesideATransition(t *testing.T) {
	for share, want := range map[string]queue.Regime{
		"0.5" + strings.Repeat("0", 120) + "1": queue.BranchPointRegime,
		"0.4" + strings.Repeat("9", 120):       queue.PoleRegime,
	} {
		if s := granted(splitQueue("negbinomial:1", "0.5", share).Singularities(t.Context(), queue.Low, queue.System)); s.Regime != want {
			t.Errorf("share %s: %s", share, s.Regime)
		}
	}
	p := splitQueue("pmf:4/9,4/9,1/9", "", "0.75"+strings.Repeat("0", 120)+"1")
	if s := granted(p.Singularities(t.Context(), queue.Low, queue.System)); s.Regime != queue.BranchPointRegime {
		t.Errorf("listed: %s", s.Regime)
	}
}

// The bound is compared with a search over the generating function summed from the masses.
func TestLowClassChernoffBound(t *testing.T) {
	for _, p := range []*queue.Priority{splitQueue("poisson", "0.6", "0.3"), jointQueue("0.75,0.01,0.01;0.1,0.01,0.01;0.1,0,0.01")} {
		for _, of := range []queue.Variable{queue.System, queue.Queue, queue.Delay, queue.Wait} {
			d := granted(p.Distribution(queue.Low, of))
			masses := make([]float64, 250)
			for k := range masses {
				masses[k] = nearestFloat(t, granted(d.PMF(int64(k))).Real)
			}
			radius := nearestFloat(t, granted(p.Singularities(t.Context(), queue.Low, of)).Dominant)
			for _, n := range []int64{0, 5} {
				least := 1.0
				for x := 1.0; x < radius; x += 1e-4 {
					sum := 0.0
					for _, mass := range slices.Backward(masses) {
						sum = sum*x + mass
					}
					least = min(least, sum/math.Pow(x, float64(n+1)))
				}
				if got := nearestFloat(t, granted(granted(d.Tail(n)).By(queue.Chernoff, 0))); math.Abs(got/least-1) > 1e-4 {
					t.Errorf("%s at %d: %v, and the search gives %v", of, n, got, least)
				}
			}
		}
	}
}

func TestOneClassIsAPlainQueue(t *testing.T) {
	plain := granted(granted(queue.NewFIFO(namedArrivals("binomial:4", "0.7"), 1, 1)).Distribution(queue.Delay))
	want := nearestFloat(t, granted(plain.Tail(30)).Real)
	for share, classes := range map[string][2]queue.Class{"0": {queue.Low, queue.High}, "1": {queue.High, queue.Low}} {
		p := splitQueue("binomial:4", "0.7", share)
		tail := granted(granted(p.Distribution(classes[0], queue.Delay)).Tail(30))
		if got := nearestFloat(t, tail.Real); got != want || math.Abs(methodRatio(t, tail, queue.Asymptotic)-1) > 1e-12 {
			t.Errorf("share %s: %v, want %v", share, got, want)
		}
		if s := granted(p.Singularities(t.Context(), classes[0], queue.Delay)); s.Regime != queue.PoleRegime || s.BranchPoint != nil {
			t.Errorf("share %s: %+v", share, s)
		}
		expectRefusal(t, refusalOf(p.Distribution(classes[1], queue.Delay)), "class", "cells arrive")
		expectRefusal(t, refusalOf(p.Correlation()), "high-share", "one class")
	}
}

func TestPriorityZerosAreExact(t *testing.T) {
	late, prompt := jointQueue("0.85,0;0.1,0;0,0.05"), splitQueue("binomial:1", "0.5", "0.5")
	for i, q := range []queue.Quantity{
		granted(granted(late.Distribution(queue.Low, queue.Delay)).PMF(2)),
		granted(granted(late.Distribution(queue.Low, queue.Wait)).PMF(0)),
		granted(granted(prompt.Distribution(queue.Low, queue.System)).Tail(1)),
		granted(granted(prompt.Distribution(queue.Low, queue.Delay)).PMF(2)),
		granted(prompt.Distribution(queue.Low, queue.Queue)).Mean(),
		granted(prompt.Distribution(queue.Low, queue.Delay)).Variance(),
	} {
		if ball := granted(q.Real(t.Context(), 64)); !ball.IsZero() {
			t.Errorf("case %d: %v", i, ball)
		}
	}
}

// At extreme loads and shares, the low class's mean is still the sum of its tails where those
// fall fast, and its masses and tails at 15 digits are those at 40.
func TestPriorityAtExtremes(t *testing.T) {
	nines := "0." + strings.Repeat("9", 30)
	for _, c := range [][3]string{
		{"poisson", "1e-12", "0.5"}, {"negbinomial:3", "1e-12", "0.9"}, {"binomial:1000000000", "1e-12", nines},
		{"poisson", nines, "0.5"}, {"binomial:16", nines, nines}, {"negbinomial:1", "0.5", "1e-30"}, {"poisson", "0.5", nines},
	} {
		for _, of := range []queue.Variable{queue.System, queue.Delay} {
			d := granted(splitQueue(c[0], c[1], c[2]).Distribution(queue.Low, of))
			for _, n := range []int64{1, 30} {
				q := granted(d.PMF(n))
				short, long := granted(q.Decimal(t.Context(), 15)), granted(q.Decimal(t.Context(), 40))
				if short.Sign() <= 0 || short.String() != granted(long.Real().Decimal(t.Context(), 15)).String() {
					t.Errorf("%v, %s at %d: %s and %s", c, of, n, short, long)
				}
			}
			if c[1] == "1e-12" {
				sum := 0.0
				for n := range int64(4) {
					sum += nearestFloat(t, granted(d.Tail(n)).Real)
				}
				if mean := nearestFloat(t, d.Mean().Real); math.Abs(sum/mean-1) > 1e-15 {
					t.Errorf("%v, %s: tails sum to %v, mean %v", c, of, sum, mean)
				}
			}
		}
	}
}

func TestPriorityRefusals(t *testing.T) {
	for masses, phrase := range map[string]string{
		"0.5,0.25;0.25":                 "row 2",
		"1,0.25;-0.25,0":                "row 2, column 1",
		"0.5,0.25;0.2,0":                "sums to 0.95",
		"0.5,0;0,0.5":                   "no steady state",
		"1,0;0,0":                       "no cells",
		strings.Repeat("0,", 257) + "1": "limit of 256",
	} {
		expectRefusal(t, refusalOf(queue.NewJointPriority(fractionRows(masses))), "arrivals", phrase)
	}
	expectRefusal(t, refusalOf(queue.NewJointPriority(nil)), "arrivals", "empty")
	half := big.NewRat(1, 2)
	expectRefusal(t, refusalOf(queue.NewPriority(queue.Arrivals{}, half)), "arrivals", "no law")
	expectRefusal(t, refusalOf(queue.NewPriority(namedArrivals("poisson", "1"), half)), "load", "no steady state")
	expectRefusal(t, refusalOf(queue.NewPriority(namedArrivals("poisson", "0.5"), big.NewRat(3, 2))), "high-share", "0 to 1")
	expectRefusal(t, refusalOf(queue.NewPriority(namedArrivals("pmf:0.9999"+strings.Repeat(",0", 1000)+",1e-4", ""), half)), "arrivals", "limit of 1000")

	p := splitQueue("poisson", "0.8", "0.5")
	expectRefusal(t, refusalOf(p.Distribution("middle", queue.Delay)), "class", "high or low")
	expectRefusal(t, refusalOf(p.Distribution(queue.Low, "age")), "of", "not a variable")
	d := granted(p.Distribution(queue.Low, queue.Delay))
	expectRefusal(t, refusalOf(d.Tail(1e9+1)), "at", "limit of 1000000000")
	expectRefusal(t, refusalOf(granted(d.Tail(5000)).Decimal(t.Context(), 100_000)), "at", "past the limit")
	if methods := granted(d.PMF(0)).Methods(); slices.Contains(methods, queue.Asymptotic) {
		t.Errorf("methods at 0: %v", methods)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := granted(d.Tail(5000)).Real(ended, 100); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func BenchmarkLowClass(b *testing.B) {
	for _, c := range []struct {
		arrivals string
		of       queue.Variable
		from, to int64
		digits   int
	}{
		{"binomial:16", queue.Delay, 100, 100, 10},
		{"binomial:16", queue.System, 100, 100, 10},
		{"binomial:16", queue.Delay, 1, 1000, 50},
		{"poisson", queue.System, 5000, 5000, 20},
	} {
		b.Run(fmt.Sprint(c), func(b *testing.B) {
			for b.Loop() {
				d := granted(splitQueue(c.arrivals, "0.8", "0.5").Distribution(queue.Low, c.of))
				for n := c.from; n <= c.to; n++ {
					granted(granted(d.PMF(n)).Decimal(b.Context(), c.digits))
				}
			}
		})
	}
}
