package simulate_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/internal/simulate"
	"github.com/deeptail/deeptail/queue"
)

const slots = 300000

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// agree requires an estimate that is both close to the exact value and sharp
// enough to tell it from a wrong one.
func agree(t *testing.T, name string, got simulate.Estimate, exact queue.Quantity) {
	t.Helper()
	want := must(exact.NearestFloat64(t.Context()))
	if !(math.Abs(got.Score(want)) < 4.5 && got.Error < want/20) {
		t.Errorf("%s: simulated %g ± %g, exact %g", name, got.Value, got.Error, want)
	}
}

func agreeInLaw(t *testing.T, name string, sample simulate.Sample, d *queue.Distribution, at int) {
	t.Helper()
	mean := must(d.Mean().NearestFloat64(t.Context()))
	agree(t, name+" mean", sample.Mean(), d.Mean())
	agree(t, name+" variance", sample.Average(func(n int) float64 { return math.Pow(float64(n)-mean, 2) }), d.Variance())
	agree(t, name+" tail", sample.Tail(at), must(d.Tail(int64(at))))
}

// A model has the Distribution method of a first-come-first-served queue.
type model interface {
	Distribution(queue.Variable) (*queue.Distribution, error)
}

func TestAgreesWithFIFO(t *testing.T) {
	r := big.NewRat
	for name, c := range map[string]struct {
		arrivals queue.Arrivals
		queue    simulate.Queue
	}{
		"one server":      {must(queue.Poisson(r(3, 5))), simulate.Queue{Arrivals: simulate.Poisson(0.6), Servers: 1, Service: 1}},
		"four servers":    {must(queue.Binomial(16, r(16, 5))), simulate.Queue{Arrivals: simulate.Binomial(16, 3.2), Servers: 4, Service: 1}},
		"long service":    {must(queue.Binomial(8, r(6, 25))), simulate.Queue{Arrivals: simulate.Binomial(8, 0.24), Servers: 2, Service: 5}},
		"common factor":   {must(queue.Geometric(r(2, 5))), simulate.Queue{Arrivals: simulate.Geometric(0.4), Servers: 4, Service: 6}},
		"batches of two":  {must(queue.Listed([]*big.Rat{r(3, 5), r(0, 1), r(3, 10), r(0, 1), r(1, 10)})), simulate.Queue{Arrivals: simulate.Listed(6, 0, 3, 0, 1), Servers: 2, Service: 1}},
		"never idle":      {must(queue.Listed([]*big.Rat{r(0, 1), r(7, 10), r(0, 1), r(0, 1), r(0, 1), r(3, 10)})), simulate.Queue{Arrivals: simulate.Listed(0, 7, 0, 0, 0, 3), Servers: 3, Service: 1}},
		"finite":          {must(queue.NegBinomial(2, r(8, 5))), simulate.Queue{Arrivals: simulate.NegBinomial(2, 1.6), Servers: 2, Service: 1, Buffer: 7}},
		"finite overload": {must(queue.Poisson(r(6, 5))), simulate.Queue{Arrivals: simulate.Poisson(1.2), Servers: 1, Service: 1, Buffer: 9}},
	} {
		t.Run(name, func(t *testing.T) {
			path := must(c.queue.Run(t.Context(), 1, slots))
			infinite := must(queue.NewFIFO(c.arrivals, c.queue.Servers, c.queue.Service))
			var exact model = infinite
			if c.queue.Buffer > 0 {
				finite := must(infinite.WithBuffer(int64(c.queue.Buffer)))
				rate, _ := c.arrivals.Mean().Float64()
				lost := path.Observe(func(s simulate.Slot) int { return s.Lost })
				agree(t, "loss ratio", lost.Average(func(n int) float64 { return float64(n) / rate }), must(finite.LossRatio()))
				exact = finite
			}
			agreeInLaw(t, "system", path.System(), must(exact.Distribution(queue.System)), 3)
			agreeInLaw(t, "queue", path.Observe(func(s simulate.Slot) int { return s.Waiting }), must(exact.Distribution(queue.Queue)), 1)
			agreeInLaw(t, "delay", path.Delays(simulate.Low), must(exact.Distribution(queue.Delay)), c.queue.Service+1)
		})
	}
}

func TestAgreesWithPriority(t *testing.T) {
	for name, c := range map[string]struct {
		exact     queue.Arrivals
		simulated simulate.Arrivals
	}{
		"binomial":  {must(queue.Binomial(16, big.NewRat(3, 5))), simulate.Binomial(16, 0.6)},
		"geometric": {must(queue.Geometric(big.NewRat(2, 5))), simulate.Geometric(0.4)},
	} {
		t.Run(name, func(t *testing.T) {
			path := must(simulate.Queue{Arrivals: c.simulated, Servers: 1, Service: 1, HighShare: 0.6}.Run(t.Context(), 1, 2*slots))
			exact := must(queue.NewPriority(c.exact, big.NewRat(3, 5)))
			agreeInLaw(t, "high contents", path.Observe(func(s simulate.Slot) int { return s.High }), must(exact.Distribution(queue.High, queue.System)), 1)
			agreeInLaw(t, "low contents", path.Observe(func(s simulate.Slot) int { return s.System - s.High }), must(exact.Distribution(queue.Low, queue.System)), 2)
			agreeInLaw(t, "high delay", path.Delays(simulate.High), must(exact.Distribution(queue.High, queue.Delay)), 2)
			agreeInLaw(t, "low delay", path.Delays(simulate.Low), must(exact.Distribution(queue.Low, queue.Delay)), 5)
		})
	}
}
