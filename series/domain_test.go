package series

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

// Outside its domain a function has no series, so not even a zero may be claimed.
func TestEveryTermIsUnknownOutsideTheDomain(t *testing.T) {
	half, vague := big.NewRat(1, 2), precise.Int(0, 64).Widen(precise.Int(1, 64))
	for _, rest := range [][]int64{{0}, {0, 1}, {0, 0, 0, 1}, {0, 2, 3}} {
		zero := Enclose(ints(5, rest...), 64)
		negative, unsure, unknown := zero.AddConst(precise.Int(-1, 64)), zero.AddConst(vague), zero.AddConst(precise.Unknown())
		sin, cos, err := unknown.SinCos(ctx)
		results := map[string]Ball{
			"root of -1": must(negative.Pow(ctx, half)), "log of -1": must(negative.Log(ctx)),
			"exp": must(unknown.Exp(ctx)), "sin": must(sin, err), "cos": cos,
		}
		for name, f := range map[string]Ball{"0": zero, "0±1": unsure} {
			results["root of "+name] = must(f.Pow(ctx, half))
			results["power 5/3 of "+name] = must(f.Pow(ctx, big.NewRat(5, 3)))
			results["power -2 of "+name] = must(f.Pow(ctx, big.NewRat(-2, 1)))
			results["log of "+name] = must(f.Log(ctx))
			results["0 over "+name] = must(Enclose(ints(5), 64).Quo(ctx, f))
		}
		for name, f := range results {
			for n := range 5 {
				if f.Coeff(n).IsFinite() {
					t.Errorf("%s + %v: coefficient %d is %v", name, ints(5, rest...), n, f.Coeff(n))
				}
			}
		}
	}
}

func TestString(t *testing.T) {
	for want, f := range map[string]Exact{
		"1 + x - 1/2*x^2 + O(x^3)":   ints(3, 2, 2, -1).Scale(big.NewRat(1, 2)),
		"-x + 11*x^2 - x^4 + O(x^6)": ints(6, 0, -1, 11, 0, -1),
		"-1 + O(x)":                  ints(1, -1),
		"O(x^2)":                     ints(2),
		"O(1)":                       {},
	} {
		if got := f.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
