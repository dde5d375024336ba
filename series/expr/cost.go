package expr

import (
	"math"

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
	at      int // the position of the largest product
}

// record counts an operation, and refuses to go on past a limit.
func (c *cost) record(n *node, products func(float64) float64, result value, args ...value) error {
	terms, bits := float64(result.unit.Len()), float64(result.unit.Bits())
	argBits := 0.0
	for _, arg := range args {
		argBits = max(argBits, float64(arg.unit.Bits()))
	}
	// A product joins factors about as long as the argument and the result.
	size := terms * max(bits, argBits)
	if products(terms) > product(terms) {
		size = terms * (bits + argBits)
	}
	c.bits = max(c.bits, bits)
	c.work += size * products(terms)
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

// forecast refuses a pass with the given number of terms if a cost, growing as
// the power of the order that two earlier passes show, would pass its limit.
func forecast(first, second *evaluator, terms int) error {
	steps := math.Log(float64(terms)/float64(second.terms)) / math.Log(float64(second.terms)/float64(first.terms))
	// Where terms cancel, a cost can jump between two passes. The jump is not a
	// trend, so growth is capped at that of factorials, with room for their log.
	extend := func(a, b, power float64) float64 {
		return b * min(math.Pow(max(b, 1)/max(a, 1), steps), math.Pow(float64(terms)/float64(second.terms), power))
	}
	a, b := first.cost, second.cost
	c := cost{extend(a.bits, b.bits, 1.25), extend(a.product, b.product, 2.25), extend(a.work, b.work, 2.75), b.at}
	return c.check("would pass")
}
