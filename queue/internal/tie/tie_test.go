package tie

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

func TestFractionsAreFoundAndNeverMistaken(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		want := big.NewRat(random.Int64N(1<<random.UintN(40))-3, 1+random.Int64N(1<<random.UintN(40)))
		bits, prec := Bits(want.Denom()), 8+random.UintN(120)
		got := Fraction(precise.Rat(want, prec), bits)
		if got == nil && prec > 90 || got != nil && got.Cmp(want) != 0 {
			t.Errorf("%v at %d bits is taken for %v", want, prec, got)
		}
	}
}

func TestRecogniseDecidesOnlyTrueTies(t *testing.T) {
	third := big.NewRat(1, 3)
	near := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(3), 1500))
	near.Add(near, third)
	for _, c := range []struct {
		value *big.Rat
		bits  float64
		order int
		open  bool
	}{{third, 1000, 0, false}, {near, 1502, 1, false}, {third, math.Inf(1), 0, true}} {
		x := Recognise(func(_ context.Context, prec uint) (precise.Ball, error) { return precise.Rat(c.value, prec), nil },
			func(context.Context, uint) (float64, error) { return c.bits, nil })
		if order, err := x.Cmp(t.Context(), precise.Exactly(third)); order != c.order || (err != nil) != c.open {
			t.Errorf("with %v bits: %d, %v", c.bits, order, err)
		}
	}
}
