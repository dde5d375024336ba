package quantity

// One slotted server with two priority classes.

import (
	"context"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
)

var priorityClasses = family{
	name:     "priority classes",
	selected: func(given *param.Point) bool { return given[param.HighShare] != nil || arrivalsAre(given, "joint") },
	read: func(p *planner) error {
		if p.get(param.Arrivals).Name == "joint" {
			p.subject = "priority classes with a joint law"
		} else {
			p.get(param.HighShare)
		}
		return nil
	},
	open: openClasses,
	unsupported: map[param.Param]string{
		param.Servers:    "the classes share one server, so ask about all cells together on several servers, or about classes with --servers 1",
		param.Service:    "a service takes one slot, so ask about all cells together with longer services, or about classes with --service 1",
		param.ServiceLaw: "a service takes one slot, so for random service times ask about all cells together with --time continuous",
		param.Buffer:     classOverflow,
		param.Waiting:    classOverflow,
		param.CLR:        classOverflow,
	},
	classes: true,
}

const classOverflow = "their buffers are infinite here, and the nearest question is the chance of exceeding K cells, tail --of system --at K"

type classes struct{ *queue.Priority }

func openClasses(ctx context.Context, s *Session, m model) (system, error) {
	if law := m.Point[param.Arrivals]; law.Name == "joint" {
		masses, err := s.readMasses(ctx, law)
		if err != nil {
			return nil, err
		}
		priority, err := queue.NewJointPriority(masses)
		if err == nil {
			s.loads.note(m, priority.Load())
		}
		return classes{priority}, inFile(err, law.Path)
	}
	a, err := s.arrivals(ctx, m)
	if err != nil {
		return nil, err
	}
	priority, err := queue.NewPriority(a, m.Point[param.HighShare].Rat())
	return classes{priority}, err
}

func (c classes) law(v variable, _ int64) (law, error) {
	return wholeLaw(c.Distribution(v.class, v.of))
}

func (classes) lossRatio(int64) (queue.Quantity, error) {
	return queue.Quantity{}, notSupported(param.Arrivals, "a loss ratio of priority classes", classOverflow)
}

var (
	lowClass = &param.Value{Text: string(queue.Low), Name: string(queue.Low)}
	contents = &param.Value{Text: string(queue.System), Name: string(queue.System)}
)

func (c classes) pole(p *planner) (*Answer, error) {
	of, class := queue.Variable(p.getOr(param.Of, contents).Name), queue.Class(p.getOr(param.Class, lowClass).Name)
	_, err := c.Distribution(class, of) // refuses a class without cells
	return only(func(ctx context.Context) (Result, error) {
		s, err := c.Singularities(ctx, class, of)
		return Result{Number: Number{Real: s.Dominant}, Fields: []Field{
			{Name: "kind", Text: string(s.Regime)},
			{Name: "pole", Number: Number{Real: s.Pole}},
			{Name: "branch-point", Number: Number{Real: s.BranchPoint}},
		}}, err
	}), err
}

func planCorrelation(p *planner) (*Answer, error) {
	m, err := p.model()
	if err != nil {
		return nil, err
	}
	if !m.classes {
		return nil, param.HighShare.Errorf("not given, and correlation is between the classes of a slotted queue: add it, or give --arrivals joint:PATH")
	}
	in, err := p.open(m)
	if err != nil {
		return nil, err
	}
	return answer(in.system.(classes).Correlation())
}
