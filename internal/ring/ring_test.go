package ring

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

// TestHypergeometricHoldsItsTail takes series whose terms fall slowly, so that what is
// cut off is many times the first term that is left out.
func TestHypergeometricHoldsItsTail(t *testing.T) {
	for _, prec := range []uint{22, 26, 30, 40, 64, 200} {
		for _, power := range []int64{1, 2, 30} {
			a := &Arith{Ctx: t.Context(), Prec: prec}
			got := a.Enclose(a.Hypergeometric([]*Number{Int(power)}, nil, Frac(7, 8))) // (1−z)^−power
			if want := precise.Int(8, 200).PowInt(power); a.Err != nil || !got.Contains(want) || got.Accuracy() < int(prec)-2*roundingBits {
				t.Errorf("at %d bits, 8^%d is %v (%v)", prec, power, got, a.Err)
			}
		}
	}
}

// TestHypergeometricWaitsForPositiveParameters has terms that become tiny, and then
// grow again where b + n passes through 0.
func TestHypergeometricWaitsForPositiveParameters(t *testing.T) {
	b, z := big.NewRat(-40_000_001, 1_000_000), big.NewRat(60, 1)
	want, term := new(big.Rat), big.NewRat(1, 1)
	for n := range int64(200) {
		want.Add(want, term)
		below := new(big.Rat).Add(b, big.NewRat(n, 1))
		term.Mul(term, z).Quo(term, below.Mul(below, big.NewRat(n+1, 1)))
	}
	a := &Arith{Ctx: t.Context(), Prec: 64}
	if got := a.Enclose(a.Hypergeometric(nil, []*Number{Rat(b)}, Rat(z))); !got.Overlaps(precise.Rat(want, 200)) || got.Accuracy() < 20 {
		t.Errorf("got %v, want %s", got, want.FloatString(20))
	}
}

func TestExactSinesAgreeWithBalls(t *testing.T) {
	a := &Arith{Ctx: t.Context(), Prec: 100}
	for n := int64(-30); n <= 30; n++ {
		angle := a.Mul(Frac(n, 12), a.RootPi(2))
		sin, cos := a.SinCos(angle)
		if s, c := a.Enclose(angle).SinCos(); !a.Enclose(sin).Overlaps(s) || !a.Enclose(cos).Overlaps(c) {
			t.Errorf("at %d/12 of pi: %v and %v", n, sin, cos)
		}
	}
}
