package pgf

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// The coefficients of 1/(1 − z/3) are 3⁻ⁿ. At one bit the aliasing error is most of the radius.
func TestCircleEnclosesAGeometricSeries(t *testing.T) {
	for _, prec := range []uint{1, 20, 200} {
		got, err := Circle{Size: 16, Prec: prec}.Coefficients(t.Context(), func() Arc {
			return func(z precise.Complex) precise.Complex { return z.AddInt(-3).Inv().Scale(precise.Int(-3, 0)) }
		}, precise.Rat(big.NewRat(23, 8), 64))
		if err != nil {
			t.Fatal(err)
		}
		for n, c := range got {
			if want := precise.Int(3, 1000).PowInt(-int64(n)); !c.Contains(want) || c.Accuracy() < int(prec)-4 {
				t.Errorf("%d bits, coefficient %d: %v, want %v", prec, n, c, want.WithPrec(64))
			}
		}
	}
}

func TestLedgerTurnsToTheTableInASweep(t *testing.T) {
	var l Ledger[string]
	single, table, singles := cost.Work{Steps: 10}, cost.Work{Steps: 1000}, 0
	for range 100 {
		if l.PrefersSingle("sweep", single, table) {
			singles++
		}
	}
	if singles != 25 || l.PrefersSingle("sweep", cost.Work{}, table) || l.PrefersSingle("short", table, single) {
		t.Errorf("%d single values were taken, or one was preferred to a cheaper table", singles)
	}
	if !l.PrefersSingle("huge", table, cost.Work{Bytes: 2 * cost.MaxBytes}) {
		t.Error("a table that does not fit was preferred")
	}
}
