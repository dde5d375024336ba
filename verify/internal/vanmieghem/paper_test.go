package vanmieghem

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// Every claim not listed here holds.
var verdicts = map[claim.Verdict]string{
	claim.Fails:       "saddle-limit 37 three-digits 75",
	claim.Misprint:    "8 9 10 limit 17 19 derivatives 26 31 39 43 51 81",
	claim.Approximate: "20 24 heavy-traffic 47 49 70 71 72 74 twice 76",
}

// figuresInEvidence were computed separately, with PARI/GP.
var figuresInEvidence = map[string][]string{
	"17":           {"0.014", "3.0e-6"},
	"26":           {"n = 3"},
	"31":           {"n = 5"},
	"37":           {"b_149", "b_180 = 5.12", "0.5103"},
	"39":           {"-2 for 1"},
	"41":           {"0.83708"},
	"three-digits": {"0.0383", "0.0377"},
	"72":           {"K = 50", "4.07e-11", "9.55e-11"},
	"75":           {"48, 66, 99, 196", "50, 67, 101, 198"},
	"81":           {"m = 3"},
}

func TestFindings(t *testing.T) {
	want := map[string]claim.Verdict{}
	for verdict, ids := range verdicts {
		for id := range strings.FieldsSeq(ids) {
			want[id] = verdict
		}
	}
	for _, cl := range Paper().Claims {
		verdict, listed := want[cl.ID]
		if !listed {
			verdict = claim.Holds
		}
		delete(want, cl.ID)
		t.Run(cl.ID, func(t *testing.T) {
			r, err := claim.Run(t.Context(), cl)
			evidence := strings.Join(r.Notes, " ")
			if err != nil || r.Verdict != verdict {
				t.Fatalf("got %s, %v; want %s\n%s", r.Verdict, err, verdict, evidence)
			}
			if (cl.Correction != "") != (verdict == claim.Misprint) {
				t.Errorf("the correction %q does not suit the verdict", cl.Correction)
			}
			for _, figure := range figuresInEvidence[cl.ID] {
				if !strings.Contains(evidence, figure) {
					t.Errorf("%s is not in the evidence: %s", figure, evidence)
				}
			}
		})
	}
	if len(want) > 0 {
		t.Errorf("no such claims: %v", want)
	}
}

func TestChecksRejectWrongFormulas(t *testing.T) {
	for name, check := range map[string]claim.Test{
		"pole sum":        checkPoleSum(func(p, z *big.Rat) *big.Rat { return quo(claim.Pow(quo(z, p), kink), sub(z, p)) }),
		"masses":          checkBeyondKink(func(p *big.Rat, j int) *big.Rat { return claim.Pow(p, -j) }, rationalLaw.mass),
		"moments":         overMoments(func(x moments, n int) (_, _ *big.Rat) { return x.power(n), x.derivative(n) }),
		"zero series":     checkZeroSeries(4, func(_ *claim.Check, a []*big.Rat, n int) *big.Rat { return evaluate(a, 1, zeroBrackets[n]...) }),
		"(63), wrong law": checkLossForm(geometricForm, model.Poisson),
		"(52), q of (53)": checkLossForm(func(b buffer) precise.Ball { b.idle = b.q[0]; return conservation(b) }, model.Poisson),
	} {
		if r, err := claim.Run(t.Context(), claim.Claim{Check: check}); err != nil || r.Verdict != claim.Fails {
			t.Errorf("%s: got %s, %v; want it to fail", name, r.Verdict, err)
		}
	}
}

// At a low precision the series is cut early, and its radius must cover the rest.
func TestTreeSumBoundsItsRemainder(t *testing.T) {
	load := big.NewRat(9, 10)
	for _, prec := range []uint{16, 24, 40} {
		euler := precise.Int(1, 200).Exp()
		got := treeSum(claim.Env{Ctx: t.Context(), Prec: prec}, load, func(n int64) precise.Ball { return euler.PowInt(n + 1) })
		want := euler.Quo(precise.Rat(big.NewRat(1, 10), 200).Exp().MulRat(load).Neg().AddInt(1))
		if !got.Contains(want) {
			t.Errorf("%d bits: %s does not contain %s", prec, got, want)
		}
	}
}

func TestFigures(t *testing.T) {
	for _, f := range figures() {
		if f.Map != nil {
			h, err := claim.Draw(t.Context(), f.Map)
			if err != nil {
				t.Fatal(err)
			}
			// 9.55e-11 over 4.07e-11
			if x, y, ratio := h.X[4], h.Y[5], math.Pow(10, h.Z[5][4]); x != 50 || y != 0.8 || math.Abs(ratio-2.345) > 0.005 {
				t.Errorf("at K = %g and load %g the ratio is %g", x, y, ratio)
			}
			continue
		}
		plot, err := claim.Draw(t.Context(), f.Plot)
		if err != nil {
			t.Fatal(err)
		}
		exact, pole := plot.Curves[0].Points[0], plot.Curves[1].Points[0]
		if !(math.Abs(exact.Y-pole.Y) < 1e-4) || exact.Y > -5 {
			t.Errorf("figure %s: the far end is %v exactly and %v by the pole", f.ID, exact, pole)
		}
	}
}
