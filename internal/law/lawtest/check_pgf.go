package lawtest

import (
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

func checkTaylor(t *testing.T, l law.Law, masses []precise.Ball) {
	const n = 6
	exact := l.TaylorAtOne(n)
	for _, point := range []float64{0, 0.375, 1, 1.125} {
		x := precise.Float(point, testPrec)
		got := l.Taylor(x, n)
		for k := range n {
			var want precise.Ball
			for j := testLength - 1; j >= k; j-- {
				binomial := new(big.Int).Binomial(int64(j), int64(k))
				want = want.Mul(x).Add(masses[j].Mul(precise.BigInt(binomial, 0)))
			}
			agree(t, "Taylor coefficient", k, got[k], want)
			if point == 1 {
				agree(t, "exact coefficient", k, precise.Rat(exact[k], testPrec), want)
			}
		}
		value, slope := l.PGF(x)
		agree(t, "value", 0, value, got[0])
		agree(t, "slope", 0, slope, got[1])
	}
	if l.Mean().Cmp(exact[1]) != 0 {
		t.Errorf("mean %v, want %v", l.Mean(), exact[1])
	}
	if r := l.Radius(); r != nil {
		below, _ := l.PGF(precise.Rat(r, testPrec).MulRat(big.NewRat(999, 1000)))
		above, _ := l.PGF(precise.Rat(r, testPrec).MulRat(big.NewRat(1001, 1000)))
		if !below.IsFinite() || above.IsFinite() {
			t.Errorf("A is %v below its radius and %v above", below, above)
		}
	}
}

func checkComplex(t *testing.T, l law.Law, masses []precise.Ball) {
	const point = 0.5 + 0.625i
	z := precise.Complex128(point, testPrec)
	var value, slope precise.Complex
	for j := testLength - 1; j >= 0; j-- {
		value, slope = value.Mul(z).Add(precise.Rect(masses[j], precise.Ball{})), slope.Mul(z).Add(value)
	}
	gotValue, gotSlope := l.ComplexPGF(z)
	if !gotValue.Overlaps(value) || !gotSlope.Overlaps(slope) || gotValue.Abs().Accuracy() < testPrec-40 {
		t.Errorf("A, A′ = %v, %v, want %v, %v", gotValue, gotSlope, value, slope)
	}
	log, ratio := l.LogPGF128(point)
	if a := value.Complex128(); cmplx.Abs(cmplx.Exp(log)/a-1) > 1e-10 || cmplx.Abs(ratio-slope.Complex128()/a) > 1e-10 {
		t.Errorf("LogPGF128 = %v, %v for A = %v", log, ratio, a)
	}
}

func checkCircles(t *testing.T, l law.Law, _ []precise.Ball) {
	if !l.FallsOnCircles() {
		return
	}
	for _, radius := range []float64{0.3, 1.125} {
		last := precise.Unknown()
		for k := range 17 {
			value, _ := l.ComplexPGF(precise.Complex128(cmplx.Rect(radius, math.Pi*float64(k)/16), testPrec))
			if last.Less(value.Abs()) {
				t.Errorf("|A| rises at %d/16 of half the circle of radius %v", k, radius)
			}
			last = value.Abs()
		}
	}
}
