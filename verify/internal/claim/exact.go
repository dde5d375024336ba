package claim

import (
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// An ExactPoint is a [Point] whose numbers are rational.
type ExactPoint struct {
	At                        string
	Printed, Corrected, Truth *big.Rat
}

// ExactIdentity is [Check.Identity] in exact arithmetic.
func (c *Check) ExactIdentity(points []ExactPoint) Verdict {
	if len(points) == 0 {
		Abortf("no points to compare")
	}
	c.Sampled()
	for i := range points {
		p := &points[i]
		if p.Printed = c.PrintedRat(p.Printed); p.Corrected != nil {
			p.Corrected = c.PrintedRat(p.Corrected)
		}
	}
	g := c.Grid("", "at", "true value", "as printed")
	wrong := slices.IndexFunc(points, func(p ExactPoint) bool { return p.Printed.Cmp(p.Truth) != 0 })
	correcting := wrong >= 0 && points[0].Corrected != nil
	mended := correcting
	if correcting {
		g.Columns = append(g.Columns, "corrected")
	}
	for _, p := range points {
		row := []string{p.At, c.ShowRat(p.Truth), c.ShowRat(p.Printed)}
		if correcting {
			row = append(row, c.ShowRat(p.Corrected))
			mended = mended && p.Corrected.Cmp(p.Truth) == 0
		}
		g.Row(row...)
	}

	if wrong < 0 {
		p := points[len(points)-1]
		c.Notef("Both sides are exactly equal at %s; at %s they are %s.", count(len(points)), p.At, c.ShowRat(p.Truth))
		return Holds
	}
	p := points[wrong]
	c.Notef("At %s it gives %s instead of %s.", p.At, c.ShowRat(p.Printed), c.ShowRat(p.Truth))
	if mended {
		c.Notef("Corrected, it is exact at %s.", count(len(points)))
	}
	return Decide(false, mended)
}

// longestFraction is the most characters that evidence spends on one fraction.
const longestFraction = 17

// ShowRat returns r as a fraction if that is short, and otherwise as a decimal.
func (c *Check) ShowRat(r *big.Rat) string {
	if text := r.RatString(); len(text) <= longestFraction {
		return text
	}
	return c.Show(precise.Exactly(r), shownDigits)
}
