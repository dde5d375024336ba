package quantity

// The least number of servers that meets a target.

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

func planServers(p *planner) (*Answer, error) {
	m, err := p.unloaded()
	if err != nil {
		return nil, err
	}
	p.used[param.Servers] = nil // it is the answer
	if remedy, fixed := m.unsupported[param.Servers]; fixed {
		return nil, notSupported(param.Arrivals, "servers of "+m.name, remedy)
	}
	if !m.listed() && !p.has(param.Rate) {
		_, err := p.need(param.Rate, "40")
		return nil, err
	}
	if m, err = p.loaded(m); err != nil {
		return nil, err
	}
	targets, err := p.constraints(m, "--buffer K --clr P, or --waiting W --clr P, or --of X --at N --prob P")
	if err != nil {
		return nil, err
	}
	c := targets[0]
	if len(targets) > 1 {
		return nil, notSupported(targets[1].flag, "a second target", "run servers for each target, and take the larger answer")
	}
	one, err := p.open(m)
	if err != nil {
		return nil, err
	}
	// The load of a single server is the mean number of servers that the traffic would keep busy.
	// Fewer than that cannot empty an infinite buffer.
	work, first := one.Load(), int64(1)
	if p.used[param.Buffer] == nil && p.used[param.Waiting] == nil {
		first = wholePart(work) + 1
	}
	var known memo.Cache[int64, queue.Quantity] // for the values at the answer to reuse the search's work
	f := curve(func(servers int64) (queue.Quantity, error) {
		if servers < first {
			return queue.Quantity{}, nil
		}
		return known.Get(p.ctx, servers, func() (queue.Quantity, error) {
			return c.at(p.ctx, m.with(param.Servers, param.Integer(servers)))
		})
	})
	column := "tail"
	if c.flag == param.CLR {
		column = "loss"
	}
	a, err := f.inverse(max(wholePart(work)+1, 2), c.flag, column, func(ctx context.Context, method queue.Method) (int64, error) {
		from, err := c.fewestServers(ctx, work, method)
		if err != nil {
			return 0, err
		}
		least, err := queue.LeastNear(ctx, f.by(method), max(from, first), c.guessServers(ctx, work, p.used[param.Waiting]), c.target)
		return least.N, err
	})
	if err != nil {
		return nil, blame(err, param.Servers, p.trafficFlag())
	}
	a.Methods = slices.DeleteFunc(a.Methods, func(m queue.Method) bool { return m == queue.Heavy })
	return a, nil
}

// fewestServers returns a number of servers below which the constraint cannot be met.
// For a tail it is 1. As for a loss ratio, c servers carry at most c of the offered work,
// so they lose at least the share 1 − c/work, and a target P needs c ≥ work·(1 − P).
func (c constraint) fewestServers(ctx context.Context, work *big.Rat, method queue.Method) (int64, error) {
	switch {
	case c.flag != param.CLR:
		return 1, nil
	case method != queue.Exact && method != "independent":
		return wholePart(work) + 1, nil // these are made from the infinite buffer
	}
	const prec = 128
	target, err := c.target(ctx, prec)
	if err != nil {
		return 0, err
	}
	carried := precise.Rat(work, prec).Mul(precise.Int(1, prec).Sub(target))
	from := int64(min(carried.Float64(), maxWork))
	for from > 1 && !precise.Int(from-1, prec).Less(carried) {
		from--
	}
	return from, nil
}

// guessServers estimates the answer by the square-root staffing rule, as work + β·√work. In the
// normal approximation the target is about φ(β)/√work for a loss ratio, and φ(β)/β for a
// tail, with β taken as 4 in the divisor. Each waiting place adds the factor exp(−β/√work).
func (c constraint) guessServers(ctx context.Context, work *big.Rat, waiting *param.Value) int64 {
	target, err := c.target(ctx, 64)
	if err != nil {
		return 0 // the search reports it
	}
	mean := float64(wholePart(work) + 1)
	root, divisor, places := math.Sqrt(mean), 4.0, 0.0
	if c.flag == param.CLR {
		divisor = root
	}
	if waiting != nil {
		places = float64(waiting.Int()) / root
	}
	exponent := max(0, -target.Log2()*math.Ln2-math.Log(divisor*math.Sqrt(2*math.Pi)))
	beta := math.Sqrt(places*places+2*exponent) - places
	// Far out the normal approximation overshoots, and many servers are costly.
	return int64(mean + root*min(beta, root))
}

// maxWork is more servers than any model allows, and is a whole float64.
const maxWork = 1 << 50

// wholePart returns ⌊r⌋, or maxWork if that is less.
func wholePart(r *big.Rat) int64 {
	if r.Cmp(big.NewRat(maxWork, 1)) >= 0 {
		return maxWork
	}
	return new(big.Int).Quo(r.Num(), r.Denom()).Int64()
}
