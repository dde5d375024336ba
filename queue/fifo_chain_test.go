package queue

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
)

// A slotState is a queue at the start of a slot.
type slotState struct {
	started [3]int // the cells that began their service 1, 2 and 3 slots ago, and are still in it
	line    int    // the cells that have not begun
}

// A slotChain is the slow twin of a [FIFO]: the Markov chain of its servers, slot by
// slot, in float64. It uses no generating function.
type slotChain struct {
	servers, service int
	arrivals         []float64
}

// serve runs one slot without arrivals, and returns the cells present in it too.
func (c slotChain) serve(s slotState) (next slotState, present int) {
	busy := s.started[0] + s.started[1] + s.started[2]
	begin := min(s.line, c.servers-busy)
	next.line = s.line - begin
	copy(next.started[:c.service-1], []int{begin, s.started[0], s.started[1]})
	return next, busy + s.line
}

// steady iterates from an empty queue, and drops what is too rare to matter.
func (c slotChain) steady() map[slotState]float64 {
	states := map[slotState]float64{{}: 1}
	for change := 1.0; change > 1e-14; {
		next := make(map[slotState]float64, len(states))
		for s, p := range states {
			s, _ = c.serve(s)
			for _, mass := range c.arrivals {
				if p*mass > 1e-19 {
					next[s] += p * mass
				}
				s.line++
			}
		}
		change = 0
		for s, p := range next {
			change = max(change, math.Abs(p-states[s]))
		}
		states = next
	}
	return states
}

// masses returns the masses of each variable.
func (c slotChain) masses() map[Variable]map[int]float64 {
	masses := map[Variable]map[int]float64{System: {}, Queue: {}, Delay: {}, Wait: {}}
	rate := 0.0
	for k, mass := range c.arrivals {
		rate += float64(k) * mass
	}
	for s, p := range c.steady() {
		s, present := c.serve(s)
		masses[System][present] += p
		masses[Queue][s.line] += p
		// A batch has a k-th cell if it has k or more. Later cells do not delay that one.
		for k, reach := len(c.arrivals)-1, 0.0; k > 0; k-- {
			reach += c.arrivals[k]
			wait := -1
			for last := (slotState{s.started, s.line + k}); last.line > 0; wait++ {
				last, _ = c.serve(last)
			}
			masses[Wait][wait] += p * reach / rate
			masses[Delay][wait+c.service] += p * reach / rate
		}
	}
	return masses
}

func TestFIFOAgreesWithTheSlotChain(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	cases := []fifoCase{
		"--arrivals pmf:0,3/4,0,1/8,0,1/8 --servers 5 --service 2", // no mass at 0
		"--arrivals pmf:0,0,7/8,0,0,0,1/8 --servers 8 --service 2", // the same, with a period
		"--arrivals pmf:7/8,0,0,0,1/8 --servers 6 --service 4",     // batches that share a factor with c
		"--arrivals pmf:1/4,1/2,1/4 --servers 4 --service 2",       // never more than c
		"--arrivals pmf:0,1 --servers 4 --service 3",               // no chance at all
	}
	for range trials.Count(t, 12) {
		cases = append(cases, randomFIFO(random, 5, 4, "0.1", "0.4", "0.6"))
	}
	for _, c := range cases {
		probeFIFO(t, c, func(p fifoProbe) {
			table, err := p.q.arrivals.law.Table(p.Context(), 400, 64)
			if err != nil {
				p.Fatal(err)
			}
			chain := slotChain{servers: p.q.servers, service: p.q.service}
			for k := 0; table.Mass[k].Add(table.Tail[k]).Float64() > 1e-19; k++ {
				chain.arrivals = append(chain.arrivals, table.Mass[k].Float64())
			}
			for v, masses := range chain.masses() {
				p.agreeWith(v, masses)
			}
		})
	}
}

func (p fifoProbe) agreeWith(v Variable, masses map[int]float64) {
	check := func(what string, n int, got, want float64) {
		if !(math.Abs(got-want) < 1e-9+1e-7*want) {
			p.Errorf("%s of %s (%d): got %v, the chain gives %v", what, v, n, got, want)
		}
	}
	d, tail := p.of(v), 1.0
	for n := range 25 {
		tail -= masses[n]
		check("mass", n, p.at(d.PMF, int64(n), 15).Float64(), masses[n])
		check("tail", n, p.at(d.Tail, int64(n), 15).Float64(), tail)
	}
	mean, variance := 0.0, 0.0
	for n, mass := range masses {
		mean += float64(n) * mass
	}
	for n, mass := range masses {
		variance += (float64(n) - mean) * (float64(n) - mean) * mass
	}
	check("moment", 1, p.ball(d.Mean().Real, 15).Float64(), mean)
	check("moment", 2, p.ball(d.Variance().Real, 15).Float64(), variance)
}
