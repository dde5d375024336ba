package expm

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

func matrixOf(prec uint, rows ...[]float64) (a [][]precise.Ball) {
	for _, row := range rows {
		var balls []precise.Ball
		for _, x := range row {
			balls = append(balls, precise.Float(x, prec))
		}
		a = append(a, balls)
	}
	return a
}

// The series is cut far above its rounding errors, so only the bound on the rest holds the truth.
func TestACoarseCutIsCovered(t *testing.T) {
	for _, x := range []float64{0.1, 1, 30, 2000} {
		a := matrixOf(200, []float64{x})
		got, _ := Apply(t.Context(), matrixOf(200, []float64{1})[0], func(v []precise.Ball) []precise.Ball { return Times(v, a) }, 3)
		if want := a[0][0].Exp(); !got[0].Contains(want) || got[0].Accuracy() > 20 || !got[0].Positive() {
			t.Errorf("e^%v: got %v, want %v", x, got[0], want)
		}
	}
}

// With 2 on the diagonal and ε above it, entry (i, j) of e^(x·(A − 3·I)) is e^−x·(ε·x)^(j−i)/(j−i)!.
func TestTinyEntriesKeepTheirDigitsAndZerosAreExact(t *testing.T) {
	const prec, tiny = 100, 0x1p-900
	a := matrixOf(prec, []float64{2, tiny, 0}, []float64{0, 2, tiny}, []float64{0, 0, 2})
	for _, r := range []*big.Rat{big.NewRat(1, 1e9), big.NewRat(7, 3), big.NewRat(1e15, 1)} {
		x := precise.Rat(r, 3*prec)
		got, _ := Shifted(t.Context(), a, precise.Int(3, prec), x, prec)
		for i, row := range got {
			var want precise.Ball
			for j, entry := range row {
				if j == i {
					want = x.Neg().Exp()
				} else if j > i {
					want = want.Mul(x).Mul(a[0][1]).QuoInt(int64(j - i))
				}
				if !entry.Overlaps(want) || entry.Accuracy() < prec-4 || entry.IsZero() != want.IsZero() {
					t.Errorf("at %v, entry (%d, %d) is %v, want %v", r, i, j, entry, want)
				}
			}
		}
	}
}

func TestAnUnknownEntryGivesAnUnknownResult(t *testing.T) {
	one := precise.Int(1, 64)
	if got, err := Shifted(t.Context(), [][]precise.Ball{{precise.Unknown()}}, one, one, 64); err != nil || got[0][0].IsFinite() {
		t.Errorf("got %v, %v", got, err)
	}
}
