package fifo

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

func listed(weights ...int64) law.Law {
	masses := make([]*big.Rat, len(weights))
	for k, w := range weights {
		masses[k] = big.NewRat(w, 1)
	}
	return law.FromMasses(masses)
}

var walks = map[string]*walk{
	"poisson":         newWalk(law.Poisson(big.NewRat(4, 5)), 1, 1),
	"light poisson":   newWalk(law.Poisson(big.NewRat(1, 10)), 12, 3),
	"heavy poisson":   newWalk(law.Poisson(big.NewRat(2999999, 2000000)), 3, 2),
	"binomial":        newWalk(law.Binomial(4, big.NewRat(5, 2)), 6, 2),
	"geometric":       newWalk(law.NegBinomial(1, big.NewRat(1, 2)), 4, 6),
	"negbinomial":     newWalk(law.NegBinomial(3, big.NewRat(2, 1)), 5, 2),
	"nearly periodic": newWalk(listed(6000, 1, 3000, 0, 1000), 2, 1),
	"lattice":         newWalk(listed(5, 0, 0, 2, 0, 0, 1), 4, 2),
}

// must returns a function that passes a value on, unless there is an error.
func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// TestRoutesAgree holds every other route against the recurrences at a higher precision.
// At a few bits the routes' truncation errors are most of their radii.
func TestRoutesAgree(t *testing.T) {
	ctx, used := t.Context(), map[string]int{}
	for name, w := range walks {
		for _, x := range []extra{{}, {slots: w.s}, {w.s - 1, true}} {
			for _, m := range []int64{40, 301} {
				want := must(must(w.renewal(ctx, 200))(t).tail(ctx, x, m))(t)
				for _, prec := range []uint{8, 60} {
					routes := map[string]route{"renewal": must(w.renewal(ctx, prec))(t)}
					if r, ok, _ := w.dominant(ctx, x, m, prec, maxCost); ok {
						routes["dominant"] = r
					}
					if r := must(w.contour(ctx, x, m, prec, 3e6))(t); r != nil {
						routes["contour"] = r
						if r.(*contour).within {
							used["contour within 1"]++
						}
					}
					if r, cost, _ := w.visits(ctx, x, m, prec); cost < 4e5 {
						routes["visits"] = r
					}
					if w.powersCost(m, prec) < 1e6 {
						routes["powers"] = powers{must(w.renewal(ctx, prec+powerBits))(t)}
					}
					if w.stages() > 0 {
						routes["phases"] = phases{w, prec}
					}
					routes["chosen"] = must(w.route(ctx, x, m, prec))(t)
					for kind, r := range routes {
						used[kind]++
						// Where a few steps make up the tail, it lies far below what a contour is tight against.
						tight := kind != "contour" || name != "light poisson"
						if got := must(r.tail(ctx, x, m))(t); !got.Overlaps(want) || tight && got.Accuracy() < int(prec)-16 {
							t.Errorf("%s, %v at %d, %d bits: %s gives %v, want %v", name, x, m, prec, kind, got, want)
						}
					}
				}
			}
		}
	}
	if len(used) != 8 {
		t.Errorf("some route was never taken: %v", used)
	}
}

// TestCauchyBoundHolds uses the residue where the other poles still matter.
func TestCauchyBoundHolds(t *testing.T) {
	ctx := t.Context()
	for name, w := range walks {
		for _, x := range []extra{{}, {slots: w.s}, {w.s - 1, true}} {
			r, ok, err := w.dominant(ctx, x, 1e12, 100, maxCost)
			if !ok {
				t.Fatalf("%s: no ring: %v", name, err)
			}
			for m := range int64(30) {
				want := must(must(w.renewal(ctx, 100))(t).tail(ctx, x, m))(t)
				if got := must(r.tail(ctx, x, m))(t); !got.Overlaps(want) {
					t.Errorf("%s, %v at %d: got %v, want %v", name, x, m, got, want)
				}
			}
		}
	}
}

func TestRingRejectsTheNextPoles(t *testing.T) {
	// At load 0.8 the M/D/1 poles are 1.54 and a pair of modulus 10.1.
	for radius, want := range map[float64]bool{1.2: false, 1.6: true, 10: true, 10.3: false} {
		w := walks["poisson"]
		if _, ok := w.windsOnce(t.Context(), w.newCircle(precise.Float(radius, 64))); ok != want {
			t.Errorf("radius %v: accepted %v", radius, ok)
		}
	}
}

func TestFarRoutesAgree(t *testing.T) {
	ctx := t.Context()
	for name, w := range walks {
		const m, prec = 1e9, 60
		want := must(w.tail(ctx, extra{}, m, prec))(t)
		got := must(must(w.contour(ctx, extra{}, m, prec, math.Inf(1)))(t).tail(ctx, extra{}, m))(t)
		if !got.Overlaps(want) || min(got.Accuracy(), want.Accuracy()) < prec-16 {
			t.Errorf("%s: the contour gives %v and the pole %v", name, got, want)
		}
	}
}

// TestSummedMoments compares the sums that serve at light loads with the closed forms.
func TestSummedMoments(t *testing.T) {
	ctx, w := t.Context(), walks["binomial"]
	ratio := must(w.roughPole(ctx))(t).Inv()
	wantMean, wantVariance, _ := w.moments(ctx, 200)
	tail := func(n int64) (precise.Ball, error) { return w.tail(ctx, extra{}, n, 200) }
	mean, variance, ok, err := sumTails(tail, ratio, ratio, maxTailTerms, 30)
	if !ok || !mean.Contains(wantMean) || !variance.Contains(wantVariance) || variance.Accuracy() < 25 {
		t.Errorf("got %v, %v, %v; want %v, %v", mean, variance, err, wantMean, wantVariance)
	}
}

func TestHopelessSizesAreRefused(t *testing.T) {
	q := New(law.Poisson(big.NewRat(1900, 1)), 2000, 1)
	_, err := q.Mean(t.Context(), Waiting, 330000)
	if limit, ok := errors.AsType[*LimitError](err); !ok || limit.Parameter != "servers" {
		t.Errorf("got %v, want a refusal", err)
	}
}
