package levels

import "slices"

// This file tells beforehand that an iteration is hopeless, so that no time goes to trying it.
// It is no part of a proof.
//
// A phase that moves the level by M in its average sojourn is still remembered M levels away. If
// it climbs, it gives the matrix of the upward flow an eigenvalue of about 1 − 1/M. If it falls,
// it gives one to the matrix of first passages down.

// levelsPerBit is a low estimate of the levels for one bit of convergence, as a multiple of M.
const levelsPerBit = 0.25

// sojourns holds the two greatest M of the phases that climb, and of those that fall.
type sojourns struct{ climbs, falls [2]float64 }

// sojourns looks only at the moves above the boundary.
func (c *Chain) sojourns() (s sojourns) {
	drift, leaving := make([]float64, c.Phases), make([]float64, c.Phases)
	for _, m := range slices.Concat(c.Moves, c.Far) {
		if m.From == m.To {
			drift[m.From] += m.Rate.Float64() * float64(m.Step)
		} else {
			leaving[m.From] += m.Rate.Float64()
		}
	}
	for i, row := range c.Switch {
		drift[i] *= row[i].Float64()
		leaving[i] += 1 - row[i].Float64()
	}
	for i := range drift {
		greatest, m := &s.climbs, drift[i]/leaving[i]
		if m < 0 {
			greatest, m = &s.falls, -m
		}
		if m > greatest[1] {
			*greatest = [2]float64{max(m, greatest[0]), min(m, greatest[0])}
		}
	}
	return s
}

// flowLevels returns a low estimate of the levels until the flow is geometric, which is when
// its second eigenvalue has died out.
func (w *walk) flowLevels() float64 { return levelsPerBit * float64(w.wanted) * w.sojourns.climbs[1] }

// capLevels returns a low estimate of the levels until a cap settles. It feels the top for as
// long as the chain can both climb there and remember its phase on the way back.
func (w *walk) capLevels() float64 {
	return levelsPerBit * float64(w.wanted) * min(w.sojourns.climbs[0], w.sojourns.falls[1])
}
