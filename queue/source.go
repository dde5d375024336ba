package queue

import (
	"math/big"
	"slices"
	"sync"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/queue/internal/markov"
)

const (
	maxOnOffSources = 255
	maxTraceSlots   = 10_000_000
)

// A Source brings cells in slots that depend on each other. It is immutable.
// The zero value is no source: use a constructor.
type Source struct {
	mean *big.Rat
	// A source is one of these two.
	markov markov.Source
	trace  []int64
	// independent returns the queue of the same law of one slot, with independent slots.
	independent func(servers int) (slottedModel, error)
}

// Mean returns the mean number of cells in a slot.
func (s *Source) Mean() *big.Rat {
	if s == nil || s.mean == nil {
		return new(big.Rat)
	}
	return new(big.Rat).Set(s.mean)
}

// independentOf returns the queues of a law, which is made when it is first needed.
func independentOf(arrivals func() (Arrivals, error)) func(int) (slottedModel, error) {
	arrivals = sync.OnceValues(arrivals)
	return func(servers int) (slottedModel, error) {
		a, err := arrivals()
		if err != nil {
			return nil, err
		}
		q, err := NewFIFO(a, servers, 1)
		return fifoModel{q}, err
	}
}

// OnOff returns n independent sources that together bring the given mean of cells in a
// slot. Each is on for a geometric number of slots with the mean burst ≥ 1, and then sends
// a cell in a slot with probability peak. Its off periods are geometric too, with the mean
// that gives the load. That mean must be at least one slot.
func OnOff(n int, burst, peak, mean *big.Rat) (*Source, error) {
	one := big.NewRat(1, 1)
	switch {
	case n < 1 || n > maxOnOffSources:
		return nil, invalid("arrivals", "%d on-off sources are out of range: give 1 to the limit of %d", n, maxOnOffSources)
	case burst == nil || burst.Cmp(one) < 0:
		return nil, invalid("burst", "a source is on for at least one slot: give a mean of 1 or more")
	case peak == nil || peak.Sign() <= 0 || peak.Cmp(one) > 0:
		return nil, invalid("peak", "it is the probability of a cell in a slot of a burst: give more than 0, and at most 1")
	}
	if err := checkMeanArrivals(mean); err != nil {
		return nil, err
	}
	most := new(big.Rat).Mul(big.NewRat(int64(n), 1), peak)
	if mean.Cmp(most) >= 0 {
		return nil, invalid("load", "onoff:%d with a peak of %s would have to be on all the time to bring %s cells a slot, and %s is asked for: lower the load, or raise the peak or the number of sources",
			n, briefRat(peak), briefRat(most), briefRat(mean))
	}
	// The on periods and the off periods are in this ratio.
	odds := new(big.Rat).Quo(mean, most.Sub(most, mean))
	stop := new(big.Rat).Inv(burst)
	start := new(big.Rat).Mul(stop, odds)
	switch {
	case start.Cmp(one) > 0:
		return nil, invalid("burst", "%s is too short for this load, since the off periods would last less than one slot: give a burst of %s or more, or lower the load",
			briefRat(burst), exactRat(odds))
	case n > 1 && start.Cmp(one) == 0 && stop.Cmp(one) == 0:
		return nil, invalid("burst", "with a burst of 1 at this load each source is on in every second slot, so the result depends on how they start: give a longer burst, or lower the load")
	}
	source := markov.OnOff(n, stop, start, new(big.Rat).Set(peak))
	return &Source{mean: source.Mean(), markov: source, independent: independentOf(func() (Arrivals, error) { return Binomial(n, source.Mean()) })}, nil
}

// exactRat writes r as a short decimal or fraction that can be typed in, if it has one.
func exactRat(r *big.Rat) string {
	const longest = 40
	if places, exact := r.FloatPrec(); exact && places <= longest {
		return r.FloatString(places)
	}
	if fraction := r.RatString(); len(fraction) <= longest {
		return fraction
	}
	return "about " + briefRat(r)
}

// Trace returns the source that brings cells[t] in slot t, and then repeats for ever. The
// queue starts empty. Its results are exact fractions for that trace.
func Trace(cells []int64) (*Source, error) {
	if len(cells) > maxTraceSlots {
		return nil, invalid("arrivals", "a trace of %d slots is past the limit of %d: give a part of it", len(cells), maxTraceSlots)
	}
	var total int64
	for slot, n := range cells {
		if n < 0 || n > maxMeanArrivals {
			return nil, invalid("arrivals", "slot %d of the trace has %d cells: give 0 to the limit of %d", slot+1, n, maxMeanArrivals)
		}
		total += n
	}
	if total == 0 {
		return nil, invalid("arrivals", "no cells would arrive: give a trace with a cell in some slot")
	}
	cells = slices.Clone(cells)
	slots := int64(len(cells))
	return &Source{mean: big.NewRat(total, slots), trace: cells, independent: independentOf(func() (Arrivals, error) {
		greatest := slices.Max(cells)
		if greatest >= maxListedMasses {
			return Arrivals{}, invalid("method", "a law of independent slots is not supported with a batch of %d cells, past the limit of %d: use exact", greatest, maxListedMasses-1)
		}
		counts, masses := make([]int64, greatest+1), make([]*big.Rat, greatest+1)
		for _, n := range cells {
			counts[n]++
		}
		for n, count := range counts {
			masses[n] = big.NewRat(count, slots)
		}
		return Arrivals{law.FromMasses(masses)}, nil
	})}, nil
}
