package vinck

import (
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/claim/claimtest"
	"github.com/deeptail/deeptail/verify/internal/model"
)

func TestFindings(t *testing.T) {
	claimtest.Findings(t, Paper(), map[claim.Verdict]string{claim.Holds: "5 6 9 11 12 14 16 17 correlated periodic finite saturated"}, nil)
}

// The counts of (6) are a fact about one server, so the check must reject two.
func TestCountsDifferForTwoServers(t *testing.T) {
	if got := claimtest.Verdict(t, onPaths(scenarios(0.8, 0, 2), equalCounts)); got != claim.Fails {
		t.Errorf("the verdict is %q", got)
	}
}

func TestAWrongChainIsOurFault(t *testing.T) {
	got := claimtest.Verdict(t, func(c *claim.Check) claim.Verdict {
		m, other := model.NewFIFO(model.Poisson, claim.Rat("0.8"), 2, 1), model.NewFIFO(model.Poisson, claim.Rat("0.7"), 2, 1)
		return inSteadyState(c, m.String(), m.Servers, m.Of(queue.System), precise.Exactly(m.Rate), other.Chain(c))
	})
	if got != claim.Conflict {
		t.Errorf("the verdict is %q", got)
	}
}
