package zeros

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
	"github.com/deeptail/deeptail/precise"
)

func TestPositiveZeroOnBothSidesOfOne(t *testing.T) {
	for _, load := range []int64{10, 990, 1010, 30_000} {
		mean := big.NewRat(3*load, 1000)
		for _, b := range []law.Law{law.Poisson(mean), law.Polya(big.NewRat(1, 2), mean), law.Binomial(100, mean)} {
			want, err := Positive(t.Context(), b, 3, 200)
			got, _ := Positive(t.Context(), lawtest.Opaque(b), 3, 200)
			value, _ := b.PGF(want)
			if err != nil || !got.Overlaps(want) || min(got.Accuracy(), want.Accuracy()) < 150 || !value.Overlaps(want.PowInt(3)) || want.AddInt(-1).Positive() != (load < 1000) {
				t.Errorf("%s: %v, and by the general route %v (%v)", b.Key(), want, got, err)
			}
		}
	}
}

// From a poor guess the series is cut early, and its remainder is most of the radius.
func TestPolishPoissonAgainstNewton(t *testing.T) {
	checkPolishPoisson(t, big.NewRat(4, 5))
	checkPolishPoisson(t, big.NewRat(1, 1000))
}

func checkPolishPoisson(t *testing.T, load *big.Rat) {
	ctx := t.Context()
	f := New(law.Poisson(load).Sum(5), 5, one)
	zeros, _, _ := f.At(ctx, 60)
	for i, z := range zeros {
		want, proven := newton(f.evaluate)(ctx, z.At, 1200), 0
		for _, offset := range []complex128{0, 1e-9i, 1e-3, 0.05 - 0.1i, 0.4, 0.7i, 2} {
			for _, prec := range []uint{20, 200, 1000} {
				got := PolishPoisson(ctx, load, int64(i+1), 5, z.At.Add(precise.Complex128(offset, 60)), 40, prec)
				if !got.Overlaps(want) || offset == 0 && got.Rad().Log2() > 10-float64(prec) {
					t.Errorf("zero %d from %v away, at %d bits: %v, want %v", i+1, offset, prec, got, want)
				}
				if got.IsFinite() {
					proven++
				}
			}
		}
		if proven < 10 {
			t.Errorf("zero %d was proven only %d times", i+1, proven)
		}
	}
}

// Between the two real zeros the equation is flat, and a guess there proves nothing.
func TestPolishPoissonNeedsItsContraction(t *testing.T) {
	load := big.NewRat(99, 100)
	pole, _ := Positive(t.Context(), law.Poisson(load), 1, 100)
	for x := 0.9; x < 1.1; x += 0.001 {
		z := PolishPoisson(t.Context(), load, 0, 1, precise.Complex128(complex(x, 0), 60), 50, 100)
		if z.IsFinite() && z.Real().Overlaps(pole) == z.AddInt(-1).ContainsZero() {
			t.Errorf("from %v: %v does not hold exactly one of the zeros", x, z)
		}
	}
}

// A wide disc meets another although narrow ones lie between their centres.
func TestDisjointLooksAsFarAsTheWidestDisc(t *testing.T) {
	disc := func(centre complex128, radius float64) Zero {
		return Zero{At: precise.Complex128(centre, 64).Widen(precise.Float(radius, 64))}
	}
	if kept := disjoint([]Zero{disc(0, 1), disc(0.2+5i, 0.01), disc(0.9, 0.01)}); len(kept) != 2 {
		t.Errorf("%d discs were kept, want 2", len(kept))
	}
}
