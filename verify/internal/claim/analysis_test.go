package claim

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

// The series of ones is the worst case for the bound on the terms left out.
func TestSeriesEnclosesItsSum(t *testing.T) {
	for z, want := range map[string]string{"1/3": "3/2", "-1/4": "4/5", "0.9": "10"} {
		for _, prec := range []uint{8, 30, 200} {
			got := Must(Series(Rat(z), func(Env, int64) precise.Ball { return precise.Int(1, 1000) })(t.Context(), prec))
			if !got.Contains(precise.Rat(Rat(want), 2000)) || prec > 8 && got.Accuracy() < int(prec)-12 {
				t.Errorf("z = %s at %d bits: %s", z, prec, got)
			}
		}
	}
}

func TestThreshold(t *testing.T) {
	for from, want := range map[string][2]string{"0.35": {"0.3", "0.4"}, "0.4": {"0.3", "0.4"}, "0": {"0", "0.1"}, "2": {"0.9", "1"}} {
		below, above := Threshold(10, func(load *big.Rat) bool { return load.Cmp(Rat(from)) >= 0 })
		if got := [2]string{Label(below), Label(above)}; got != want {
			t.Errorf("a condition from %s: got %v, want %v", from, got, want)
		}
	}
}
