package fifo

import (
	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// Times that steer the choice of a route, in the steps of package cost.
const (
	trivialSteps = 2e4 // too little to look for a cheaper route
	planSteps    = 5e4 // to plan a route for one point
	// sharingFactor is how much slower a route may be if a sweep can share its work.
	sharingFactor = 4
)

// pgfSteps is the time of l's generating function at one complex point, and of a power of that point.
func pgfSteps(l law.Law, prec uint) float64 {
	const power = 15 // products of discs
	return cost.PGF(l, prec).Plus(cost.Products(power*cost.ComplexProduct, prec)).Steps
}
