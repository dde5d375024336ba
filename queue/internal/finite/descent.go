package finite

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/fifo"
)

// A descent gives the masses of an overloaded queue at any depth below the top, however long
// they take to become geometric.
//
// Every visit to a state x < M follows a last visit above x, from which the walk fell by at
// most c. So the masses obey π_x = Σ w_j(x)·π_(x+j), where w_j(x) is the mean number of visits
// to x between a step down from x+j and the next return above x. These weights do not depend
// on M. From some floor upward they hardly depend on x either, and repeated squaring then
// passes any number of states.
type descent struct {
	*Buffer
	floor   int64
	weights []precise.Ball // entry j−1 holds w_j(x) for every x from the floor up
	top     precise.Ball   // π_M
	served  precise.Ball   // the mean number of cells in a slot, which is c less the idle servers
	prec    uint
}

// descentGuard is the extra precision of a descent. It pays for a product of K weights.
const descentGuard = 64

// newDescent reads the weights off the highest masses of a buffer with floor + c waiting places.
//
// The walks that define w_j(x) and w_j(x′) differ only after they have fallen by more than
// floor + j, which by Lundberg's inequality has a chance of at most ζ^(floor+j+1). From then on
// each makes at most 1/P[X > 0] visits on average, because a step up from x ends the count.
func (b *Buffer) newDescent(ctx context.Context, floor int64, root precise.Ball, prec uint) (*descent, error) {
	m := floor + b.servers
	masses, err := b.solver.Waiting(ctx, int(m), prec)
	if err != nil {
		return nil, err
	}
	table, err := b.arrivals.Table(ctx, int(b.servers)+1, roughBits)
	if err != nil {
		return nil, err
	}
	_, idle := b.lostInOverload(root, prec)
	d := &descent{Buffer: b, floor: floor, prec: prec}
	d.top, d.served = masses[m].Widen(b.shiftError(Mass, root, m)), precise.Int(b.servers, prec).Widen(idle)
	spread := root.PowInt(floor + 1).Quo(table.Tail[b.servers])
	for j := int64(1); j <= b.servers-b.arrivals.Support().Least; j++ {
		spread = spread.Mul(root)
		weight := masses[m-j].Sub(precise.Dot(d.weights, masses[m-j+1:])).Quo(masses[m])
		d.weights = append(d.weights, weight.Widen(spread))
	}
	return d, nil
}

// waitingMasses returns π_x for x from start up to but not including end, which is at most M+1.
//
// Unrolled, the recurrence makes π_x/π_M a sum over the falling paths from M to x, of the products
// of their weights. No weight is negative, so the sum lies between those for the least and
// for the greatest constant weights, and balls that hold the weights enclose both.
func (d *descent) waitingMasses(ctx context.Context, start, end int64) ([]precise.Ball, error) {
	// Entry i sums the paths that first come below base + len(weights) at base + i.
	base := max(end-1, d.floor)
	landings, err := fifo.PowerModulo(ctx, d.weights, d.waiting()-base, d.prec)
	if err != nil {
		return nil, err
	}
	list := make([]precise.Ball, end-start)
	if start >= d.floor {
		list = append(list[:len(list)-1], landings...)
		for i := len(list) - 2; i >= 0 && ctx.Err() == nil; i-- {
			list[i] = list[i].Add(precise.Dot(d.weights, list[i+1:]))
		}
		return scaled(list[:end-start], d.top), ctx.Err()
	}
	// Below the floor the weights vary. There the paths from a landing are those of the buffer that ends at it.
	for i, landing := range landings {
		small, err := d.solver.Waiting(ctx, int(base)+i, d.prec)
		if err != nil {
			return nil, err
		}
		for x, mass := range scaled(small[start:end], landing.Quo(small[len(small)-1])) {
			list[x] = list[x].Add(mass)
		}
	}
	return scaled(list, d.top), nil
}

// contentsMasses is [descent.waitingMasses] for the contents, with an end of at most K+1.
func (d *descent) contentsMasses(ctx context.Context, start, end int64) ([]precise.Ball, error) {
	c := d.servers
	if start > c {
		return d.waitingMasses(ctx, start-c, end-c)
	}
	waiting, err := d.waitingMasses(ctx, 0, max(end-c, c+1))
	if err != nil {
		return nil, err
	}
	contents, err := d.solver.ContentsFrom(ctx, waiting, d.prec)
	if err != nil {
		return nil, err
	}
	return contents[start:end], nil
}

// mass returns the mass of a variable at a point from 0 to its greatest value.
func (d *descent) mass(ctx context.Context, of fifo.Variable, n int64) (precise.Ball, error) {
	switch of {
	case fifo.Waiting:
		list, err := d.waitingMasses(ctx, n, n+1)
		return precise.Sum(list), err
	case fifo.Present:
		list, err := d.contentsMasses(ctx, n, n+1)
		return precise.Sum(list), err
	}
	// The sums of [masses.waits] add up to the cells that are served.
	c := d.servers
	list, err := d.contentsMasses(ctx, c*n+1, min(c*(n+2), d.places+1))
	return precise.Dot(triangle(c), list).Quo(d.served), err
}

// planDescent returns a floor that gives a mass prec bits, and the time of that descent.
// The time is +Inf if the route does not apply.
func (b *Buffer) planDescent(ctx context.Context, ask Question, root precise.Ball, prec uint) (floor int64, steps float64, err error) {
	// The c further states are for a nearly periodic walk, whose masses may be ζ^c of their neighbours'.
	c, wide := float64(b.servers), prec+descentGuard
	states := math.Ceil(float64(wide)*math.Ln2/-root.Log().Float64()) + c
	if ask.Statistic != Mass || !(states > c && 4*(states+3*c) <= float64(b.waiting())) {
		return 0, math.Inf(1), nil
	}
	floor = int64(states)
	steps, err = b.WithPlaces(floor+2*b.servers).reductionSteps(ctx, true, wide)
	if b.cells(ask) < floor {
		steps *= c + 1
	}
	const squarings, overhead = 30, 50
	return floor, steps + cost.Products(2*squarings*c*(c+overhead), wide).Steps, err
}

// answerByDescent returns a mass of an overloaded queue, and reports whether it has the digits.
func (b *Buffer) answerByDescent(ctx context.Context, ask Question, floor int64, root precise.Ball, prec uint) (answer precise.Ball, ok bool, err error) {
	d, err := b.descents.Get(ctx, prec, func() (*descent, error) { return b.newDescent(ctx, floor, root, prec+descentGuard) })
	if err != nil {
		return answer, false, err
	}
	answer, err = d.mass(ctx, ask.Of, ask.At)
	return answer, answer.IsFinite() && negligible(answer.Rad(), answer, prec), err
}
