package verify

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/verify/internal/claim"
)

// factors has the claims that a factor of 1.01 leaves true, each with a factor that
// does not. An empty one marks a claim in which a constant factor has no part.
var factors = map[string]string{
	// Inequalities.
	"van-mieghem/11":           "1/2",
	"van-mieghem/12":           "1/20",
	"van-mieghem/41-above":     "0.99",
	"van-mieghem/pole":         "0.9",
	"bruneel/loss-versus-tail": "10",
	"gao/jitter":               "1.02",
	"vinck/saturated":          "1/2",
	// Figures that are stated, or simulated, to two digits.
	"gao/quantile":          "1.02",
	"walraevens/13":         "1.02",
	"walraevens/transition": "1.05",
	// Statements about a sign, a jump, and which of two exact loads is less.
	"walraevens/correlation": "",
	"walraevens/maxload":     "",
	"walraevens/decisive":    "",
	// Tables, whose entries are judged one by one as those of any table are.
	"van-mieghem/table-b": "",
	"van-mieghem/table-c": "",
}

// A check that passes a formula and also a multiple of it checks nothing.
func TestEveryClaimFailsWithAWrongConstant(t *testing.T) {
	unused := len(factors)
	for _, f := range runEverything(t).filter("", Holds, Approximate, Misprint) {
		text, special := factors[f.ID]
		if special {
			unused--
		} else {
			text = "1.01"
		}
		if text == "" {
			continue
		}
		t.Run(f.ID, func(t *testing.T) {
			t.Parallel()
			factor, _ := new(big.Rat).SetString(text)
			result, err := claim.RunScaled(t.Context(), f.claim, factor)
			if err != nil || result.Verdict != claim.Fails {
				t.Errorf("times %s, the formula is judged %q (%v)", text, result.Verdict, err)
			}
		})
	}
	if unused > 0 {
		t.Errorf("%d of the factors are for no claim", unused)
	}
}
