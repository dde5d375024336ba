package bruneel

import (
	"testing"

	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model/papertest"
)

func TestFindings(t *testing.T) {
	papertest.Findings(t, Paper(), map[claim.Verdict]string{
		claim.Holds:       "3 5 8 loss-versus-tail",
		claim.Approximate: "6 7 11 12 13",
		claim.Fails:       "sixth-decimal",
	}, map[string][]string{
		"sixth-decimal":    {"1.3e-7 for c = 1", "1.5e-6 for c = 2", "At load 0.8 the three are 1.3e-7, 1.5e-6, 2.3e-5"},
		"loss-versus-tail": {"0.5000 to 0.5001 for c = 1", "0.4188 to 0.4189 for c = 2", "0.2599 to 0.2600 for c = 4"},
	})
}
