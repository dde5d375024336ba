package quantity

// Queues in continuous time, whose unit of time is one mean service.

import (
	"context"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
)

var continuousTime = family{
	name: "a queue in continuous time",
	selected: func(given *param.Point) bool {
		return given[param.Time] != nil && given[param.Time].Name == "continuous"
	},
	read: func(p *planner) error {
		p.getAll(param.Time, param.Servers)
		// A loss ratio always shows its law of service. Other quantities show it if it is given.
		if p.has(param.ServiceLaw) || p.has(param.CLR) || p.Name == "clr" {
			p.get(param.ServiceLaw)
		}
		return p.fix(param.Arrivals, "give poisson, or keep this law with --time slotted")
	},
	open: openContinuous,
	unsupported: map[param.Param]string{
		param.Service:   "the unit of time is one mean service, so give --service 1 and measure times and rates in that unit",
		param.Links:     slottedOnly,
		param.LinkLoads: slottedOnly,
		param.HighShare: slottedOnly,
		param.Class:     slottedOnly,
	},
	realTimes: true,
}

const slottedOnly = "links and priority classes exist with --time slotted"

type continuous struct{ *queue.Continuous }

func openContinuous(_ context.Context, _ *Session, m model) (system, error) {
	service, err := serviceLaw(m.Point[param.ServiceLaw])
	if err != nil {
		return nil, err
	}
	c, err := queue.NewContinuous(m.load(), m.count(param.Servers))
	if err == nil {
		c, err = c.WithService(service)
	}
	return continuous{c}, err
}

func serviceLaw(v *param.Value) (queue.ServiceLaw, error) {
	switch {
	case v == nil || v.Name == "deterministic":
		return queue.DeterministicService(), nil
	case v.Name == "exponential":
		return queue.ExponentialService(), nil
	}
	return queue.ErlangService(clamp(v.Int()))
}

func (c continuous) law(v variable, k int64) (_ law, err error) {
	if k != unlimited {
		if c.Continuous, err = c.WithBuffer(k); err != nil {
			return law{}, err
		}
	}
	if v.isTime() {
		return realLaw(c.Time(v.of))
	}
	return wholeLaw(c.Distribution(v.of))
}

func (c continuous) lossRatio(k int64) (queue.Quantity, error) {
	finite, err := c.WithBuffer(k)
	if err != nil {
		return queue.Quantity{}, err
	}
	return finite.Loss()
}

func (c continuous) pole(*planner) (*Answer, error) { return simplePole(c.Pole()) }
