package second

import (
	"errors"
	"math/big"
	"sync"
	"testing"

	"github.com/ALTree/bigfloat"
)

// near reports whether x and y share all but their last few bits.
func near(x, y Number) bool {
	d := x.Quo(y).AddInt(-1).f
	return d != nil && (d.Sign() == 0 || d.MantExp(nil) < 16-prec)
}

// taylorExp is the slow twin of Exp, for x ≥ 0.
func taylorExp(x Number) Number {
	sum, term := Int(0), Int(1)
	for n := int64(1); n < 10000; n++ {
		sum, term = sum.Add(term), term.Mul(x).Quo(Int(n))
	}
	return sum
}

func TestExpWhereFloat64IsSubnormal(t *testing.T) {
	trapped := false
	for _, n := range []int64{1, 740, 744, 745, 1489, 1490, 2980} {
		want := Int(1).Quo(taylorExp(Int(n)))
		if got := Int(-n).Exp(); !near(got, want) {
			t.Errorf("Exp(-%d) = %v, want %v", n, got.f, want.f)
		}
		trapped = trapped || !near(Number{bigfloat.Exp(Int(-n).f)}, want)
	}
	if !trapped {
		t.Error("bigfloat.Exp is now right near -745: the workaround can go")
	}
}

func TestLogNearOne(t *testing.T) {
	h := Number{newFloat().SetMantExp(Int(1).f, -200)}
	x := h.AddInt(1)
	want := h.Sub(h.Mul(h).Quo(Int(2)))
	if got := x.Log(); !near(got, want) {
		t.Errorf("Log(1 + 2^-200) = %v, want %v", got.f, want.f)
	}
	if near(Number{bigfloat.Log(x.f)}, want) {
		t.Error("bigfloat.Log is now right near 1: the workaround can go")
	}
}

// Large arguments raise bigfloat's working precision past its stored pi, so
// that it writes the cache. Without the lock this test fails under -race.
func TestConcurrentUse(t *testing.T) {
	var wg sync.WaitGroup
	for n := range int64(8) {
		wg.Go(func() {
			x := Int(1000 << n)
			if got := x.Exp().Log(); !near(got, x) {
				t.Errorf("Log(Exp(%v)) = %v", x.f, got.f)
			}
		})
	}
	wg.Wait()
}

func TestPow(t *testing.T) {
	half := Rat(big.NewRat(1, 2))
	for name, pair := range map[string][2]Number{
		"(-2)^3":  {Int(-2).PowInt(3), Int(-8)},
		"(-2)^-2": {Int(-2).PowInt(-2), half.Mul(half)},
		"2^(1/2)": {Int(2).Pow(half), Int(2).Sqrt()},
		"0^0":     {Int(0).PowInt(0), Int(1)},
		"0^2 + 1": {Int(0).PowInt(2).AddInt(1), Int(1)},
	} {
		if !near(pair[0], pair[1]) {
			t.Errorf("%s = %v, want %v", name, pair[0].f, pair[1].f)
		}
	}
}

func TestOutsideTheDomain(t *testing.T) {
	for name, x := range map[string]Number{
		"(-2)^(1/2)": Int(-2).Pow(Rat(big.NewRat(1, 2))),
		"0^-1":       Int(0).PowInt(-1),
		"log 0":      Int(0).Log(),
		"sqrt -1":    Int(-1).Sqrt(),
		"0/0":        Int(0).Quo(Int(0)),
	} {
		if _, err := x.AddInt(1).Exp().Rat(); !errors.Is(err, ErrUndefined) {
			t.Errorf("%s: got %v, want ErrUndefined", name, err)
		}
	}
}
