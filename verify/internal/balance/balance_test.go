package balance

import (
	"math"
	"testing"
)

func solve(t *testing.T, q FIFO) *Steady {
	t.Helper()
	s, err := q.Solve()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func near(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got/want-1) < 1e-8) {
		t.Errorf("%s = %.15g, want %.15g", name, got, want)
	}
}

// The expected values were computed with PARI/GP.
func TestFIFO(t *testing.T) {
	s := solve(t, FIFO{Arrivals: Binomial(16, 3.2), Servers: 4, Service: 1, Buffer: 80})
	near(t, "mean contents", s.System.Mean(), 4.093742968831876)
	near(t, "P[queue = 4]", s.Queue.At(4), 3.200485414799097e-2)
	near(t, "variance of the delay", s.Delay.Variance(), 0.2699486164595978)

	s = solve(t, FIFO{Arrivals: Binomial(8, 0.28), Servers: 2, Service: 5, Buffer: 55})
	near(t, "s = 5: P[contents = 7]", s.System.At(7), 1.030641000667234e-2)
	near(t, "s = 5: mean queue", s.Queue.Mean(), 0.6539765418633828)
	near(t, "s = 5: P[delay > 52]", s.Delay.Tail(52), 1.002671700639363e-6)

	near(t, "geometric loss", solve(t, FIFO{Arrivals: Geometric(0.8), Servers: 1, Service: 1, Buffer: 10}).Loss, 2.349285757990561e-2)
	near(t, "overloaded mean delay", solve(t, FIFO{Arrivals: Poisson(2.4), Servers: 2, Service: 1, Buffer: 21}).Delay.Mean(), 9.504122733985976)
}

// Four cells come in every second slot, to two servers and three places. One is
// lost, two leave after a slot, and one after two.
func TestFIFOWithPhases(t *testing.T) {
	s := solve(t, FIFO{Source: [][]PMF{{nil, {0, 0, 0, 0, 1}}, {{1}, nil}}, Servers: 2, Service: 1, Buffer: 3})
	near(t, "loss", s.Loss, 1.0/4)
	near(t, "P[delay = 2]", s.Delay.At(2), 1.0/3)
	near(t, "mean contents", s.System.Mean(), 2)
}

func TestFIFORefuses(t *testing.T) {
	for _, q := range []FIFO{{Servers: 1, Service: maxService + 1, Buffer: 10}, {Servers: 1, Service: 1, Buffer: 2 * maxStates}, {Service: 1, Buffer: 10}} {
		q.Arrivals = Poisson(0.5)
		if _, err := q.Solve(); err == nil {
			t.Errorf("solved %d servers, service %d, buffer %d", q.Servers, q.Service, q.Buffer)
		}
	}
}

func TestPriority(t *testing.T) {
	q := Priority{Split(Binomial(16, 0.5), 0.8), 30, 30}
	contents, err := q.Contents(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	near(t, "P[low delay = 3]", q.LowDelay(contents, 3).At(3), 0.1038724139129996)
	near(t, "P[low delay > 40]", q.LowDelay(contents, 200).Tail(40), 8.123031763174402e-8)
	near(t, "Little's law, low", contents.Low().Mean(), 0.1*q.LowDelay(contents, 200).Mean())
	near(t, "Little's law, high", contents.High().Mean(), 0.4*q.HighDelay(contents).Mean())
	near(t, "total contents", contents.Total().At(5), solve(t, FIFO{Arrivals: Binomial(16, 0.5), Servers: 1, Service: 1, Buffer: 40}).System.At(5))

	// Busy periods cover a share 0.4 of the slots, and idle ones last 1/P[a > 0].
	near(t, "mean busy period", q.BusyPeriod(200).Mean(), 0.4/0.6/q.Arrivals.High().Tail(0))
}
