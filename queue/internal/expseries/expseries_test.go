package expseries

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// plainSum adds every term.
func plainSum(from, to int64, x *big.Rat) precise.Ball {
	var sum precise.Ball
	term := precise.Int(1, 400)
	for j := range to {
		if j >= from {
			sum = sum.Add(term)
		}
		term = term.MulRat(x).QuoInt(j + 1)
	}
	return sum
}

func TestSumHoldsThePlainSumTightly(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 14))
	for range trials.Count(t, 300) {
		from, prec := random.Int64N(1+random.Int64N(300)), 16+random.UintN(150)
		to, x := from+random.Int64N(1+random.Int64N(300)), big.NewRat(random.Int64N(600), 1+random.Int64N(4))
		got, err := Sum(t.Context(), from, to, x, prec)
		if want := plainSum(from, to, x); err != nil || !got.Overlaps(want) || got.Accuracy() < int(prec)-6 || got.IsZero() != want.IsZero() {
			t.Errorf("from %d to %d at %v, %d bits: got %v, %v; want %v", from, to, x, prec, got, err, want)
		}
	}
}

// The sums are cut far above their rounding errors, so only the bound on the rest holds the truth.
func TestACoarseCutIsCovered(t *testing.T) {
	x := big.NewRat(1000, 1)
	for _, c := range []struct{ first, last int64 }{{1000, 3000}, {990, 0}} {
		got, _ := outward(t.Context(), c.first, c.last, x, 200, 1)
		if want := plainSum(min(c.first, c.last), max(c.first, c.last)+1, x); !got.Contains(want) || got.Accuracy() > 20 || got.Accuracy() < 5 {
			t.Errorf("%v: got %v, want %v", c, got, want)
		}
	}
}
