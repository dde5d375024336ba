package walraevens

import (
	"testing"

	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model/papertest"
)

func TestFindings(t *testing.T) {
	papertest.Findings(t, Paper(), map[claim.Verdict]string{
		claim.Holds:       "2 3 4 5 6 7 10 11 12 13 14 15 16 17 18 19 20 24 28 correlation transition maxload",
		claim.Approximate: "22 23 25 26 27 29 31 low-tail",
		claim.Misprint:    "30",
	}, map[string][]string{
		"transition": {"0.208061 for the contents", "0.215387 for the delay", "(30) is 1.9 times", "is 6.7 times"},
		"30":         {"(transition), n = 180", "error -0.44", "corrected, the error is -1.3e-3"},
		"maxload":    {"α = 0.72 to 0.74", "drops by 0.0433, and the exact one by 0.0131"},
	})
}
