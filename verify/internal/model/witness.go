package model

import (
	"math"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// Tolerance is the relative difference within which a figure from the balance
// equations, which are solved in float64 on a cut state space, counts as equal.
const Tolerance = 1e-9

// A Witness compares certified numbers with those of the balance equations.
type Witness struct {
	Check *claim.Check
	count int
	worst float64
}

// Matches reports whether a certified number and the chain's are equal within Tolerance.
func (w *Witness) Matches(certified precise.Real, chain float64) bool {
	value := Float(claim.Must(certified.Decimal(w.Check.Context(), 17)).Rat())
	difference := math.Abs(chain/value - 1)
	w.count, w.worst = w.count+1, max(w.worst, difference)
	return difference <= Tolerance
}

// Confirm requires that the chain matches one of our own certified numbers.
func (w *Witness) Confirm(at string, certified precise.Real, chain float64) {
	if !w.Matches(certified, chain) {
		w.Check.Conflictf("At %s the exact value is %s, but the balance equations give %.12g (float64).",
			at, w.Check.Show(certified, 12), chain)
	}
}

// Note adds the outcome of the comparisons to the evidence.
func (w *Witness) Note() {
	w.Check.Sampled()
	const chain = "Against the balance equations (float64, not certified)"
	if w.count == 1 {
		w.Check.Notef("%s the relative difference at one point is %.0e.", chain, w.worst)
		return
	}
	w.Check.Notef("%s the largest relative difference at %d points is %.0e.", chain, w.count, w.worst)
}
