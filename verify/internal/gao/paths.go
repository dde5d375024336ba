package gao

import (
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/simulate"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// Each path has this many slots of arrivals, drawn from this seed.
const (
	pathSlots = 10000
	pathSeed  = 1
)

// A history is a simulated path with the paper's counts u.
type history struct {
	*simulate.Path
	c, s   int
	starts []int // services begun in each slot
}

func record(c *claim.Check, m model.FIFO) history {
	path := claim.Must(m.Simulation().Run(c.Context(), pathSeed, pathSlots))
	h := history{path, m.Servers, m.Service, make([]int, len(path.Slots))}
	for _, cell := range path.Cells {
		h.starts[cell.Start]++
	}
	return h
}

// u counts the cells present at the start of slot k with at most j slots of
// service done, from the slots in which the services began.
func (h history) u(j, k int) int {
	count := h.Slots[k].Waiting
	for _, begun := range h.starts[max(k-j, 0) : k+1] {
		count += begun
	}
	return count
}

// An equation reports its two sides at every place of a history.
type equation func(h history, compare func(left, right int))

// advance is (3).
func advance(h history, compare func(left, right int)) {
	for k := range len(h.Slots) - 1 {
		for j := 1; j < h.s; j++ {
			compare(h.u(j, k+1), h.u(j-1, k)+h.Slots[k].Accepted)
		}
	}
}

// renewal is (4).
func renewal(h history, compare func(left, right int)) {
	for k := range len(h.Slots) - 1 {
		compare(h.u(0, k+1), max(h.u(h.s-1, k)-h.c, 0)+h.Slots[k].Accepted)
	}
}

// waiting is (9) with (10). Its two sides hold for the same ℓ ≥ 0 exactly when
// they hold for equally many.
func waiting(h history, compare func(left, right int)) {
	f := 0
	for n, cell := range h.Cells {
		if f++; n == 0 || h.Cells[n-1].Arrival != cell.Arrival {
			f = 0
		}
		w := cell.Start - cell.Arrival - 1
		for i := 1; i <= h.s; i++ {
			compare((w-i+h.s)/h.s, (f+h.u(h.s-i-1, cell.Arrival))/h.c)
		}
	}
}

func checkOnPaths(c *claim.Check, places string, sides equation) claim.Verdict {
	c.Sampled()
	grid := c.Grid("Simulated paths", "queue", places, "with unequal sides")
	total, wrong := 0, 0
	for _, m := range samples() {
		tried, unequal := 0, 0
		sides(record(c, m), func(left, right int) {
			if tried++; c.PrintedRat(big.NewRat(int64(right), 1)).Cmp(big.NewRat(int64(left), 1)) != 0 {
				unequal++
			}
		})
		grid.Row(m.String(), fmt.Sprint(tried), fmt.Sprint(unequal))
		total, wrong = total+tried, wrong+unequal
	}
	c.Notef("On %d simulated paths the two sides differ at %d of %d %s.", len(grid.Rows), wrong, total, places)
	return claim.HoldsIf(wrong == 0 && total > 0)
}
