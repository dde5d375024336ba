package simulate

import (
	"context"
	"fmt"
	"math/rand/v2"
)

// A Class is a priority level.
type Class int

// High cells start service before Low ones. Without priority all cells are Low.
const (
	Low Class = iota
	High
)

// A Queue serves each class in order of arrival and never interrupts a service.
type Queue struct {
	Arrivals  Arrivals
	Servers   int
	Service   int     // slots that one service takes
	Buffer    int     // most cells present, those in service included; 0 for no bound
	HighShare float64 // probability that a cell is of the High class
}

// A Cell is one that the queue accepted.
type Cell struct {
	Class   Class
	Arrival int // the slot during which it came
	Start   int // its first slot of service
}

// A Slot records the queue at the start of a slot, and what came during it.
type Slot struct {
	System   int // cells present
	High     int // those of the High class among them
	Waiting  int // those that this slot does not serve
	Accepted int
	Lost     int
}

// A Path is the record of one run. It starts and ends with an empty system.
type Path struct {
	Service int
	Slots   []Slot
	Cells   []Cell // in order of arrival
}

// slotsPerCheck is the number of slots between two looks at the context.
const slotsPerCheck = 1 << 12

// Run offers arrivals for the given number of slots, then lets the queue drain.
func (q Queue) Run(ctx context.Context, seed uint64, slots int) (*Path, error) {
	if q.Arrivals == nil || q.Servers < 1 || q.Service < 1 || q.Buffer < 0 || slots < 1 {
		return nil, fmt.Errorf("simulate: need arrivals, and at least 1 server, 1 slot of service and 1 slot to run; got %d, %d and %d with buffer %d",
			q.Servers, q.Service, slots, q.Buffer)
	}
	random := rand.New(rand.NewPCG(seed, 0))
	next := q.Arrivals(random)
	path := &Path{Service: q.Service, Slots: make([]Slot, 0, slots)}
	var (
		waiting [2][]int // by class, indices into path.Cells
		serving []int    // likewise, in order of departure
		present [2]int
	)
	for now := 0; now < slots || present != [2]int{}; now++ {
		if now%slotsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for _, class := range [...]Class{High, Low} {
			for len(serving) < q.Servers && len(waiting[class]) > 0 {
				cell := waiting[class][0]
				path.Cells[cell].Start = now
				waiting[class], serving = waiting[class][1:], append(serving, cell)
			}
		}
		slot := Slot{System: present[Low] + present[High], High: present[High], Waiting: len(waiting[Low]) + len(waiting[High])}

		// A cell that leaves at the end of the slot frees its place for the slot's arrivals.
		for len(serving) > 0 && path.Cells[serving[0]].Start+q.Service-1 == now {
			present[path.Cells[serving[0]].Class]--
			serving = serving[1:]
		}
		if now < slots {
			slot.Accepted = next()
		}
		if room := q.Buffer - present[Low] - present[High]; q.Buffer > 0 && slot.Accepted > room {
			slot.Accepted, slot.Lost = room, slot.Accepted-room
		}
		for range slot.Accepted {
			class := Low
			if q.HighShare > 0 && random.Float64() < q.HighShare {
				class = High
			}
			waiting[class] = append(waiting[class], len(path.Cells))
			path.Cells = append(path.Cells, Cell{Class: class, Arrival: now})
			present[class]++
		}
		path.Slots = append(path.Slots, slot)
	}
	return path, nil
}
