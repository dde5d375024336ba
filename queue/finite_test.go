package queue

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/barrier"
)

// enclosure returns a ball of x that holds the given number of digits.
func enclosure(t *testing.T, x precise.Real, digits int) precise.Ball {
	t.Helper()
	ball, err := x.Refine(t.Context(), digits, func(b precise.Ball) bool { return b.Accuracy() > digits*10/3 })
	if err != nil {
		t.Fatal(err)
	}
	return ball
}

// checkMeet checks that two routes to one number overlap at 30 digits.
func checkMeet(t *testing.T, what string, got, want precise.Real) {
	t.Helper()
	if a, b := enclosure(t, got, 30), enclosure(t, want, 30); !a.Overlaps(b) || a.IsZero() != b.IsZero() {
		t.Errorf("%s: got %v, want %v", what, a, b)
	}
}

// checkClose checks that got is within 2^−bits of want, in ratio.
func checkClose(t *testing.T, what string, got, want precise.Real, bits int64) {
	t.Helper()
	if a, b := enclosure(t, got, 30), enclosure(t, want, 30); !b.Widen(b.Ldexp(-bits)).Contains(a) {
		t.Errorf("%s: got %v, want nearly %v", what, a, b)
	}
}

func lossOf(q *FIFO, k int64) Quantity { return orFail(orFail(q.WithBuffer(k)).LossRatio()) }

func randomSlottedQueue(random *rand.Rand, loads ...string) (*FIFO, string) {
	servers, load := 1+random.IntN(6), loads[random.IntN(len(loads))]
	arrivals := []string{"poisson", "geometric", "negbinomial:3", "negbinomial:70", "binomial:20", "binomial:500"}[random.IntN(6)]
	return slottedQueue(arrivals, load, servers), fmt.Sprintf("%s at load %s, %d servers", arrivals, load, servers)
}

const nearlyOne = "0.999999999999999999999999999999"

func TestFiniteConservationAndLittlesLaw(t *testing.T) {
	random := rand.New(rand.NewPCG(52, 17))
	for range trials.Count(t, 40) {
		q, name := randomSlottedQueue(random, "1e-12", "0.1", "0.8", nearlyOne, "1", "3")
		k := 1 + random.Int64N(90)
		name = fmt.Sprintf("%s, %d places", name, k)
		f := orFail(q.WithBuffer(k))
		mean := func(of Variable) precise.Real { return orFail(f.Distribution(of)).Mean().Real }
		loss := orFail(f.LossRatio()).Real
		carried := mapped(loss, func(x precise.Ball) precise.Ball { return x.Neg().AddInt(1).MulRat(q.arrivals.Mean()) })
		checkMeet(t, name+": cells in service", combined(mean(System), mean(Queue), precise.Ball.Sub), carried)
		checkMeet(t, name+": contents", combined(mean(Delay), carried, precise.Ball.Mul), mean(System))
		checkMeet(t, name+": queue", combined(mean(Wait), carried, precise.Ball.Mul), mean(Queue))
		// For one server below load 1 this compares two unrelated methods.
		checkMeet(t, name+": loss", func(ctx context.Context, prec uint) (precise.Ball, error) {
			lost, err := barrier.NewSolver(q.arrivals.law, q.servers, nil).Lost(ctx, int(k), prec)
			return lost.Quo(precise.Rat(q.arrivals.Mean(), prec)), err
		}, loss)

		d := orFail(f.Distribution([]Variable{System, Queue, Delay, Wait}[random.IntN(4)]))
		n := random.Int64N(k)
		total := enclosure(t, orFail(d.Tail(n)).Real, 30)
		for i := range n + 1 {
			total = total.Add(enclosure(t, orFail(d.PMF(i)).Real, 30))
		}
		if !total.Contains(precise.Int(1, 0)) {
			t.Errorf("%s: masses and tail sum to %v", name, total)
		}
		for _, x := range []precise.Real{loss, d.Variance().Real} {
			if fine, coarse := enclosure(t, x, 50), enclosure(t, x, 10); !coarse.Contains(fine) {
				t.Errorf("%s: %v is not inside %v", name, fine, coarse)
			}
		}
	}
}

func TestLargeBufferApproachesTheInfiniteOne(t *testing.T) {
	random := rand.New(rand.NewPCG(71, 2))
	for range trials.Count(t, 20) {
		q, name := randomSlottedQueue(random, "1e-3", "0.3", "0.5")
		f := orFail(q.WithBuffer(400))
		of := []Variable{System, Queue, Delay, Wait}[random.IntN(4)]
		finite, infinite := orFail(f.Distribution(of)), orFail(q.Distribution(of))
		checkClose(t, name+": mean", finite.Mean().Real, infinite.Mean().Real, 60)
		checkClose(t, name+": variance", finite.Variance().Real, infinite.Variance().Real, 60)
		checkClose(t, name+": tail", orFail(finite.Tail(5)).Real, orFail(infinite.Tail(5)).Real, 60)
	}
}

func TestPoleApproximationOfTheLossIsAsymptotic(t *testing.T) {
	for _, q := range []*FIFO{
		slottedQueue("poisson", "0.8", 1), slottedQueue("negbinomial:2", "0.5", 1),
		slottedQueue("poisson", "0.7", 5), slottedQueue("geometric", "0.01", 3),
		slottedQueue("binomial:16", "0.8", 4), slottedQueue("pmf:0,0.6,0.1,0,0.2,0.1", "", 3),
	} {
		loss := lossOf(q, 500)
		checkClose(t, fmt.Sprint(q.arrivals), orFail(loss.By(Pole, 0)), loss.Real, 60)
	}
}

// Here the pole agrees with that of the arrivals' generating function to 1,000 digits.
func TestPoleApproximationKeepsItsDigitsAtALightLoad(t *testing.T) {
	for _, q := range []*FIFO{slottedQueue("geometric", "1e-12", 100), slottedQueue("geometric", "1e-1000", 1)} {
		loss := lossOf(q, 500)
		if got := orFail(orFail(loss.By(Pole, 0))(t.Context(), 128)); got.Accuracy() < 80 {
			t.Errorf("%v gives %v at 128 bits", q.arrivals, got)
		}
		checkClose(t, fmt.Sprint(q.arrivals), orFail(loss.By(Pole, 0)), loss.Real, 60)
	}
}

// At the first precision, the cut in the law of arrivals must leave every digit.
func TestCutKeepsRelativeAccuracy(t *testing.T) {
	for _, q := range []*FIFO{
		slottedQueue("poisson", "1e-12", 2), slottedQueue("geometric", "1e-12", 2), slottedQueue("negbinomial:3", "0.01", 2),
		slottedQueue("negbinomial:900", "0.05", 2), slottedQueue("binomial:1000", "0.05", 3),
	} {
		loss := orFail(lossOf(q, 1000).Real(t.Context(), 100))
		if loss.Accuracy() < 90 || loss.Log2() > -3300 {
			t.Errorf("%v: %v should be accurate and below 1e-1000", q.arrivals, loss)
		}
	}
}

func TestFiniteStructuralValues(t *testing.T) {
	for _, c := range []struct {
		arrivals string
		servers  int
		k        int64
		of       Variable
		// the loss ratio, the mean, the variance and the mass at 1
		want [4]string
	}{
		{"pmf:1/2,1/4,1/4", 1, 0, System, [4]string{"1", "0", "0", "0"}},
		{"pmf:0,0,0,1", 2, 0, Queue, [4]string{"1", "0", "0", "0"}},
		{"pmf:0,0,1", 2, 9, System, [4]string{"0", "2", "0", "0"}},
		{"pmf:0,1", 1, 9, Delay, [4]string{"0", "1", "0", "1"}},
		{"pmf:1/2,1/2", 1, 9, Queue, [4]string{"0", "0", "0", "0"}},
		{"pmf:1/2,0,0,1/2", 3, 9, Wait, [4]string{"0", "0", "0", "0"}},
		{"pmf:1/2,0,0,1/2", 4, 2, System, [4]string{"1/3", "1", "1", "0"}},
		{"pmf:0,0,1/2,1/2", 2, 9, System, [4]string{"1/5", "9", "0", "0"}},
		{"pmf:0,0,1/2,1/2", 2, 9, Delay, [4]string{"1/5", "9/2", "1/4", "0"}},
		{"pmf:1/2,0,0,0,1/2", 2, 6, Queue, [4]string{"1/6", "2", "8/3", "0"}},
	} {
		f := orFail(slottedQueue(c.arrivals, "", c.servers).WithBuffer(c.k))
		d := orFail(f.Distribution(c.of))
		for i, got := range []Quantity{orFail(f.LossRatio()), d.Mean(), d.Variance(), orFail(d.PMF(1))} {
			checkMeet(t, fmt.Sprint(c, i), got.Real, precise.Exactly(ratOf(c.want[i])))
		}
		checkMeet(t, fmt.Sprint(c), orFail(d.Tail(c.k)).Real, precise.Exactly(new(big.Rat)))
	}
}

func TestLossApproximations(t *testing.T) {
	q := slottedQueue("poisson", "0.8", 1)
	loss := lossOf(q, 50)
	heavy := 0.2 * math.Pow(0.8, 100)
	for m, want := range map[Method]float64{Heavy: heavy, HeavyRefined: heavy / (1 - math.Pow(0.8, 101)), InfiniteTail: 3.820278801658038e-10} {
		if got := orFail(orFail(loss.By(m, 0)).NearestFloat64(t.Context())); math.Abs(got/want-1) > 1e-13 {
			t.Errorf("%s gives %v, want %v", m, got, want)
		}
	}
	for _, m := range []Method{Lagrange, Euler} {
		// One term of either series puts the pole at 1 + 2(1−λ)/λ^(2 or 1).
		zeta := map[Method]float64{Lagrange: 1.625, Euler: 1.5}[m]
		want := 0.04 / (0.8 * (0.8*zeta - 1)) * math.Pow(zeta, -50)
		if got := orFail(orFail(loss.By(m, 1)).NearestFloat64(t.Context())); math.Abs(got/want-1) > 1e-12 {
			t.Errorf("one term of %s gives %v, want %v", m, got, want)
		}
		checkClose(t, string(m), orFail(loss.By(m, 40)), orFail(loss.By(Pole, 0)), 60)
	}
	checkClose(t, "float64", orFail(loss.By(Float64, 0)), loss.Real, 12)
	noise := orFail(orFail(lossOf(q, 200).By(Float64, 0)).NearestFloat64(t.Context()))
	if size := math.Abs(noise); size > 1e-13 || size != 0 && size < 1e-17 {
		t.Errorf("float64 gives %v for 8e-39, which is not rounding noise", noise)
	}
	for q, want := range map[*FIFO][]Method{
		q:                                        {Float64, Pole, Heavy, HeavyRefined, Lagrange, Euler, InfiniteTail},
		slottedQueue("poisson", "0.8", 2):        {Float64, Pole, InfiniteTail},
		slottedQueue("poisson", "1", 1):          {Float64},
		slottedQueue("pmf:0.7,0,0,0,0.3", "", 2): {Float64, InfiniteTail},
	} {
		if got := lossOf(q, 50).Methods(); !slices.Equal(got, want) {
			t.Errorf("%v has the methods %v, want %v", q.arrivals, got, want)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestFiniteAndContinuousRefusals(t *testing.T) {
	single, double := slottedQueue("poisson", "0.5", 1), slottedQueue("poisson", "0.5", 2)
	continuous := orFail(NewContinuous(ratOf("0.5"), 2))
	wait := orFail(continuous.Time(Wait))
	for i, c := range []struct {
		parameter string
		err       error
	}{
		{"buffer", errorOf(single.WithBuffer(-1))},
		{"buffer", errorOf(single.WithBuffer(1e9 + 1))},
		{"buffer", errorOf(double.WithBuffer(1e9 + 1))},
		{"buffer", errorOf(orFail(single.WithBuffer(0)).Distribution(Wait))},
		{"buffer", errorOf(lossOf(slottedQueue("geometric", "1", 2000), 100_000).Decimal(t.Context(), 10_000))},
		{"buffer", errorOf(orFail(NewContinuous(ratOf("2"), 1)).LossRatio(-1, ExponentialService()))},
		{"service", errorOf(orFail(NewFIFO(single.arrivals, 1, 2)).WithBuffer(5))},
		{"of", errorOf(orFail(single.WithBuffer(5)).Distribution("length"))},
		{"of", errorOf(continuous.Distribution(Wait))},
		{"of", errorOf(continuous.Time(Queue))},
		{"servers", errorOf(continuous.LossRatio(5, DeterministicService()))},
		{"servers", errorOf(NewContinuous(ratOf("0.5"), 0))},
		{"load", errorOf(NewContinuous(nil, 1))},
		{"load", errorOf(orFail(NewContinuous(ratOf("1"), 1)).Time(Wait))},
		{"service-law", errorOf(ErlangService(0))},
		{"at", errorOf(wait.Tail(ratOf("-1")))},
		{"at", errorOf(orFail(wait.Tail(ratOf("1e30"))).Decimal(t.Context(), 5))},
		{"prob", errorOf(wait.Quantile(nil).Decimal(t.Context(), 5))},
		{"prob", errorOf(wait.Quantile(precise.Exactly(ratOf("0"))).Decimal(t.Context(), 5))},
		{"prob", errorOf(wait.Quantile(precise.Exactly(ratOf("1"))).Decimal(t.Context(), 5))},
	} {
		if refusal, ok := errors.AsType[*ParameterError](c.err); !ok || refusal.Parameter != c.parameter {
			t.Errorf("case %d: got %v, want a refusal of %s", i, c.err, c.parameter)
		}
	}
}

func BenchmarkLossRatio(b *testing.B) {
	for _, c := range []struct {
		arrivals    string
		servers     int
		first, last int64
	}{
		{"poisson", 1, 1e3, 1e3}, {"poisson", 1, 1e9, 1e9}, {"poisson", 1, 1, 1e3},
		{"binomial:16", 4, 1e3, 1e3}, {"binomial:16", 4, 1, 1e3}, {"binomial:16", 4, 1e4, 1e4},
		{"poisson", 4, 1e3, 1e3}, {"poisson", 4, 1, 1e3}, {"geometric", 4, 1e3, 1e3},
	} {
		b.Run(fmt.Sprintf("%s,c=%d,K=%d:%d", c.arrivals, c.servers, c.first, c.last), func(b *testing.B) {
			for b.Loop() {
				q := slottedQueue(c.arrivals, "0.8", c.servers)
				for k := c.first; k <= c.last; k++ {
					orFail(lossOf(q, k).Decimal(context.Background(), 50))
				}
			}
		})
	}
}
