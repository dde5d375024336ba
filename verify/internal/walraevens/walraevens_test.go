package walraevens

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/claim/claimtest"
	"github.com/deeptail/deeptail/verify/internal/model"
)

func TestFindings(t *testing.T) {
	claimtest.Findings(t, Paper(), map[claim.Verdict]string{
		claim.Holds:       "2 3 4 5 6 7 10 11 12 13 14 15 16 17 18 19 20 24 28 correlation transition maxload decisive",
		claim.Approximate: "22 23 25 26 27 29 31 low-tail",
		claim.Misprint:    "30",
	}, map[string][]string{
		"transition": {"0.208061 for the contents", "0.215387 for the delay", "(30) is 1.9 times", "is 6.7 times"},
		"30":         {"(transition), n = 300", "-0.44 as printed, and -7.5e-4 once corrected"},
		"maxload":    {"α = 0.72 to 0.74", "drops by 0.043", "falls by 0.012 to 0.013"},
	})
}

func TestWrongFormulasFail(t *testing.T) {
	for name, check := range map[string]claim.Test{
		"(15) for dependent classes": checkTransform(calc.interruptedContents, u2),
		"(19) for class 2":           checkMean(calc.meanHighDelay, d2),
		"(23) for the delay":         checkDecay(calc.highMass, d1, model.Masses),
		"(13) for a busy period": againstChain(func(c *claim.Check, m mix) []claim.ChainPoint {
			return linePoints(m, calc.idlePeriod, m.rules(c).BusyPeriod(longestDelay).PGF)
		}),
	} {
		if got := claimtest.Verdict(t, check); got != claim.Fails {
			t.Errorf("%s: the verdict is %q", name, got)
		}
	}
}

func TestTheTransitionIsExact(t *testing.T) {
	for _, v := range []lowVariable{lowContents, lowDelay} {
		got, err := v.atTransition().exact.Singularities(t.Context(), queue.Low, v.name)
		if err != nil || got.Regime != queue.TransitionRegime {
			t.Errorf("%s: regime %q, error %v", v.name, got.Regime, err)
		}
	}
}

func TestFigures(t *testing.T) {
	for _, id := range []string{"4", "5", "7", "9", "11", "12"} {
		claimtest.Figure(t, Paper(), id)
	}
	// By (16) and (20), at load 0.5 and α = 0.5.
	claimtest.Passes(t, claimtest.Figure(t, Paper(), "3"), "FIFO", "", 0.5, 0.734375/2)
	claimtest.Passes(t, claimtest.Figure(t, Paper(), "6"), "class 2, α = 0.5", "", 0.5, 1.78125)
	claimtest.Passes(t, claimtest.Figure(t, Paper(), "8"), "delay", "", 0.4, 0.215387)
	claimtest.Passes(t, claimtest.Figure(t, Paper(), "10"), "class 2 at rate 0.1 (branch point)", "", 3, 0.1038724)
}

// On the exact curve of Fig. 13 the chain must find one bound just met, and the other met.
func TestGreatestLoadsAgainstTheChain(t *testing.T) {
	claimtest.Inside(t, func(c *claim.Check) {
		high := bound{10, 6}
		plot := loadPlot(c, claim.Range("0.5", "0.9", "0.4"), "X", []int64{6}, func(int64) (bound, bound) { return high, lowBound })
		for _, point := range plot.Curves[0].Points {
			m := newMix(inlets, new(big.Rat).SetFloat64(point.Y), new(big.Rat).SetFloat64(point.X))
			used := max(d1.Chain(c, m).Tail(10)/1e-6, d2.Chain(c, m).Tail(100)/1e-9)
			if math.Abs(used-1) > 0.01 {
				t.Errorf("at α = %g and load %g the tighter tail is %g times its bound", point.X, point.Y, used)
			}
		}
	})
}

func TestSuddenDrop(t *testing.T) {
	claimtest.Inside(t, func(c *claim.Check) {
		for loads, want := range map[string]int{"9 8 7 6": -1, "9 8 5 4": 1, "9 8 6 5": -1, "9 6 5 2": -1, "9 8 7 4": 2} {
			var values []precise.Real
			for load := range strings.FieldsSeq(loads) {
				values = append(values, claim.Num(load))
			}
			if got := suddenDrop(c, drops(values)); got != want {
				t.Errorf("%s: got step %d, want %d", loads, got, want)
			}
		}
	})
}
