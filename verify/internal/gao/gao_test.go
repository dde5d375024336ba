package gao

import (
	"testing"

	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/claim/claimtest"
	"github.com/deeptail/deeptail/verify/internal/model"
)

func TestFindings(t *testing.T) {
	claimtest.Findings(t, Paper(), map[claim.Verdict]string{
		claim.Holds:       "3 4 5 6 7 9 17 19 20 21 22 23 24 26 jitter quantile",
		claim.Approximate: "27 29",
		claim.Fails:       "15",
	}, map[string][]string{
		"15":       {"(7) and (20) are not affected"},
		"quantile": {"P[d > 52] = 1.00267e-6", "quantile is 53"},
	})
}

// The caption of Fig. 2 says that its curves cross, which the chain must confirm.
func TestLongerServiceCanLowerTheVariance(t *testing.T) {
	variance := func(service int) float64 {
		return model.NewFIFO(model.Geometric, claim.Rat("0.2"), 8, service).FiniteChain(60).Delay.Variance()
	}
	if one, two := variance(1), variance(2); two >= one {
		t.Errorf("the variance is %g for s = 1 and %g for s = 2", one, two)
	}
	plot := claimtest.Figure(t, Paper(), "2")
	claimtest.Passes(t, plot, "c = 8, s = 1", "", 0.2, variance(1))
	claimtest.Passes(t, plot, "c = 8, s = 4", "", 0.2, 8.297e-3)
}

func TestTheWaitIsNotTheDelay(t *testing.T) {
	got := claimtest.Verdict(t, model.Delay.CheckPGF(samples, model.AtPowerC, waitPGF))
	if got != claim.Fails {
		t.Errorf("the verdict is %q", got)
	}
}

func TestFigures(t *testing.T) {
	for _, id := range []string{"1", "3"} {
		claimtest.Figure(t, Paper(), id)
	}
	tails := claimtest.Figure(t, Paper(), "5")
	claimtest.Passes(t, tails, "load 0.7", "", 52, 1.00267e-6)
	claimtest.Passes(t, tails, "load 0.7", "(29)", 52, 1.00267e-6)
}

// P[d > 52] is just above 1e-6 at load 0.7.
func TestGreatestLoad(t *testing.T) {
	claimtest.Inside(t, func(c *claim.Check) {
		for _, tail := range []tailFormula{exactTail, delayTail} {
			if got := greatestLoad(c, tail, 2, 52); got != 0.699 {
				t.Errorf("the greatest load is %g", got)
			}
		}
	})
}
