package charcoef

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/series"
)

func TestGeneralFormulasAgreeWithTheSeries(t *testing.T) {
	const order = 12
	coeffs, values := make([]*big.Rat, order+3), map[string]*big.Rat{}
	for j := range coeffs {
		coeffs[j] = big.NewRat(int64(j*j*j-20), int64(2*j+1))
		values[fmt.Sprint("a", j)], values[fmt.Sprint("u", j)] = coeffs[j], coeffs[j]
	}
	g, err := G(t.Context(), series.New(coeffs))
	if err != nil {
		t.Fatal(err)
	}
	for n := range order + 1 {
		if p, err := SymbolicG(t.Context(), n); err != nil || p.At(values).Cmp(g.Coeff(n)) != 0 {
			t.Errorf("g[%d] = %v (%v)", n, p, err)
		}
		table, err := NewTable(t.Context(), series.New(coeffs), n%3)
		if err != nil {
			t.Fatal(err)
		}
		for k := range order + 2 {
			if p, err := SymbolicS(t.Context(), n%3, k, n); err != nil || p.At(values).Cmp(table.At(k, n)) != 0 {
				t.Errorf("s[%d,%d] = %v (%v)", k, n, p, err)
			}
		}
	}
}

func TestGeneralFormulasHaveLimits(t *testing.T) {
	if _, err := SymbolicS(t.Context(), 0, 50, 10_000); !errors.Is(err, series.ErrTooLarge) {
		t.Errorf("s[50,10000]: %v", err)
	}
	if _, err := SymbolicG(t.Context(), MaxSymbolicOrder+1); err == nil {
		t.Error("an order past the limit was accepted")
	}
}
