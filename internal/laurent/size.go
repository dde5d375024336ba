package laurent

import (
	"fmt"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/ring"
)

// Limits on all the coefficients of one series together. Each stands for about
// 200 MB.
const (
	maxTotalBits      = 1_500_000_000
	maxTotalMonomials = 1_000_000
)

// A Size measures the coefficients of a series.
type Size struct {
	Bits, Monomials           float64 // of the longest
	TotalBits, TotalMonomials float64
}

// Size returns the size of f.
func (f Series) Size() (s Size) {
	for _, c := range f.coeffs {
		s.add(c)
	}
	return s
}

func (s *Size) add(c *ring.Number) {
	terms, bits := c.Size()
	s.Bits, s.Monomials = max(s.Bits, float64(bits)), max(s.Monomials, float64(terms))
	s.TotalBits += float64(terms) * float64(bits)
	s.TotalMonomials += float64(terms)
}

// Check refuses a size that is past a limit. The verb says that it is, or will be.
func (s Size) Check(verb string) error {
	refuse := func(limit int, unit string) error {
		return fmt.Errorf("%w: its coefficients %s the limit of %d %s; ask for fewer terms or use smaller numbers", field.ErrTooLarge, verb, limit, unit)
	}
	switch {
	case s.Monomials > ring.MaxMonomials:
		return refuse(ring.MaxMonomials, "monomials each")
	case s.TotalMonomials > maxTotalMonomials:
		return refuse(maxTotalMonomials, "monomials in all")
	case s.Bits > field.MaxBits:
		return refuse(field.MaxBits, "bits each")
	case s.TotalBits > maxTotalBits:
		return refuse(maxTotalBits, "bits in all")
	}
	return nil
}
