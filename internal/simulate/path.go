package simulate

import (
	"gonum.org/v1/gonum/stat"
)

// A Sample is a sequence of observations in the order of their making.
type Sample []int

// Observe reads one number from each slot.
func (p *Path) Observe(of func(Slot) int) Sample {
	sample := make(Sample, len(p.Slots))
	for i, slot := range p.Slots {
		sample[i] = of(slot)
	}
	return sample
}

// System gives the cells present at the start of each slot.
func (p *Path) System() Sample { return p.Observe(func(s Slot) int { return s.System }) }

// Delays gives, for each cell of the class, the slots from the end of its
// arrival slot to the end of its service.
func (p *Path) Delays(class Class) Sample {
	var sample Sample
	for _, cell := range p.Cells {
		if cell.Class == class {
			sample = append(sample, cell.Start+p.Service-1-cell.Arrival)
		}
	}
	return sample
}

// Counts gives how often each of 0, 1, 2, ... was observed.
func (s Sample) Counts() []int64 {
	var counts []int64
	for _, n := range s {
		for len(counts) <= n {
			counts = append(counts, 0)
		}
		counts[n]++
	}
	return counts
}

// An Estimate is a simulated average with its standard error. Neither is a bound.
type Estimate struct{ Value, Error float64 }

// batches is the number of stretches whose averages are taken as independent.
const batches = 32

// Average estimates the expectation of f by batch means, which allows for the
// dependence between neighbouring observations. An empty batch gives NaN.
func (s Sample) Average(f func(n int) float64) Estimate {
	means := make([]float64, batches)
	for i := range means {
		batch := s[i*len(s)/batches : (i+1)*len(s)/batches]
		for _, n := range batch {
			means[i] += f(n)
		}
		means[i] /= float64(len(batch))
	}
	mean, deviation := stat.MeanStdDev(means, nil)
	return Estimate{mean, stat.StdErr(deviation, batches)}
}

// Mean estimates the expectation.
func (s Sample) Mean() Estimate {
	return s.Average(func(n int) float64 { return float64(n) })
}

// Tail estimates the probability of a value above at.
func (s Sample) Tail(at int) Estimate {
	return s.Average(func(n int) float64 {
		if n > at {
			return 1
		}
		return 0
	})
}

// Score gives the number of standard errors by which the estimate exceeds x.
func (e Estimate) Score(x float64) float64 {
	if e.Value == x {
		return 0
	}
	return (e.Value - x) / e.Error
}
