package law

import (
	"context"
	"errors"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

func listed(weights ...int64) Listed {
	masses := make([]*big.Rat, len(weights))
	for k, w := range weights {
		masses[k] = big.NewRat(w, 7)
	}
	return FromMasses(masses)
}

var laws = map[string]Law{
	"poisson":        Poisson(big.NewRat(4, 5)),
	"light poisson":  Poisson(big.NewRat(1, 1e12)),
	"heavy poisson":  Poisson(big.NewRat(60, 1)),
	"geometric":      NegBinomial(1, big.NewRat(3, 2)),
	"negbinomial":    NegBinomial(3, big.NewRat(7, 10)),
	"binomial":       Binomial(16, big.NewRat(16, 5)),
	"dense binomial": Binomial(5, big.NewRat(49, 10)),
	"huge binomial":  Binomial(1e9, big.NewRat(1, 2)),
	"certain":        Binomial(3, big.NewRat(3, 1)),
	"listed":         listed(8, 1, 0, 0, 0, 1),
	"lattice":        listed(0, 3, 0, 0, 2, 0, 0, 1),
	"listed sum":     listed(1, 0, 2, 5).Sum(7),
	"empty sum":      Poisson(big.NewRat(1, 2)).Sum(0),
}

const (
	testPrec = 100
	// testLength masses leave out less than 2^−150 of every law above.
	testLength = 400
)

func table(t *testing.T, l Law, n int, prec uint) Table {
	t.Helper()
	tab, err := l.Table(t.Context(), n, prec)
	if err != nil {
		t.Fatal(err)
	}
	return tab
}

// agree checks that got is tight and meets want, which may be off by 2^−150 of itself.
func agree(t *testing.T, what string, k int, got, want precise.Ball) {
	t.Helper()
	if !got.Overlaps(want.Widen(want.Ldexp(-150))) || got.Accuracy() < testPrec-40 {
		t.Errorf("%s %d = %v, want %v", what, k, got, want)
	}
}

func TestEveryLaw(t *testing.T) {
	for name, l := range laws {
		t.Run(name, func(t *testing.T) {
			masses := table(t, l, testLength, 3*testPrec).Mass
			agree(t, "total", 0, precise.Sum(masses), precise.Int(1, testPrec))
			checkSupport(t, l, masses)
			checkTables(t, l, masses)
			checkWindow(t, l)
			checkTaylor(t, l, masses)
			checkComplex(t, l, masses)
			twice := table(t, l.Sum(2), 30, testPrec).Mass
			for k, want := range Product(masses, masses, 30) {
				agree(t, "mass of the sum", k, twice[k], want)
			}
		})
	}
}

func checkSupport(t *testing.T, l Law, masses []precise.Ball) {
	want := Support{Least: -1}
	for k, m := range masses {
		if !m.IsZero() {
			if want.Least < 0 {
				want.Least = int64(k)
			}
			want.Greatest, want.Span = int64(k), GCD(want.Span, int64(k)-want.Least)
		}
	}
	got := l.Support()
	if got.Greatest = min(got.Greatest, testLength-1); got != want {
		t.Errorf("support %v, want %v", got, want)
	}
}

func checkTables(t *testing.T, l Law, masses []precise.Ball) {
	for _, n := range []int{0, 1, 2, 6, 17, 61, 190} {
		tab := table(t, l, n, testPrec)
		for k := 0; k < n; k += 1 + k/4 {
			var excess precise.Ball
			for j, m := range masses[k:] {
				excess = excess.Add(m.MulInt(int64(j)))
			}
			agree(t, "mass", k, tab.Mass[k], masses[k])
			agree(t, "tail", k, tab.Tail[k], precise.Sum(masses[k+1:]))
			agree(t, "excess", k, tab.Excess[k], excess)
		}
	}
}

func checkWindow(t *testing.T, l Law) {
	p, ok := l.(Panjer)
	if !ok {
		return
	}
	want := table(t, l, 1000, 2*testPrec)
	for _, from := range []int{5, 14, 70, 990} {
		masses, tails, err := p.Window(t.Context(), int64(from), 4, testPrec)
		if err != nil {
			t.Fatal(err)
		}
		for k := range masses {
			agree(t, "mass in a window", from+k, masses[k], want.Mass[from+k])
			agree(t, "tail in a window", from+k, tails[k], want.Tail[from+k])
		}
	}
}

func TestLogFactorial(t *testing.T) {
	for _, n := range []int64{0, 1, 9, 65, 301, 5000} {
		want := precise.BigInt(new(big.Int).MulRange(1, n), 1000).Log()
		for _, prec := range []uint{8, 64, 300} {
			if got := LogFactorial(n, prec); !got.Contains(want) || got.Accuracy() < int(prec)-8 {
				t.Errorf("log %d! at %d bits = %v, want %v", n, prec, got, want)
			}
		}
	}
}

func checkTaylor(t *testing.T, l Law, masses []precise.Ball) {
	const n = 6
	exact := l.TaylorAtOne(n)
	for _, point := range []float64{0, 0.375, 1, 1.125} {
		x := precise.Float(point, testPrec)
		got := l.Taylor(x, n)
		for k := range n {
			var want precise.Ball
			for j := testLength - 1; j >= k; j-- {
				binomial := new(big.Int).Binomial(int64(j), int64(k))
				want = want.Mul(x).Add(masses[j].Mul(precise.BigInt(binomial, 0)))
			}
			agree(t, "Taylor coefficient", k, got[k], want)
			if point == 1 {
				agree(t, "exact coefficient", k, precise.Rat(exact[k], testPrec), want)
			}
		}
		value, slope := l.PGF(x)
		agree(t, "value", 0, value, got[0])
		agree(t, "slope", 0, slope, got[1])
	}
	if l.Mean().Cmp(exact[1]) != 0 {
		t.Errorf("mean %v, want %v", l.Mean(), exact[1])
	}
	if r := l.Radius(); r != nil {
		below, _ := l.PGF(precise.Rat(r, testPrec).MulRat(big.NewRat(999, 1000)))
		above, _ := l.PGF(precise.Rat(r, testPrec).MulRat(big.NewRat(1001, 1000)))
		if !below.IsFinite() || above.IsFinite() {
			t.Errorf("A is %v below its radius and %v above", below, above)
		}
	}
}

func checkComplex(t *testing.T, l Law, masses []precise.Ball) {
	const point = 0.5 + 0.625i
	z := precise.Complex128(point, testPrec)
	var value, slope precise.Complex
	for j := testLength - 1; j >= 0; j-- {
		value, slope = value.Mul(z).Add(precise.Rect(masses[j], precise.Ball{})), slope.Mul(z).Add(value)
	}
	gotValue, gotSlope := l.ComplexPGF(z)
	if !gotValue.Overlaps(value) || !gotSlope.Overlaps(slope) || gotValue.Abs().Accuracy() < testPrec-40 {
		t.Errorf("A, A′ = %v, %v, want %v, %v", gotValue, gotSlope, value, slope)
	}
	log, ratio := l.LogPGF128(point)
	if a := value.Complex128(); cmplx.Abs(cmplx.Exp(log)/a-1) > 1e-10 || cmplx.Abs(ratio-slope.Complex128()/a) > 1e-10 {
		t.Errorf("LogPGF128 = %v, %v for A = %v", log, ratio, a)
	}
}

func TestVarianceAndReduce(t *testing.T) {
	l := listed(0, 3, 0, 0, 2, 0, 0, 1)
	if got := Variance(l); got.Cmp(big.NewRat(5, 1)) != 0 {
		t.Errorf("variance %v, want 5", got)
	}
	if got := Variance(l.Reduce(3)); got.Cmp(big.NewRat(5, 9)) != 0 || l.Reduce(3).Support() != (Support{0, 2, 1}) {
		t.Errorf("the reduced law has variance %v and support %v", got, l.Reduce(3).Support())
	}
}

func TestTableStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, l := range laws {
		if _, err := l.Table(ctx, 10, testPrec); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
