package vinck

import (
	"testing"

	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/claim/claimtest"
)

func TestFindings(t *testing.T) {
	claimtest.Findings(t, Paper(), map[claim.Verdict]string{claim.Holds: "5 6 9 11 12 14 16 17 finite saturated"}, nil)
}

// The counts of (6) are a fact about one server, so the check must reject two.
func TestCountsDifferForTwoServers(t *testing.T) {
	if got := claimtest.Verdict(t, onPaths(scenarios(0.8, 0, 2), equalCounts)); got != claim.Fails {
		t.Errorf("the verdict is %q", got)
	}
}
