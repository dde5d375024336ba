package quantity

// The least number of servers that meets a target.

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/memo"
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
	if err := p.refuseShortDelay(m); err != nil {
		return nil, err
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
		return c.leastServers(ctx, f.by(method), max(from, first), c.guessServers(ctx, work, p.used), p.used[param.Buffer])
	})
	if err != nil {
		culprit := p.trafficFlag()
		if law := p.used[param.ServiceLaw]; law != nil && law.Name != "exponential" && strings.Contains(err.Error(), "not supported") {
			culprit = param.ServiceLaw
		}
		return nil, blame(err, param.Servers, culprit)
	}
	a.Methods = slices.DeleteFunc(a.Methods, func(m queue.Method) bool { return m == queue.Heavy })
	return a, nil
}

// refuseShortDelay spares the search for a delay that is shorter than a service of
// fixed length. Every cell exceeds it, however many servers there are.
func (p *planner) refuseShortDelay(m model) error {
	of, service := p.used[param.Of], m.count(param.Service)
	if law := p.used[param.ServiceLaw]; of == nil || of.Name != string(queue.Delay) || law != nil && law.Name != "deterministic" {
		return nil
	}
	if p.used[param.At].Rat().Cmp(big.NewRat(int64(service), 1)) < 0 {
		return param.At.Errorf("every delay is longer, since it includes the service: give %d or more, or use --of wait", service)
	}
	return nil
}
