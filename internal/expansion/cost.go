package expansion

import (
	"math"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/laurent"
	"github.com/deeptail/deeptail/internal/ring"
)

// A cost is what one pass has used. It only decides on refusals.
type cost struct {
	width    int
	size     laurent.Size // the greatest of each measure
	meter    field.Meter  // the sizes inside package series
	work     float64
	summands float64
	at       int // the position of the largest result
}

// record measures the result of an operation, and refuses to go on past a limit.
func (c *cost) record(n *node, result series) error {
	size := result.Size()
	if size.TotalBits > c.size.TotalBits || c.at == 0 {
		c.at = n.position
	}
	c.size = laurent.Size{
		Bits: max(c.size.Bits, size.Bits), TotalBits: max(c.size.TotalBits, size.TotalBits),
		Monomials: max(c.size.Monomials, size.Monomials), TotalMonomials: max(c.size.TotalMonomials, size.TotalMonomials),
	}
	return size.Check("pass")
}

// check refuses a cost that is past a limit. The verb says that it is, or will be.
func (c *cost) check(verb string) error {
	const format = "%w: %s %s the limit of %.0f %s; ask for fewer terms or use smaller numbers"
	switch err := c.size.Check(verb); {
	case err != nil:
		return &formula.Error{Position: c.at, Err: err}
	case c.meter.ProductBits > field.MaxProductBits:
		return formula.ErrorAt(c.at, format, field.ErrTooLarge, "its coefficients", verb, float64(field.MaxProductBits), "bits in a product")
	case c.summands > maxSummands:
		return formula.ErrorAt(c.at, format, field.ErrTooLarge, "its sums and products", verb, float64(maxSummands), "terms in all")
	case c.work > ring.MaxWork:
		return formula.ErrorAt(c.at, format, field.ErrTooLarge, "its operations", verb, ring.MaxWork, "steps (about ten minutes)")
	}
	return nil
}

// forecast refuses a pass of the given width if a cost would pass its limit, growing
// as the power of the order that three earlier passes show. It takes the lower of
// their two rates: one large coefficient is not a trend.
func forecast(passes []cost, width int) error {
	extend := func(of func(cost) float64) float64 {
		rate := func(a, b cost) float64 {
			return math.Log((1+of(b))/(1+of(a))) / math.Log(float64(b.width)/float64(a.width))
		}
		power := min(rate(passes[0], passes[1]), rate(passes[1], passes[2]))
		return of(passes[2]) * math.Pow(float64(width)/float64(passes[2].width), power)
	}
	c := cost{
		size: laurent.Size{
			Bits:           extend(func(c cost) float64 { return max(c.size.Bits, float64(c.meter.Bits)) }),
			TotalBits:      extend(func(c cost) float64 { return c.size.TotalBits }),
			Monomials:      extend(func(c cost) float64 { return c.size.Monomials }),
			TotalMonomials: extend(func(c cost) float64 { return c.size.TotalMonomials }),
		},
		meter:    field.Meter{ProductBits: int64(min(extend(func(c cost) float64 { return float64(c.meter.ProductBits) }), 1<<60))},
		work:     extend(func(c cost) float64 { return c.work }),
		summands: extend(func(c cost) float64 { return c.summands }),
		at:       passes[2].at,
	}
	return c.check("are forecast to pass")
}
