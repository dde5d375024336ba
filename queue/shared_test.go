package queue_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

func poissonLinks(loads []*big.Rat) (*queue.Shared, error) {
	var links []queue.Arrivals
	for _, load := range loads {
		links = append(links, granted(queue.Poisson(load)))
	}
	return queue.NewShared(links)
}

func unequalLinks(loads string) *queue.Shared { return granted(poissonLinks(fractionList(loads))) }

// spreadLinks returns links at the loads first, first + step, ...
func spreadLinks(n int, first, step string) *queue.Shared {
	loads := fractionList(first)
	for len(loads) < n {
		loads = append(loads, new(big.Rat).Add(loads[len(loads)-1], fractionList(step)[0]))
	}
	return granted(poissonLinks(loads))
}

func TestSharedIsTheConvolutionOfItsLinks(t *testing.T) {
	links := []queue.Arrivals{
		namedArrivals("poisson", "0.5"), namedArrivals("binomial:1", "0.5"), namedArrivals("poisson", "0.5"),
		namedArrivals("pmf:0.8,0,0.2", ""), namedArrivals("negbinomial:2", "0.5"), namedArrivals("pmf:0.8,0,0.2", ""),
	}
	const size = 200
	for _, of := range []queue.Variable{queue.Queue, queue.System} {
		want := make([]float64, size)
		want[0] = 1
		for _, a := range links {
			one, next := granted(granted(queue.NewFIFO(a, 1, 1)).Distribution(of)), make([]float64, size)
			for k := range size {
				mass := nearestFloat(t, granted(one.PMF(int64(k))).Real)
				for n := k; n < size; n++ {
					next[n] += mass * want[n-k]
				}
			}
			want = next
		}
		d := granted(granted(queue.NewShared(links)).Distribution(of))
		check := func(what string, q queue.Quantity, want float64) {
			if got := nearestFloat(t, q.Real); !(math.Abs(got/want-1) < 1e-12) {
				t.Errorf("%s, %s: %v, want %v", of, what, got, want)
			}
		}
		tail := 0.0
		for n, mass := range slices.Backward(want) {
			if check(fmt.Sprint("mass at ", n), granted(d.PMF(int64(n))), mass); n < size-60 {
				check(fmt.Sprint("tail at ", n), granted(d.Tail(int64(n))), tail)
			}
			tail += mass
		}
		mean, variance := chainMoments(want)
		check("mean", d.Mean(), mean)
		check("variance", d.Variance(), variance)
	}
}

// Far out the residues leave nothing over, and they share no step with the exact route but the poles.
// Other poles crowd the dominant one here, so the residues are no check. Masses and
// tails come from different tables, and the mass is the difference of two tails.
func TestManyLinksWithCrowdedPoles(t *testing.T) {
	for _, a := range []queue.Arrivals{
		namedArrivals("poisson", "1e-12"), namedArrivals("negbinomial:2", "1e-6"),
		namedArrivals("pmf:0.99"+strings.Repeat(",0", 19)+",0.01", ""),
	} {
		d := granted(granted(queue.NewShared(slices.Repeat([]queue.Arrivals{a}, 256))).Distribution(queue.System))
		at := func(f func(int64) (queue.Quantity, error), n int64) precise.Ball {
			return granted(granted(f(n)).Real(t.Context(), 100))
		}
		n := int64(min(3000, trials.Count(t, 700)))
		if mass, fall := at(d.PMF, n), at(d.Tail, n-1).Sub(at(d.Tail, n)); !mass.Overlaps(fall) || min(mass.Accuracy(), fall.Accuracy()) < 70 {
			t.Errorf("load %v: the mass is %v, and the tail falls by %v", a.Mean(), mass, fall)
		}
	}
}

// Far out only the heaviest link's residue counts. Here every one does: the Poisson link's
// other zeros lie beyond 10, which is far past all three poles.
func TestResiduesOfLighterLinks(t *testing.T) {
	for _, of := range []queue.Variable{queue.Queue, queue.System} {
		d := granted(unequalLinks("0.8,0.7,0.75,0.7").Distribution(of))
		for _, q := range []queue.Quantity{granted(d.PMF(20)), granted(d.Tail(20))} {
			if ratio := methodRatio(t, q, queue.Pole); math.Abs(ratio-1) > 1e-10 {
				t.Errorf("%s: the residues give %v times the truth", of, ratio)
			}
		}
	}
}

func TestAlternatingSumCollapses(t *testing.T) {
	d := granted(equalLinks(5, "0.8").Distribution(queue.Queue))
	for _, at := range []func(int64) (queue.Quantity, error){d.PMF, d.Tail} {
		for _, n := range []int64{0, 3, 8} {
			if ratio := methodRatio(t, granted(at(n)), queue.Float64); math.Abs(ratio-1) > 1e-7 {
				t.Errorf("at %d the sum is %v times the truth", n, ratio)
			}
		}
		if ratio := methodRatio(t, granted(at(40)), queue.Float64); math.Abs(ratio) < 100 {
			t.Errorf("at 40 the sum is %v times the truth", ratio)
		}
		expectRefusal(t, refusalOf(granted(granted(at(1000)).By(queue.Float64, 0)).Decimal(t.Context(), 5)), "method", "overflows")
	}
}

func TestSharedChernoffBound(t *testing.T) {
	for _, of := range []queue.Variable{queue.Queue, queue.System} {
		d := granted(unequalLinks("0.5,0.8,0.8").Distribution(of))
		for _, n := range []int64{0, 12, 60} {
			least := 1.0
			for x := 1.0001; x < 1.538; x += 1e-5 {
				value := math.Pow(x, float64(-n-1))
				for _, load := range []float64{0.5, 0.8, 0.8} {
					a := math.Exp(load * (x - 1))
					if value *= (1 - load) * (x - 1) / (x - a); of == queue.System {
						value *= a
					}
				}
				least = min(least, value)
			}
			tail := granted(d.Tail(n))
			got := nearestFloat(t, granted(tail.By(queue.Chernoff, 0)))
			if math.Abs(got/least-1) > 1e-6 || got < nearestFloat(t, tail.Real) {
				t.Errorf("%s at %d: %v, and a grid gives %v", of, n, got, least)
			}
		}
	}
}

func TestSharedPoleIsTheHeaviestLinks(t *testing.T) {
	want := granted(granted(queue.NewFIFO(namedArrivals("poisson", "0.8"), 1, 1)).Pole())
	if got := granted(unequalLinks("0.5,0.8,0.7").Pole()); nearestFloat(t, got.Real) != nearestFloat(t, want.Real) {
		t.Error("the pole is not that at load 0.8")
	}
}

func TestLinksThatNeverQueue(t *testing.T) {
	s := granted(queue.NewShared(slices.Repeat([]queue.Arrivals{namedArrivals("binomial:1", "0.5")}, 3)))
	d := granted(s.Distribution(queue.System))
	for n, want := range map[int64]float64{2: 0.125, 3: 0, 100_000: 0} {
		if got := nearestFloat(t, granted(d.Tail(n)).Real); got != want {
			t.Errorf("tail at %d: %v", n, got)
		}
	}
	expectRefusal(t, refusalOf(s.Pole()), "arrivals", "no pole")
}

func TestSharedRefusals(t *testing.T) {
	expectRefusal(t, refusalOf(queue.NewShared(nil)), "links", "limit of 256")
	expectRefusal(t, refusalOf(queue.NewShared(make([]queue.Arrivals, 257))), "links", "limit of 256")
	expectRefusal(t, refusalOf(poissonLinks(fractionList("0.5,1"))), "link-loads", "link 2 has no steady state")
	expectRefusal(t, refusalOf(poissonLinks(fractionList("1,1"))), "load", "no steady state")
	expectRefusal(t, refusalOf(queue.NewShared([]queue.Arrivals{namedArrivals("poisson", "1"), {}})), "load", "link 1")
	s := equalLinks(256, "0.8")
	expectRefusal(t, refusalOf(s.Distribution(queue.Delay)), "of", "only contents")
	d := granted(s.Distribution(queue.Queue))
	expectRefusal(t, refusalOf(d.PMF(1e9+1)), "at", "limit of 1000000000")
	expectRefusal(t, refusalOf(granted(d.PMF(100_000)).Decimal(t.Context(), 100_000)), "at", "past the limit")
}

func BenchmarkSharedTail(b *testing.B) {
	for _, c := range []struct {
		first, step string
		n           int64
	}{{"0.8", "0", 1000}, {"0.8", "0", 100_000}, {"0.6", "0.001", 1000}, {"0.6", "0.001", 100_000}, {"0.8", "1e-30", 100_000}} {
		b.Run(fmt.Sprint(c), func(b *testing.B) {
			for b.Loop() {
				d := granted(spreadLinks(256, c.first, c.step).Distribution(queue.Queue))
				granted(granted(d.Tail(c.n)).Decimal(b.Context(), 20))
			}
		})
	}
}
