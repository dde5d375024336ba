package queue

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

func sumTail(t *testing.T, x *Sum, at *big.Rat, m Method, terms int) float64 {
	t.Helper()
	q, err := x.Tail(at)
	if err != nil {
		t.Fatal(err)
	}
	value, err := q.By(m, terms)
	if err != nil {
		t.Fatal(err)
	}
	f, err := value.NearestFloat64(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestErlangTailAndItsEstimates(t *testing.T) {
	x, _ := Erlang(10)
	at := big.NewRat(40, 1)
	q, _ := x.Tail(at)
	if d, err := q.Decimal(t.Context(), 21); err != nil || d.String() != "3.92593222628618819471e-9" {
		t.Fatalf("got %v, %v", d, err)
	}
	exact := sumTail(t, x, at, Exact, 0)
	if off := math.Abs(sumTail(t, x, at, Saddle, 3)/exact - 1); off > 4e-6 || off < 2e-6 {
		t.Errorf("three terms are off by %g, want 3e-6", off)
	}
	if off := math.Abs(sumTail(t, x, at, Saddle, 0)/exact - 1); off > 1e-6 {
		t.Errorf("stopped at the smallest term, the expansion is off by %g", off)
	}
	// In closed form s = 3/4, exp(−I) = 4^10·e^−30 and Λ″ = 160.
	bound := math.Pow(4, 10) * math.Exp(-30)
	for m, want := range map[Method]float64{Chernoff: bound, Rate: bound / (0.75 * math.Sqrt(320*math.Pi))} {
		if got := sumTail(t, x, at, m, 0); math.Abs(got/want-1) > 1e-13 {
			t.Errorf("%s: got %g, want %g", m, got, want)
		}
	}
}

func TestSumOfExponentialsMatchesTheMatrixExponential(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range trials.Count(t, 40) {
		n := 1 + r.IntN(7)
		rates, generator := make([]*big.Rat, n), mat.NewDense(n, n, nil)
		at := big.NewRat(r.Int64N(30), 3)
		for i := range rates {
			rates[i] = big.NewRat(1+r.Int64N(4), 2)
			rates[i].Add(rates[i], big.NewRat(r.Int64N(2), 1e18)) // equal and nearly equal rates
			flow, _ := new(big.Rat).Mul(rates[i], at).Float64()
			if generator.Set(i, i, -flow); i+1 < n {
				generator.Set(i, i+1, flow)
			}
		}
		var moved mat.Dense
		moved.Exp(generator)
		x, _ := Exponentials(rates)
		got, want := sumTail(t, x, at, Exact, 0), mat.Sum(moved.RowView(0))
		if math.Abs(got/want-1) > 1e-9 || sumTail(t, x, at, Chernoff, 0) < got {
			t.Errorf("rates %v at %v: got %g, want %g", rates, at, got, want)
		}
	}
}

func TestSaddlePointOfANormalVariable(t *testing.T) {
	normal := CGF{Taylor: func(s precise.Ball, n int) []precise.Ball {
		f := make([]precise.Ball, n)
		copy(f, []precise.Ball{s.Sqr().Ldexp(-1), s, precise.Float(0.5, s.Prec())})
		return f
	}}
	at := big.NewRat(9, 1)
	terms, estimate, err := normal.SmallestTerm(t.Context(), at)
	if err != nil {
		t.Fatal(err)
	}
	got, _ := normal.Saddle(at, terms).NearestFloat64(t.Context())
	size, _ := estimate.NearestFloat64(t.Context())
	if want := math.Erfc(9/math.Sqrt2) / 2; math.Abs(got/want-1) > 1e-12 || size/want > 1e-12 {
		t.Errorf("%d terms give %g with an estimated error of %g, want %g", terms, got, size, want)
	}
}

func TestLargeDeviationsRefuseWhatIsMissing(t *testing.T) {
	x, _ := Erlang(2)
	at := big.NewRat(9, 1)
	short := CGF{Taylor: func(precise.Ball, int) []precise.Ball { return nil }}
	for i, value := range []precise.Real{
		CGF{}.Chernoff(at), CGF{}.Rate(at), CGF{}.Saddle(at, 1), new(Sum).CGF().Chernoff(at),
		x.CGF().Chernoff(nil), x.CGF().Saddle(at, -1), CGF{Taylor: x.CGF().Taylor, Limit: new(big.Rat)}.Rate(at), short.Rate(at),
	} {
		if d, err := value.Decimal(t.Context(), 5); err == nil {
			t.Errorf("case %d gave %v", i, d)
		}
	}
	if _, err := new(Sum).Tail(at); err == nil {
		t.Error("an empty sum has a tail")
	}
	if _, err := x.Tail(nil); err == nil {
		t.Error("a tail was given without a point")
	}
}
