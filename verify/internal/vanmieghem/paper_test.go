package vanmieghem

import (
	"math"
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/claim/claimtest"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// The figures were computed separately, with PARI/GP.
func TestFindings(t *testing.T) {
	claimtest.Findings(t, Paper(), map[claim.Verdict]string{
		claim.Fails:       "saddle-limit 37 three-digits 75",
		claim.Misprint:    "8 9 10 limit 17 19 derivatives 26 31 39 43 51 81",
		claim.Approximate: "20 24 heavy-traffic 47 49 70 71 72 74 twice 76",
		claim.Holds: "1 2 3 4 5 6 7 11 12 15 18 23 25 27 28 32 33 34 pole 35 41 41-above 36 38 40 38-below " +
			"42 45 shared-mean 52 53 55 60 62 63 64 67 68 69 73 72-below-71 77 78 79 80",
	}, map[string][]string{
		"17":           {"0.014", "3.0e-6"},
		"26":           {"At n = 3, every term has the wrong sign"},
		"31":           {"At n = 5", "the term 6*u3*u5/u2^6 is extra", "the term 6*u3*u5/u2^7 is missing"},
		"37":           {"b_149", "b_180 = 5.12", "0.5103"},
		"39":           {"-2 instead of 1"},
		"41":           {"0.83708"},
		"three-digits": {"0.0383", "0.0377"},
		"72":           {"K = 50", "4.07e-11", "9.55e-11"},
		"75":           {"48, 66, 99, 196", "50, 67, 101, 198"},
		"81":           {"At m = 3", "the term 945*a3*a7/(32*a2^5) should be -945*a3*a7/(32*a2^5)", "the term -945*a5^2/(64*a2^5) is missing"},
	})
}

func TestChecksRejectWrongFormulas(t *testing.T) {
	for name, check := range map[string]claim.Test{
		"pole sum":        checkPoleSum(func(p, z *big.Rat) *big.Rat { return quo(claim.Pow(quo(z, p), kink), sub(z, p)) }),
		"masses":          checkBeyondKink(func(p *big.Rat, j int) *big.Rat { return claim.Pow(p, -j) }, rationalLaw.mass),
		"moments":         overMoments(func(x moments, n int) (_, _ *big.Rat) { return x.power(n), x.derivative(n) }),
		"zero series":     checkZeroSeries(4, func(_ *claim.Check, a []*big.Rat, n int) *big.Rat { return quo(a[n], a[1]) }),
		"(63), wrong law": checkLossForm(geometricForm, model.Poisson),
		"(52), q of (53)": checkLossForm(func(b buffer) precise.Ball { b.idle = b.q[0]; return conservation(b) }, model.Poisson),
	} {
		if got := claimtest.Verdict(t, check); got != claim.Fails {
			t.Errorf("%s: the verdict is %q", name, got)
		}
	}
}

func TestFigures(t *testing.T) {
	// For N = 1 the empty queue has the mass (1 − λ)·exp(λ), and for N = 8 its eighth power.
	empty := 0.2 * math.Exp(0.8)
	few := claimtest.Figure(t, Paper(), "2")
	claimtest.Passes(t, few, "N = 1", "", 0, empty)
	claimtest.Passes(t, few, "N = 1", "(45) in float64", 0, empty)
	claimtest.Passes(t, few, "N = 1", "(49)", 40, math.Pow(10, few.Curves[0].Points[0].Y))
	claimtest.Passes(t, claimtest.Figure(t, Paper(), "3"), "N = 8", "", 0, math.Pow(empty, 8))

	h, err := claim.Draw(t.Context(), heavyErrorMap)
	if err != nil {
		t.Fatal(err)
	}
	// 9.55e-11 over 4.07e-11
	if x, y, ratio := h.X[4], h.Y[5], math.Pow(10, h.Z[5][4]); x != 50 || y != 0.8 || math.Abs(ratio-2.345) > 0.005 {
		t.Errorf("at K = %g and load %g the ratio is %g", x, y, ratio)
	}
}
