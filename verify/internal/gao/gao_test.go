package gao

import (
	"testing"

	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model/papertest"
)

func TestFindings(t *testing.T) {
	papertest.Findings(t, Paper(), map[claim.Verdict]string{
		claim.Holds:       "3 4 5 6 7 9 17 19 20 21 22 23 24 26 jitter quantile",
		claim.Approximate: "27 29",
		claim.Fails:       "15",
	}, map[string][]string{
		"15":       {"(7) and (20) are not affected"},
		"quantile": {"P[d > 52] = 1.00267e-6", "quantile is 53"},
	})
}
