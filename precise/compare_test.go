package precise

import (
	"math/big"
	"reflect"
	"testing"
)

func TestExactNumbersAreComparedExactly(t *testing.T) {
	tenth, _ := ParseDecimal("0.10")
	tiny, _ := ParseRat("1e-5000")
	for want, r := range map[int]*big.Rat{0: big.NewRat(1, 10), -1: tiny.Add(tiny, big.NewRat(1, 10))} {
		if got, err := tenth.Real().Cmp(t.Context(), Exactly(r)); err != nil || got != want {
			t.Errorf("got %d, %v; want %d", got, err, want)
		}
	}
}

// Every method is tried, so that a new one cannot pass on a fraction that is no longer true.
func TestOperationsForgetTheFraction(t *testing.T) {
	for _, r := range []*big.Rat{big.NewRat(-1, 3), big.NewRat(1, 3), big.NewRat(2, 1), new(big.Rat)} {
		x, _ := Exactly(r)(t.Context(), 64)
		samples := map[reflect.Type]reflect.Value{}
		for _, v := range []any{x, int64(2), uint(80), 5, big.NewRat(2, 3), Floor} {
			samples[reflect.TypeOf(v)] = reflect.ValueOf(v)
		}
		for method, call := range reflect.ValueOf(x).Methods() {
			var args []reflect.Value
			for in := range call.Type().Ins() {
				args = append(args, samples[in])
			}
			unchanged := map[string]bool{
				"WithPrec": true, "Abs": r.Sign() >= 0, "Sqrt": r.Sign() == 0, "Lower": x.IsExact(), "Upper": x.IsExact(),
			}[method.Name]
			for _, out := range call.Call(args) {
				if z, ok := reflect.TypeAssert[Ball](out); ok && z.fraction != nil && !unchanged {
					t.Errorf("%s of %v keeps the fraction", method.Name, r)
				}
			}
		}
	}
}
