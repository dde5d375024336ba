package expr

import (
	"math"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/series"
)

// maxWork limits the sum, over all operations, of terms × bits × products. A
// unit takes about 30 ns, so this is some ten minutes.
const maxWork = 2e10

// pilotRatio is the greatest factor by which a forecast extends the order.
const pilotRatio = 16

// A cost is what one pass has used. It only decides on refusals.
type cost struct {
	bits    float64 // of the longest coefficient
	product float64 // bits in the largest product
	work    float64
	at      int         // the position of the largest product
	meter   field.Meter // the sizes within the current operation
}

// record counts an operation, and refuses to go on past a limit.
func (c *cost) record(n *node, products func(float64) float64, result value) error {
	terms, bits := float64(result.unit.Len()), float64(result.unit.Bits())
	size := max(terms*bits, float64(c.meter.ProductBits))
	c.bits = max(c.bits, bits, float64(c.meter.Bits))
	c.work += size * products(terms)
	c.meter = field.Meter{}
	if size >= c.product {
		c.product, c.at = size, n.position
	}
	return c.check("pass")
}

func (c *cost) check(verb string) error {
	const format = "%w: %s %s the limit of %.0f %s; ask for fewer terms or use smaller numbers"
	switch {
	case c.bits > series.MaxBits:
		return errorAt(c.at, format, series.ErrTooLarge, "its coefficients", verb, float64(series.MaxBits), "bits each")
	case c.product > series.MaxProductBits:
		return errorAt(c.at, format, series.ErrTooLarge, "its coefficients", verb, float64(series.MaxProductBits), "bits in all")
	case c.work > maxWork:
		return errorAt(c.at, format, series.ErrTooLarge, "its operations", verb, maxWork, "steps (about ten minutes)")
	}
	return nil
}

// forecast refuses a pass with the given number of terms if a cost would pass
// its limit, growing as the power of the order that three earlier passes show.
// It takes the lower of their two rates: one large coefficient is not a trend.
func forecast(passes []*evaluator, terms int) error {
	extend := func(of func(cost) float64) float64 {
		rate := func(a, b *evaluator) float64 {
			return math.Log((1+of(b.cost))/(1+of(a.cost))) / math.Log(float64(b.terms)/float64(a.terms))
		}
		power := min(rate(passes[0], passes[1]), rate(passes[1], passes[2]))
		return of(passes[2].cost) * math.Pow(float64(terms)/float64(passes[2].terms), power)
	}
	c := cost{
		bits:    extend(func(c cost) float64 { return c.bits }),
		product: extend(func(c cost) float64 { return c.product }),
		work:    extend(func(c cost) float64 { return c.work }),
		at:      passes[2].cost.at,
	}
	return c.check("are forecast to pass")
}
