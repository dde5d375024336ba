package model_test

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
	"github.com/deeptail/deeptail/verify/internal/model/papertest"
)

// The series of ones is the worst case for the bound on the terms left out.
func TestSeriesEnclosesItsSum(t *testing.T) {
	for z, want := range map[string]string{"1/3": "3/2", "-1/4": "4/5", "0.9": "10"} {
		for _, prec := range []uint{8, 30, 200} {
			got := claim.Must(model.Series(claim.Rat(z), func(claim.Env, int64) precise.Ball { return precise.Int(1, 1000) })(t.Context(), prec))
			if !got.Contains(precise.Rat(claim.Rat(want), 2000)) || prec > 8 && got.Accuracy() < int(prec)-12 {
				t.Errorf("z = %s at %d bits: %s", z, prec, got)
			}
		}
	}
}

func TestDerivativesOfTheLaws(t *testing.T) {
	mean, one := claim.Rat("0.7"), big.NewRat(1, 1)
	papertest.Inside(t, func(c *claim.Check) {
		for _, law := range []model.Law{model.Geometric, model.Poisson, 5} {
			for order := 1; order <= 2; order++ {
				c.Agree(law.String(),
					model.Derivative(order, one, claim.Num("1"), func(e claim.Env, z precise.Ball) precise.Ball { return law.PGF(e.Rat(mean), z) }),
					claim.Formula(func(e claim.Env) precise.Ball { return law.Derivative(int64(order), e.Rat(mean), e.Int(1)) }))
			}
		}
	})
}

func TestThreshold(t *testing.T) {
	for from, want := range map[string][2]string{"0.35": {"0.3", "0.4"}, "0.4": {"0.3", "0.4"}, "0": {"0", "0.1"}, "2": {"0.9", "1"}} {
		below, above := model.Threshold(10, func(load *big.Rat) bool { return load.Cmp(claim.Rat(from)) >= 0 })
		if got := [2]string{model.Label(below), model.Label(above)}; got != want {
			t.Errorf("a condition from %s: got %v, want %v", from, got, want)
		}
	}
}

func TestWitnessReportsAConflict(t *testing.T) {
	for chain, want := range map[float64]claim.Verdict{0.25 + 1e-12: claim.Holds, 0.25 + 1e-8: claim.Conflict, 0: claim.Conflict} {
		got := papertest.Verdict(t, func(c *claim.Check) claim.Verdict {
			witness := model.Witness{Check: c}
			witness.Confirm("a point", claim.Num("0.25"), chain)
			witness.Note()
			return claim.Holds
		})
		if got != want {
			t.Errorf("%v against 0.25: the verdict is %q", chain, got)
		}
	}
}
