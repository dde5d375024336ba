// Package vanmieghem holds the claims and figures of Van Mieghem's paper on
// large deviations and the dominant pole, a file for each subject.
//
// The paper's queue has one server and slotted time. Its Q counts the cells that
// wait, which is the variable queue.Queue.
package vanmieghem

import (
	"slices"

	"github.com/deeptail/deeptail/verify/internal/claim"
)

// Paper returns the claims, in the order of the paper, and the figures. The
// tables of appendix B are judged by package verify, like anyone's table.
func Paper() claim.Paper {
	grid := new(lossGrid)
	return claim.Paper{
		ID:      "van-mieghem",
		Authors: "Van Mieghem",
		Title:   "The asymptotic behavior of queueing systems: large deviations theory and dominant pole approximation",
		Source:  "Queueing Systems 23 (1996) 27–55",
		Claims: slices.Concat(
			compositionClaims(), fractionClaims(), chernoffClaims(), saddleClaims(), zeroClaims(), momentClaims(), poleClaims(),
			expansionClaims(), sharedClaims(), residueClaims(), lossFormClaims(), exactLossClaims(), grid.claims(),
			grid.dimensioningClaims(), appendixClaims(),
		),
		Figures: figures(),
	}
}
