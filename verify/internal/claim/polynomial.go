package claim

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/verify/internal/judge"
)

// A PolynomialPoint is one case of a formula in parameters, such as one order of
// an expansion. Corrected is ignored where Printed is right.
type PolynomialPoint struct {
	At                        string
	Printed, Corrected, Truth poly.Poly
}

// PolynomialIdentity is [Check.Identity] for polynomials. Equal polynomials are
// equal at every value of their parameters, so the verdict rests on no sample.
func (c *Check) PolynomialIdentity(points []PolynomialPoint) Verdict {
	if len(points) == 0 {
		Abortf("no points to compare")
	}
	factor := c.PrintedRat(big.NewRat(1, 1))
	grid := c.Grid("", "at", "terms", "as printed")
	holds, mended := true, true
	for _, p := range points {
		fault := termsAtFault(p.Printed.Scale(factor), p.Truth)
		if fault != "" {
			if holds {
				c.Notef("At %s, %s.", p.At, fault)
			}
			holds, mended = false, mended && p.Corrected.Scale(factor).Equal(p.Truth)
		} else {
			fault = "equal"
		}
		grid.Row(p.At, strconv.Itoa(p.Truth.Len()), fault)
	}
	span := points[0].At + " to " + points[len(points)-1].At
	if holds {
		c.Notef("Both sides are the same polynomial from %s.", span)
	} else if mended {
		c.Notef("Corrected, both sides are the same polynomial from %s.", span)
	}
	return Decide(holds, mended)
}

// termsAtFault names the terms in which a polynomial differs from the truth, or returns "".
func termsAtFault(printed, truth poly.Poly) string {
	differences := poly.Differences(printed, truth)
	if len(differences) > 0 && printed.Equal(truth.Neg()) {
		return "every term has the wrong sign"
	}
	var faults []string
	for _, d := range differences {
		faults = append(faults, judge.Describe(d))
	}
	return strings.Join(faults, "; ")
}
