package law

import (
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// TestPolynomialAgreesWithItsTerms covers dense polynomials, and sparse ones with long gaps.
func TestPolynomialAgreesWithItsTerms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range trials.Count(t, 100) {
		z := precise.Complex128(complex(random.Float64()-0.3, random.Float64()), 200)
		var p Polynomial
		var value, slope precise.Complex
		var size precise.Ball
		power, gap := random.Int64N(3), int64(1)<<random.IntN(8)
		for range 1 + random.IntN(60) {
			coefficient := precise.Float(random.NormFloat64(), 53)
			p = append(p, Monomial{power, coefficient})
			term := z.PowInt(power).Scale(coefficient)
			value, slope = value.Add(term), slope.Add(term.Quo(z).Scale(precise.Int(power, 0)))
			size, power = size.Add(term.Abs()), power+1+random.Int64N(gap)
		}
		gotValue, gotSlope := p.At(z.WithPrec(100))
		if !gotValue.Overlaps(value) || !gotSlope.Overlaps(slope) || !gotValue.Rad().Less(size.Ldexp(20-100)) {
			t.Errorf("%d terms at %v: got %v, %v; want %v, %v", len(p), z, gotValue, gotSlope, value, slope)
		}
	}
}
