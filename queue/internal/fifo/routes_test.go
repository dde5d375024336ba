package fifo

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

var listed = lawtest.Listed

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

// compareRoutes holds every route that applies against the recurrences at a higher precision,
// and counts them in used. At a few bits the routes' truncation errors are most of their radii.
func compareRoutes(t *testing.T, w *walk, x extra, m int64, prec uint, used map[string]int) map[string]precise.Ball {
	t.Helper()
	ctx := t.Context()
	routes := map[string]route{"renewal": must(w.renewal(ctx, prec))(t)}
	if r, ok, _ := w.dominant(ctx, x, m, prec, cost.MaxSteps); ok {
		routes["dominant"] = r
	}
	narrow, wide := spans(m)
	for kind, at := range map[string]span{"contour": narrow, "wide contour": wide} {
		if r := must(w.contour(ctx, x, at, prec, 3e6))(t); r != nil {
			routes[kind] = r
			if r.(*contour).within {
				used["contour within 1"]++
			}
		}
	}
	if r, steps, _ := w.visits(ctx, x, m, prec); steps < 4e5 {
		routes["visits"] = r
	}
	if w.powersCost(m, prec).Steps < 1e6 {
		routes["powers"] = powers{must(w.renewal(ctx, prec+powerBits))(t)}
	}
	if w.stages() > 0 {
		routes["phases"] = phases{w, prec}
	}
	if r := must(w.inversion(ctx, m, prec))(t); r != nil {
		routes["inversion"] = r
	}
	routes["chosen"] = must(w.route(ctx, x, m, prec))(t)
	want, tails := must(must(w.renewal(ctx, 200))(t).tail(ctx, x, m))(t), map[string]precise.Ball{}
	for kind, r := range routes {
		used[kind]++
		if tails[kind] = must(r.tail(ctx, x, m))(t); !tails[kind].Overlaps(want) || want.Accuracy() < 100 {
			t.Errorf("%v, c = %d, s = %d, %v at %d, %d bits: %s gives %v, want %v", w.a, w.c, w.s, x, m, prec, kind, tails[kind], want)
		}
	}
	return tails
}

func TestRoutesAgree(t *testing.T) {
	used := map[string]int{}
	for name, w := range walks {
		extras := []extra{{}, {slots: w.s}, {w.s - 1, true}}
		for i := range min(len(extras), trials.Count(t, 1)) { // by default, a different one for different walks
			x := extras[(i+len(name))%len(extras)]
			for _, m := range []int64{40, 301} {
				for _, prec := range []uint{8, 60} {
					for kind, got := range compareRoutes(t, w, x, m, prec, used) {
						// Where a few steps make up the tail, it lies far below what a contour is tight against.
						if tight := !strings.HasSuffix(kind, "contour") || name != "light poisson"; tight && got.Accuracy() < int(prec)-16 {
							t.Errorf("%s, %v at %d, %d bits: %s gives only %v", name, x, m, prec, kind, got)
						}
					}
				}
			}
		}
	}
	if len(used) != 10 {
		t.Errorf("some route was never taken: %v", used)
	}
}

func randomWalk(random *rand.Rand) *walk {
	for {
		c, s := 1+random.Int64N(15), 1+random.Int64N(4)
		mean := big.NewRat(c*[]int64{1, 100, 500, 900, 999}[random.IntN(5)], 1000*s)
		weights := make([]int64, c/s+2+random.Int64N(9))
		weights[random.IntN(len(weights))] = random.Int64N(5)
		weights[0], weights[len(weights)-1] = 1<<random.IntN(9), 1
		a := []law.Law{law.Poisson(mean), law.Binomial(c/s+1+random.Int64N(9), mean),
			law.NegBinomial(1+random.Int64N(4), mean), listed(weights...)}[random.IntN(4)]
		if a.Mean().Cmp(big.NewRat(c, s)) < 0 {
			return New(a, int(c), int(s)).walk
		}
	}
}

func TestRoutesAgreeOnRandomWalks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range trials.Count(t, 16) {
		w := randomWalk(random)
		x := []extra{{}, {slots: w.s}, {random.Int64N(w.s), true}}[random.IntN(3)]
		m := 2*w.c + 1 + random.Int64N(300)
		compareRoutes(t, w, x, m, 4+random.UintN(40), map[string]int{})

		// Any ring that is accepted bounds the rest at every point, however loosely.
		ring := must(w.ring(t.Context(), -random.IntN(20), cost.MaxSteps))(t)
		if m = random.Int64N(m); !ring.radius.IsZero() {
			got := must(must(w.newDominant(t.Context(), x, ring, 100))(t).tail(t.Context(), x, m))(t)
			if want := must(must(w.renewal(t.Context(), 200))(t).tail(t.Context(), x, m))(t); !got.Overlaps(want) {
				t.Errorf("%v, c = %d, s = %d, %v at %d: the residue gives %v, want %v", w.a, w.c, w.s, x, m, got, want)
			}
		}
	}
}

// With many servers at a light load, the contour and the visits use only a few of the Γ_j.
// At a few bits what they leave out shows.
func TestFewDescentsServeManyServers(t *testing.T) {
	used := map[string]int{}
	for _, a := range []law.Law{law.Poisson(big.NewRat(18, 1)), law.Binomial(300, big.NewRat(9, 1))} {
		w := newWalk(a, 60, 1)
		for _, x := range []extra{{}, {0, true}} {
			for _, m := range []int64{512, 599, 767} {
				compareRoutes(t, w, x, m, 8, used)

				v, _, err := w.visits(t.Context(), x, m, 60)
				if err != nil || v.width >= 60 {
					t.Fatalf("%v at %d: width %d, %v", a, m, v.width, err)
				}
				want := must(v.tail(t.Context(), x, m))(t)
				v.width = 2
				if got := must(v.tail(t.Context(), x, m))(t); !got.Contains(want) || want.Accuracy() < 40 {
					t.Errorf("%v, %v at %d: two terms give %v, want %v", a, x, m, got, want)
				}
			}
		}
	}
	if used["contour"] == 0 || used["wide contour"] == 0 || used["visits"] == 0 {
		t.Errorf("some route was never taken: %v", used)
	}
}

func TestLadderRecursionsAgree(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(2, 2))
	for range trials.Count(t, 30) {
		const n = 20
		w := randomWalk(random)
		up := must(w.ladderBy(ctx, w.upward, n, 2000, 2000))(t)
		down := must(w.ladderBy(ctx, w.downward, n, 24, 24))(t) // where the cut shows
		want := slices.Concat(up.height, up.over, []precise.Ball{up.never})
		for k, got := range slices.Concat(down.height, down.over, []precise.Ball{down.never}) {
			if !got.Overlaps(want[k]) || want[k].Accuracy() < 100 {
				t.Errorf("%v, c = %d, s = %d, entry %d: got %v, want %v", w.a, w.c, w.s, k, got, want[k])
			}
		}
	}
}

func TestUnitRootIsTheOneNamed(t *testing.T) {
	// Newton's method reaches a cube root of i from any of these angles.
	for angle, want := range map[float64]bool{math.Pi / 6: true, 5 * math.Pi / 6: true, 1: false} {
		if root := must(unitRoot(t.Context(), precise.Complex128(1i, 100), 3, angle, 100))(t); root.IsFinite() != want {
			t.Errorf("at angle %v: got %v", angle, root)
		}
	}
}

// TestCauchyBoundHolds uses the residue where the other poles still matter.
func TestCauchyBoundHolds(t *testing.T) {
	ctx := t.Context()
	for name, w := range walks {
		for _, x := range []extra{{}, {slots: w.s}, {w.s - 1, true}} {
			r, ok, err := w.dominant(ctx, x, 1e12, 100, cost.MaxSteps)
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
		got := must(must(w.contour(ctx, extra{}, span{m, m}, prec, math.Inf(1)))(t).tail(ctx, extra{}, m))(t)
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
	q := New(law.Binomial(4000, big.NewRat(1900, 1)), 2000, 1)
	_, meanErr := q.Mean(t.Context(), Waiting, 330000)
	_, varianceErr := q.Variance(t.Context(), Wait, 150000) // where the mean alone is within the limit
	for _, err := range []error{meanErr, varianceErr} {
		if limit, ok := errors.AsType[*cost.Error](err); !ok || limit.Parameter != "servers" {
			t.Errorf("got %v, want a refusal", err)
		}
	}
}

func TestConcurrentCallsAgree(t *testing.T) {
	arrivals := law.Poisson(big.NewRat(1, 1))
	shared := New(arrivals, 8, 3)
	var calls sync.WaitGroup
	for _, n := range []int64{0, 5, 40, 41, 900, 901, 1e5, 1e9} {
		calls.Go(func() {
			got, err := shared.Mass(t.Context(), Wait, n, 80)
			want, _ := New(arrivals, 8, 3).Mass(t.Context(), Wait, n, 80)
			if err != nil || !got.Overlaps(want) || min(got.Accuracy(), want.Accuracy()) < 50 {
				t.Errorf("at %d: got %v, %v; want %v", n, got, err, want)
			}
		})
	}
	calls.Wait()
}
