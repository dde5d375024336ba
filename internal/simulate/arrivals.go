package simulate

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Arrivals starts an arrival process on a source of randomness. Each call of
// next gives the number of cells in the following slot.
type Arrivals func(random *rand.Rand) (next func() int)

// Poisson gives independent Poisson numbers of cells.
func Poisson(mean float64) Arrivals {
	return func(random *rand.Rand) func() int {
		return counts(distuv.Poisson{Lambda: mean, Src: random})
	}
}

// Binomial gives the cells of n inlets, each busy with probability mean/n.
func Binomial(n int, mean float64) Arrivals {
	return func(random *rand.Rand) func() int {
		return counts(distuv.Binomial{N: float64(n), P: mean / float64(n), Src: random})
	}
}

// NegBinomial gives the sum of r geometric numbers, drawn as a Poisson number
// whose mean has a gamma law.
func NegBinomial(r, mean float64) Arrivals {
	return func(random *rand.Rand) func() int {
		rate := distuv.Gamma{Alpha: r, Beta: r / mean, Src: random}
		return func() int { return int(distuv.Poisson{Lambda: rate.Rand(), Src: random}.Rand()) }
	}
}

// Geometric gives independent geometric numbers of cells, from 0 up.
func Geometric(mean float64) Arrivals { return NegBinomial(1, mean) }

// Listed gives n cells with a probability proportional to weights[n].
func Listed(weights ...float64) Arrivals {
	return func(random *rand.Rand) func() int {
		return counts(distuv.NewCategorical(weights, random))
	}
}

// Bursty switches between the process on and silence. The two kinds of period
// have geometric lengths with the given means, each at least one slot.
func Bursty(on Arrivals, meanOn, meanOff float64) Arrivals {
	return func(random *rand.Rand) func() int {
		next, active := on(random), false
		return func() int {
			stay := meanOff
			if active {
				stay = meanOn
			}
			if random.Float64()*stay < 1 {
				active = !active
			}
			if !active {
				return 0
			}
			return next()
		}
	}
}

// Periodic takes one slot from each of the processes in turn, for ever.
func Periodic(phases ...Arrivals) Arrivals {
	return func(random *rand.Rand) func() int {
		next := make([]func() int, len(phases))
		for i, phase := range phases {
			next[i] = phase(random)
		}
		slot := -1
		return func() int {
			slot++
			return next[slot%len(next)]()
		}
	}
}

// Constant gives n cells in every slot.
func Constant(n int) Arrivals {
	return func(*rand.Rand) func() int { return func() int { return n } }
}

func counts(law distuv.Rander) func() int {
	return func() int { return int(law.Rand()) }
}
