package simulate

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func run(t *testing.T, q Queue, seed uint64, slots int) *Path {
	t.Helper()
	path, err := q.Run(t.Context(), seed, slots)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func near(t *testing.T, name string, got Estimate, want float64) {
	t.Helper()
	if !(math.Abs(got.Score(want)) < 4.5 && got.Error < want/10) {
		t.Errorf("%s: simulated %g ± %g, want %g", name, got.Value, got.Error, want)
	}
}

func TestPathsWorkedByHand(t *testing.T) {
	for name, c := range map[string]struct {
		queue                Queue
		system, delays, lost Sample
	}{
		"one server":   {Queue{Servers: 1, Service: 1}, Sample{0, 3, 2, 1}, Sample{1, 2, 3}, Sample{0, 0, 0, 0}},
		"long service": {Queue{Servers: 2, Service: 2}, Sample{0, 3, 3, 1, 1}, Sample{2, 2, 4}, Sample{0, 0, 0, 0, 0}},
		"small buffer": {Queue{Servers: 1, Service: 1, Buffer: 2}, Sample{0, 2, 1}, Sample{1, 2}, Sample{1, 0, 0}},
	} {
		c.queue.Arrivals = Constant(3)
		path := run(t, c.queue, 1, 1)
		lost := path.Observe(func(s Slot) int { return s.Lost })
		if !slices.Equal(path.System(), c.system) || !slices.Equal(path.Delays(Low), c.delays) || !slices.Equal(lost, c.lost) {
			t.Errorf("%s: contents %v, delays %v, lost %v", name, path.System(), path.Delays(Low), lost)
		}
	}
}

func TestArrivalMoments(t *testing.T) {
	for name, c := range map[string]struct {
		arrivals       Arrivals
		mean, variance float64
	}{
		"poisson":     {Poisson(0.8), 0.8, 0.8},
		"binomial":    {Binomial(4, 2), 2, 1},
		"geometric":   {Geometric(1.5), 1.5, 3.75},
		"negbinomial": {NegBinomial(2, 1), 1, 1.5},
		"listed":      {Listed(3, 0, 1), 0.5, 0.75},
		"bursty":      {Bursty(Constant(2), 5, 15), 0.5, 0.75},
		"periodic":    {Periodic(Poisson(2), Constant(0)), 1, 2},
	} {
		next := c.arrivals(rand.New(rand.NewPCG(1, 2)))
		sample := make(Sample, 64000)
		for i := range sample {
			sample[i] = next()
		}
		near(t, name+" mean", sample.Mean(), c.mean)
		near(t, name+" variance", sample.Average(func(n int) float64 { return math.Pow(float64(n)-c.mean, 2) }), c.variance)
	}
}

func TestBurstsHaveTheirMeanLength(t *testing.T) {
	next := Bursty(Constant(1), 8, 3)(rand.New(rand.NewPCG(1, 2)))
	var bursts Sample
	for length := 0; len(bursts) < 5000; {
		if next() == 1 {
			length++
		} else if length > 0 {
			bursts, length = append(bursts, length), 0
		}
	}
	near(t, "burst length", bursts.Mean(), 8)
}

func TestSeedFixesThePath(t *testing.T) {
	q := Queue{Arrivals: Bursty(Poisson(2), 4, 8), Servers: 1, Service: 1, HighShare: 0.5}
	if !reflect.DeepEqual(run(t, q, 7, 500), run(t, q, 7, 500)) {
		t.Error("one seed gave two paths")
	}
	if reflect.DeepEqual(run(t, q, 7, 500), run(t, q, 8, 500)) {
		t.Error("two seeds gave one path")
	}
}

// Over whole busy periods the cell-slots can be counted by slot or by cell.
func TestLittlesLawIsExactOnAPath(t *testing.T) {
	path := run(t, Queue{Arrivals: Bursty(Geometric(2), 5, 9), Servers: 3, Service: 4, Buffer: 12, HighShare: 0.3}, 1, 5000)
	sum := func(s Sample) (total int) {
		for _, n := range s {
			total += n
		}
		return total
	}
	high, low := sum(path.Delays(High)), sum(path.Delays(Low))
	if got := sum(path.Observe(func(s Slot) int { return s.High })); got != high || high == 0 {
		t.Errorf("high class: %d by slot, %d by cell", got, high)
	}
	if got := sum(path.System()); got != high+low {
		t.Errorf("both classes: %d by slot, %d by cell", got, high+low)
	}
	if most := slices.Max(path.System()); most != 12 {
		t.Errorf("a buffer of 12 held up to %d", most)
	}
}

func TestRunRefuses(t *testing.T) {
	if _, err := (Queue{Arrivals: Constant(1)}).Run(t.Context(), 1, 10); err == nil {
		t.Error("ran with no server")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (Queue{Arrivals: Constant(1), Servers: 1, Service: 1}).Run(ctx, 1, 10); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled run: %v", err)
	}
}
