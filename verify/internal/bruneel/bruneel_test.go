package bruneel

import (
	"testing"

	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/claim/claimtest"
)

func TestFindings(t *testing.T) {
	claimtest.Findings(t, Paper(), map[claim.Verdict]string{
		claim.Holds:       "3 5 8 loss-versus-tail",
		claim.Approximate: "6 7 11 12 13",
		claim.Fails:       "sixth-decimal",
	}, map[string][]string{
		"sixth-decimal":    {"For c = 4 at load 0.8 it is off by 2.3e-5", "24 of 27 points"},
		"loss-versus-tail": {"0.5000 to 0.5001 for c = 1", "0.4188 to 0.4189 for c = 2", "0.2599 to 0.2600 for c = 4"},
	})
}

// The values at load 0.5 were computed with PARI/GP from the balance equations.
func TestFigures(t *testing.T) {
	for _, id := range []string{"1", "2", "4", "5"} {
		claimtest.Figure(t, Paper(), id)
	}
	queues, waits := claimtest.Figure(t, Paper(), "3"), claimtest.Figure(t, Paper(), "6")
	claimtest.Passes(t, queues, "load 0.5", "", 10, 9.785145e-9)
	claimtest.Passes(t, queues, "load 0.5", "(7)", 10, 9.783092e-9)
	claimtest.Passes(t, queues, "load 0.5", "loss ratio", 10, 4.923336e-9)
	claimtest.Passes(t, waits, "load 0.5", "", 3, 2.547559e-10)
	claimtest.Passes(t, waits, "load 0.5", "(12)", 3, 2.547559e-10)
}
