package vinck

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/simulate"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// Each path has this many slots of arrivals, drawn from this seed.
const (
	pathSlots = 4000
	pathSeed  = 1
)

// A scenario is a queue to simulate.
type scenario struct {
	traffic         string
	arrivals        simulate.Arrivals
	servers, buffer int
}

func (s scenario) String() string {
	if s.buffer > 0 {
		return fmt.Sprintf("%s, c = %d, K = %d", s.traffic, s.servers, s.buffer)
	}
	return fmt.Sprintf("%s, c = %d", s.traffic, s.servers)
}

// scenarios gives independent, bursty and periodic arrivals at one offered load
// for each number of servers.
func scenarios(load float64, buffer int, servers ...int) []scenario {
	var all []scenario
	for _, c := range servers {
		rate, silence := load*float64(c), simulate.Constant(0)
		at := fmt.Sprintf(" at load %g", load)
		all = append(all,
			scenario{"geometric" + at, simulate.Geometric(rate), c, buffer},
			scenario{"bursts of 10 slots in 40" + at, simulate.Bursty(simulate.Poisson(4*rate), 10, 30), c, buffer},
			scenario{"period 5" + at, simulate.Periodic(simulate.Poisson(4*rate), silence, simulate.Poisson(rate), silence, silence), c, buffer})
	}
	return all
}

// A tally holds the counts of one path, which ends with an empty system.
type tally struct {
	*simulate.Path
	servers          int
	contents, delays counts
	slots, cells     int64
}

// counts has the number of slots, or of cells, with each value.
type counts []int64

func (c counts) at(n int) int64 {
	if n >= len(c) {
		return 0
	}
	return c[n]
}

func (s scenario) run(c *claim.Check) tally { return s.runFor(c, pathSlots) }

func (s scenario) runFor(c *claim.Check, slots int) tally {
	q := simulate.Queue{Arrivals: s.arrivals, Servers: s.servers, Service: 1, Buffer: s.buffer}
	path := claim.Must(q.Run(c.Context(), pathSeed, slots))
	return tally{path, s.servers, path.System().Counts(), path.Delays(simulate.Low).Counts(), int64(len(path.Slots)), int64(len(path.Cells))}
}

// minislots runs the paper's equivalent queue: one server, c minislots to a
// slot, and the same arrivals, which come in the last minislot of each slot.
// Idle minislots at the end make the two paths equally long.
func (s scenario) minislots(c *claim.Check, of tally) tally {
	phases := append(slices.Repeat([]simulate.Arrivals{simulate.Constant(0)}, s.servers-1), s.arrivals)
	t := scenario{arrivals: simulate.Periodic(phases...), servers: 1}.runFor(c, pathSlots*s.servers)
	idle := of.slots*int64(s.servers) - t.slots
	t.contents[0], t.slots = t.contents[0]+idle, t.slots+idle
	return t
}

// load is ρ, the accepted cells in a slot.
func (t tally) load() *big.Rat { return big.NewRat(t.cells, t.slots) }

// u is Pr[U = n].
func (t tally) u(n int) *big.Rat { return big.NewRat(t.contents.at(n), t.slots) }

// d is Pr[D = n].
func (t tally) d(n int) *big.Rat { return big.NewRat(t.delays.at(n), t.cells) }

// top lies above every content and every delay of the path.
func (t tally) top() int { return max(len(t.contents), len(t.delays)) }

// A relation reports its two sides for every value that a scenario's path takes.
type relation func(c *claim.Check, s scenario, t tally, compare func(left, right *big.Rat))

// onPaths gives the check that a relation is exact on each scenario's path.
func onPaths(all []scenario, sides relation) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		c.Sampled()
		grid := c.Grid("Simulated paths of whole busy periods", "arrivals", "cells", "longest delay", "comparisons", "unequal")
		var cells, total, wrong int64
		for _, s := range all {
			var tried, unequal int64
			t := s.run(c)
			sides(c, s, t, func(left, right *big.Rat) {
				if tried++; left.Cmp(c.PrintedRat(right)) != 0 {
					unequal++
				}
			})
			grid.Row(s.String(), fmt.Sprint(t.cells), fmt.Sprint(len(t.delays)-1), fmt.Sprint(tried), fmt.Sprint(unequal))
			cells, total, wrong = cells+t.cells, total+tried, wrong+unequal
		}
		c.Notef("On %d simulated paths (independent, bursty, periodic; %d cells) %d of %d exact comparisons are unequal.", len(all), cells, wrong, total)
		return claim.HoldsIf(wrong == 0 && total > 0)
	}
}
