package law

import (
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

var panjerLaws = []Law{
	Poisson(big.NewRat(4, 5)), Poisson(big.NewRat(1, 1e12)), Poisson(big.NewRat(60, 1)),
	Binomial(16, big.NewRat(16, 5)), Binomial(5, big.NewRat(49, 10)), Binomial(1e9, big.NewRat(1, 2)),
	NegBinomial(1, big.NewRat(3, 2)), NegBinomial(3, big.NewRat(7, 10)),
	Polya(big.NewRat(1, 10), big.NewRat(2, 1)), Polya(big.NewRat(7, 3), big.NewRat(3, 1)),
}

func TestWindow(t *testing.T) {
	for _, l := range panjerLaws {
		want, _ := l.Table(t.Context(), 1000, 200)
		for _, from := range []int{5, 14, 70, 990} {
			masses, tails, err := l.(Panjer).Window(t.Context(), int64(from), 4, 100)
			if err != nil {
				t.Fatal(err)
			}
			for k := range masses {
				if !masses[k].Overlaps(want.Mass[from+k]) || !tails[k].Overlaps(want.Tail[from+k]) || min(masses[k].Accuracy(), tails[k].Accuracy()) < 60 {
					t.Errorf("%s at %d: mass %v and tail %v", l.Key(), from+k, masses[k], tails[k])
				}
			}
		}
	}
}

// A sum that is cut after a bit or two leaves the bound on the rest as the only radius.
func TestBoundOnTheRestOfATail(t *testing.T) {
	for _, l := range panjerLaws {
		for _, n := range []int{1, 3, 80} {
			for cut := range uint(3) {
				w := l.(Panjer).walk(200)
				if err := w.fill(t.Context(), make([]precise.Ball, n)); err != nil {
					t.Fatal(err)
				}
				tail, excess, _ := w.beyond(t.Context(), cut)
				wantTail, wantExcess, _ := l.(Panjer).complement(t.Context(), n, 4000)
				if !tail.Overlaps(wantTail) || !excess.Overlaps(wantExcess) {
					t.Errorf("%s at %d, cut at %d bits: tail %v and excess %v", l.Key(), n-1, cut, tail, excess)
				}
			}
		}
	}
}

// Just above the mean of a bursty law the ratios are still far below their limit.
func TestRisingRatiosAreBoundedByTheirLimit(t *testing.T) {
	w := Polya(big.NewRat(1, 10), big.NewRat(1, 2)).(Panjer).walk(100)
	if want := precise.Rat(big.NewRat(5, 6), 100); !w.decay().Overlaps(want) || !w.ratio().Less(want) {
		t.Errorf("the first ratio is %v and the bound %v, want %v", w.ratio(), w.decay(), want)
	}
}

func TestATailEndsWhereItsMassesUnderflow(t *testing.T) {
	tiny := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 10_000))
	_, tails, err := Poisson(tiny).(Panjer).Window(t.Context(), 1e15, 1, 64)
	if err != nil || !tails[0].ContainsZero() || tails[0].IsZero() {
		t.Errorf("got %v, %v", tails, err)
	}
}

func TestLogGamma(t *testing.T) {
	for _, n := range []int64{0, 1, 9, 65, 301, 5000} {
		factorial := func(n int64) precise.Ball { return precise.BigInt(new(big.Int).MulRange(1, n), 1000) }
		want := factorial(n).Log()
		// Γ(n + 1/2) = √π·(2n)!/(4^n·n!).
		wantHalf := precise.Pi(1000).Sqrt().Mul(factorial(2 * n)).Quo(factorial(n)).Ldexp(-2 * n).Log()
		for _, prec := range []uint{8, 64, 300} {
			if got := LogFactorial(n, prec); !got.Contains(want) || got.Accuracy() < int(prec)-8 {
				t.Errorf("log %d! at %d bits = %v, want %v", n, prec, got, want)
			}
			if got := logGamma(big.NewRat(2*n+1, 2), prec); !got.Contains(wantHalf) || got.Accuracy() < int(prec)-20 {
				t.Errorf("log Γ(%d.5) at %d bits = %v, want %v", n, prec, got, wantHalf)
			}
		}
		for terms := 1; terms < 4; terms++ {
			if got := stirling(precise.Int(n+1, 300), terms); !got.Overlaps(want) {
				t.Errorf("log %d! from %d terms = %v, want %v", n, terms, got, want)
			}
		}
	}
}

func TestPrincipalLog(t *testing.T) {
	for _, z := range []complex128{1, 3 + 4i, -1 + 1e-9i, -2 - 1i, 1e-200i} {
		for _, prec := range []uint{20, 190, 1000} {
			point := precise.Complex128(z, prec)
			got := principalLog(point)
			if prec > 20 && (!got.Exp().Contains(point) || got.Rad().Log2() > 20-float64(prec) || cmplx.Abs(got.Complex128()-cmplx.Log(z)) > 1e-12) {
				t.Errorf("log %v at %d bits = %v", z, prec, got)
			}
		}
	}
	// On a wide disc the terms after u³ count, and on the cut there is no answer.
	wide := principalLog(precise.Complex128(1, 100).Widen(precise.Float(0.4, 100)))
	if !wide.Real().Contains(precise.Float(math.Log(0.6001), 100)) {
		t.Errorf("the logarithm of 1 ± 0.4 is %v", wide)
	}
	for _, z := range []precise.Complex{precise.Complex128(-1+1e-9i, 100).Widen(precise.Float(1e-8, 100)), precise.Complex128(1, 100).Widen(precise.Float(0.95, 100))} {
		if got := principalLog(z); got.IsFinite() {
			t.Errorf("log %v = %v", z, got)
		}
	}
}
