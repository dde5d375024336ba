package quantity

// Queues in continuous time, whose unit of time is one mean service.

import (
	"context"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

var continuousTime = family{
	name: "a queue in continuous time",
	selected: func(given *param.Point) bool {
		return given[param.Time] != nil && given[param.Time].Name == inContinuousTime.Name || arrivalsAre(given, "map")
	},
	read: func(p *planner) error {
		p.get(param.Servers)
		// A loss ratio always shows its law of service. Other quantities show it if it is given.
		if p.has(param.ServiceLaw) || p.has(param.CLR) || p.Name == "clr" {
			p.get(param.ServiceLaw)
		}
		if p.getOr(param.Time, inContinuousTime).Name != inContinuousTime.Name {
			return param.Arrivals.Errorf("map: holds rates in continuous time: give --time continuous, or for probabilities in a slot give dbmap:PATH")
		}
		if arrivalsAre(&p.given, "map") {
			p.get(param.Arrivals)
			return nil
		}
		return p.fix(param.Arrivals, "give poisson, or map:PATH for bursty arrivals, or keep this law with --time slotted")
	},
	open: openContinuous,
	unsupported: map[param.Param]string{
		param.Service:   "the unit of time is one mean service, so in place of this flag multiply --rate by the service time and divide --at by it",
		param.Links:     slottedOnly,
		param.LinkLoads: slottedOnly,
		param.HighShare: slottedOnly,
		param.Class:     slottedOnly,
	},
	realTimes: true,
}

var inContinuousTime = &param.Value{Text: "continuous", Name: "continuous"}

const slottedOnly = "links and priority classes exist with --time slotted"

type continuous struct{ *queue.Continuous }

func openContinuous(ctx context.Context, s *Session, m model) (system, error) {
	service, err := serviceLaw(m.Point[param.ServiceLaw])
	if err != nil {
		return nil, err
	}
	c, err := s.newContinuous(ctx, m)
	if err == nil {
		c, err = c.WithService(service)
	}
	return continuous{c}, err
}

// newContinuous returns the queue with m's arrivals and servers. A file is read once.
func (s *Session) newContinuous(ctx context.Context, m model) (*queue.Continuous, error) {
	if !m.listed() {
		return queue.NewContinuous(m.load(), m.count(param.Servers))
	}
	path := m.Point[param.Arrivals].Path
	process, err := s.processes.Get(ctx, path, func() (process *queue.MAP, err error) {
		err = s.Read(path, func(sheet *tables.Sheet) error {
			d, err := sheet.Blocks()
			switch {
			case err != nil:
			case len(d) > 2:
				err = notSupported(param.Arrivals, "a process with batches, whose blocks go beyond D1,", "give the two blocks D0 and D1")
			case len(d) < 2:
				err = param.Arrivals.Errorf("there is only one block: give D0, the rates without an arrival, and then D1, those with one")
			default:
				process, err = queue.NewMAP(d[0], d[1])
			}
			return inFile(err, path)
		})
		return process, err
	})
	if err != nil {
		return nil, err
	}
	s.loads.note(m, process.Rate())
	return queue.NewContinuousMAP(process, m.count(param.Servers))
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
