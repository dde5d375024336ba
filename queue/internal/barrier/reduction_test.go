package barrier

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
)

// A size that was passed over resumes from a saved chain, and must get the loss of a fresh solver.
func TestLossesInAnyOrder(t *testing.T) {
	for _, mean := range []int64{199, 201, 400} {
		arrivals := law.Poisson(big.NewRat(mean, 100))
		shared := NewSolver(arrivals, 2, nil)
		for _, k := range []int{700, 600, 520, 515, 590, 900, 800, 300} {
			got, err := shared.Lost(t.Context(), k, 60)
			if err != nil {
				t.Fatal(err)
			}
			want, err := NewSolver(arrivals, 2, nil).Lost(t.Context(), k, 60)
			if err != nil || !got.Overlaps(want) || got.Accuracy() < 60 {
				t.Errorf("mean %d/100, %d places: the loss is %v, want %v (%v)", mean, k, got, want, err)
			}
		}
	}
}

// The list of this overloaded law is several times as long as the horizon of an estimate.
func TestCostCountsLongStepsInOverload(t *testing.T) {
	const places, prec = 100_000, 100
	s := NewSolver(law.Polya(big.NewRat(1, 3), big.NewRat(120, 1)), 100, nil)
	f, err := s.form(t.Context(), places, workingPrec(prec))
	if err != nil {
		t.Fatal(err)
	}
	got, err := s.Cost(t.Context(), places, false, prec)
	if want := s.chainCost(f, places).Steps; err != nil || got.Steps < want*0.8 || got.Steps > 2*want {
		t.Errorf("the estimate is %g steps, and the true form takes %g (%v)", got.Steps, want, err)
	}
}
