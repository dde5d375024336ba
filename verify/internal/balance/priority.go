package balance

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Joint law has the mass of h high and l low cells at [h][l].
type Joint []PMF

// Split makes each cell of the law a high one with probability share.
func Split(total PMF, share float64) Joint {
	joint := make(Joint, len(total))
	classes := PMF{1} // the law of the high cells among n
	for n, mass := range total {
		next := make(PMF, n+2)
		for high, p := range classes {
			joint[high].add(n-high, mass*p)
			next[high] += p * (1 - share)
			next[high+1] += p * share
		}
		classes = next
	}
	return joint
}

// Marginal gives the law of f(high, low).
func (j Joint) Marginal(f func(high, low int) int) PMF {
	var p PMF
	for high, row := range j {
		for low, mass := range row {
			p.add(f(high, low), mass)
		}
	}
	return p
}

// High gives the law of the high cells.
func (j Joint) High() PMF { return j.Marginal(func(high, _ int) int { return high }) }

// Low gives the law of the low cells.
func (j Joint) Low() PMF { return j.Marginal(func(_, low int) int { return low }) }

// Total gives the law of all cells.
func (j Joint) Total() PMF { return j.Marginal(func(high, low int) int { return high + low }) }

// PGF gives the expectation of z1^high · z2^low.
func (j Joint) PGF(z1, z2 float64) float64 {
	rows := make(PMF, len(j))
	for high, row := range j {
		rows[high] = row.PGF(z2)
	}
	return rows.PGF(z1)
}

// Correlation gives the correlation coefficient of the two classes.
func (j Joint) Correlation() float64 {
	high, low := j.High().Variance(), j.Low().Variance()
	return (j.Total().Variance() - high - low) / (2 * math.Sqrt(high*low))
}

// Priority is one server that takes a slot for each cell, and serves a low cell
// only when no high one is present.
type Priority struct {
	Arrivals        Joint
	MaxHigh, MaxLow int // the chain drops paths that pass these contents
}

// The iteration stops once a slot moves less than settled of the mass.
const (
	settled  = 1e-15
	maxSlots = 20000
)

// Contents gives the steady law of the two classes' cells at the start of a
// slot, by running the two-dimensional chain from the empty state.
func (q Priority) Contents(ctx context.Context) (Joint, error) {
	now, next := q.grid(), q.grid()
	now[0][0] = 1
	for range maxSlots {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		q.step(next, now)
		total, moved := 0.0, 0.0
		for _, row := range next {
			total += floats.Sum(row)
		}
		for high, row := range next {
			floats.Scale(1/total, row)
			moved += floats.Distance(row, now[high], 1)
		}
		if now, next = next, now; moved < settled {
			return now, nil
		}
	}
	return nil, fmt.Errorf("balance: the priority chain did not settle in %d slots; use a lower load", maxSlots)
}

func (q Priority) grid() Joint {
	grid := make(Joint, q.MaxHigh+1)
	for high := range grid {
		grid[high] = make(PMF, q.MaxLow+1)
	}
	return grid
}

// step sets next to the law one slot after now.
func (q Priority) step(next, now Joint) {
	for _, row := range next {
		clear(row)
	}
	for high, row := range now {
		if high == 0 { // a low cell leaves, if there is one
			empty := row[0]
			row = append(PMF{}, row[1:]...)
			row[0] += empty
		}
		stay := max(high-1, 0)
		for h, arrivals := range q.Arrivals[:min(len(q.Arrivals), len(next)-stay)] {
			for l, mass := range arrivals[:min(len(arrivals), q.MaxLow+1)] {
				to := next[stay+h][l:]
				n := min(len(to), len(row))
				floats.AddScaled(to[:n], mass, row[:n])
			}
		}
	}
}

// HighDelay gives the law of a high cell's delay from the law of the contents:
// one slot for each high cell ahead of it, and its own.
func (q Priority) HighDelay(contents Joint) PMF {
	arrivals := q.Arrivals.High()
	rate := arrivals.Mean()
	var delay PMF
	for present, mass := range contents.High() {
		for ahead := range arrivals {
			delay.add(max(present-1, 0)+ahead+1, mass*arrivals.Tail(ahead)/rate)
		}
	}
	return delay
}

// AheadOfLow gives the law of the cells that come in a low cell's own slot and
// go before it: all the high ones, and the low ones that came earlier.
func (q Priority) AheadOfLow() PMF {
	var ahead PMF
	rate := q.Arrivals.Low().Mean()
	for high, lows := range q.Arrivals {
		for earlier := range lows {
			ahead.add(high+earlier, lows.Tail(earlier)/rate)
		}
	}
	return ahead
}

// LowDelay gives the masses at 0 to last of a low cell's delay. The cell joins
// behind those, and behind all that stay from its arrival slot.
func (q Priority) LowDelay(contents Joint, last int) PMF {
	var position PMF
	fellows := q.AheadOfLow()
	for present, mass := range contents.Total() {
		for ahead, p := range fellows {
			position.add(max(present-1, 0)+ahead+1, mass*p)
		}
	}
	highs := q.Arrivals.High()
	delay := make(PMF, last+1)
	for n := 1; n <= last; n++ {
		delay[n] = position.At(1)
		position[1] = 0 // in service, so out of reach of new high cells
		position = descend(position, highs, last)
	}
	return delay
}

// BusyPeriod gives the masses at 0 to last of the number of slots in a row
// that start with a high cell present.
func (q Priority) BusyPeriod(last int) PMF {
	highs := q.Arrivals.High()
	present := append(PMF{0}, highs[1:]...)
	floats.Scale(1/highs.Tail(0), present)
	length := make(PMF, last+1)
	for n := 1; n <= last; n++ {
		present = descend(present, highs, last)
		length[n] = present[0]
	}
	return length
}

// descend moves a walk on the positive integers one step down and a number of
// arrivals up. Mass that was at 0 is dropped, as is mass that ends above top.
func descend(walk, arrivals PMF, top int) PMF {
	next := make(PMF, top+1)
	for from := 1; from < len(walk) && from-1 <= top; from++ {
		n := min(len(arrivals), top+2-from)
		floats.AddScaled(next[from-1:][:n], walk[from], arrivals[:n])
	}
	return next
}
