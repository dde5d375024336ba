package oneserver

import (
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// With batches of 3 at load 3/7, 1 − H = (6 − x − x²)/7 has the zeros 2 and −3. With batches of 5
// at load 5/31, it has the zero 2, a negative one, and a complex pair of modulus about 2.44.
func TestClearanceCountsZerosAndBoundsTheRest(t *testing.T) {
	for _, c := range []struct {
		batch, odds    int64
		rho            float64
		proven, inside bool
	}{
		{3, 6, 1.5, true, false}, {3, 6, 2, false, false}, {3, 6, 2.0001, true, true}, {3, 6, 2.97, true, true}, {3, 6, 3.01, false, false},
		{5, 30, 2.1, true, true}, {5, 30, 2.35, true, true}, {5, 30, 2.5, false, false}, {5, 30, 9, false, false},
	} {
		masses := make([]*big.Rat, c.batch+1)
		for k := range masses {
			masses[k] = new(big.Rat)
		}
		masses[0].SetInt64(c.odds)
		masses[c.batch].SetInt64(1)
		bound, inside := Clearance(t.Context(), law.FromMasses(masses), precise.Float(c.rho, 100))
		least := math.Inf(1)
		for k := range 2001 {
			x := cmplx.Rect(c.rho, math.Pi*float64(k)/2000)
			a := (complex(float64(c.odds), 0) + cmplx.Pow(x, complex(float64(c.batch), 0))) / complex(float64(c.odds+1), 0)
			least = min(least, cmplx.Abs((x-a)/(x-1)))
		}
		if ratio := bound.Float64() / least; bound.IsFinite() != c.proven || inside != c.inside || c.proven && (ratio > 1+1e-9 || ratio < 0.4) {
			t.Errorf("%+v: the bound is %v and the least value %g; pole inside: %t", c, bound, least, inside)
		}
	}
}
