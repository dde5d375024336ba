package simulate

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// OnOff gives the cells of n independent sources, each followed on its own. Their on and off
// periods are geometric with the given means, and one that is on sends with probability peak.
func OnOff(n int, meanOn, meanOff, peak float64) Arrivals {
	return func(random *rand.Rand) func() int {
		sources := make([]func() int, n)
		for i := range sources {
			sources[i] = Bursty(Listed(1-peak, peak), meanOn, meanOff)(random)
		}
		return func() int {
			cells := 0
			for _, next := range sources {
				cells += next()
			}
			return cells
		}
	}
}

// Modulated takes each slot from the process of its phase, which starts as 0 and moves by
// the given transition probabilities.
func Modulated(transitions [][]float64, phases ...Arrivals) Arrivals {
	return func(random *rand.Rand) func() int {
		var cells, moves []func() int
		for i, phase := range phases {
			cells, moves = append(cells, phase(random)), append(moves, counts(distuv.NewCategorical(transitions[i], random)))
		}
		phase := 0
		return func() int {
			n := cells[phase]()
			phase = moves[phase]()
			return n
		}
	}
}
