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

// After three terms at 200 bits, only the bound on the rest can reach the sum.
func TestCutSeriesBoundsTheRest(t *testing.T) {
	e := Env{t.Context(), 200}
	if got := cutSeries(e, Rat("0.9"), 3, func(Env, int64) precise.Ball { return e.Int(1) }); !got.Contains(e.Int(10)) {
		t.Error(got)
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

// Either difference quotient alone misses the derivative by about its step.
func TestDerivativeEnclosesIt(t *testing.T) {
	cube := func(_ Env, x precise.Ball) precise.Ball { return x.PowInt(3) }
	for order, want := range map[int]string{1: "3/1048576", 2: "6/1024"} {
		// Near 0 the step is large beside the derivative, so rounding cannot cover it.
		got := Must(Derivative(order, Rat("1/1024"), Num("1/1073741824"), cube)(t.Context(), 20))
		if !got.Contains(precise.Rat(Rat(want), 200)) || got.Accuracy() < 6 {
			t.Errorf("order %d: %s", order, got)
		}
	}
}

func TestBetweenHoldsBothEnds(t *testing.T) {
	got := Must(Between(Rat("1/4"), Rat("3/4"))(t.Context(), 64))
	if !got.Contains(precise.Rat(Rat("1/4"), 64)) || !got.Contains(precise.Rat(Rat("3/4"), 64)) {
		t.Error(got)
	}
}
