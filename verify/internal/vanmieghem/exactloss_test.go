package vanmieghem

import (
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// The weights eⁿ⁺¹ are the worst case, and sum to e/(1 − λ·e^(1−λ)). With the sum
// cut at 3 bits and worked at 200, only the bound on the rest can reach that.
func TestTreeSumBoundsTheRest(t *testing.T) {
	e, fine := claim.Env{Ctx: t.Context(), Prec: 200}, claim.Env{Ctx: t.Context(), Prec: 400}
	got := treeSum(e, claim.Rat("0.5"), 3, func(n int64) precise.Ball { return e.Int(n + 1).Exp() })
	want := fine.Int(1).Exp().Quo(fine.Int(1).Sub(fine.Num("0.5").Exp().Ldexp(-1)))
	if !got.Contains(want) || got.Accuracy() < 2 {
		t.Errorf("got %s, want %s", got, want)
	}
}
