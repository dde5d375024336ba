package quantity

// From the flags of a model to a model of package queue.

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
)

type kind int

const (
	slotted kind = iota
	continuous
	sharedBuffer
	priorityClasses
)

// A model says which queue is meant. It is a plain value: the searches of
// buffer and maxload copy it and change one parameter.
type model struct {
	kind kind
	param.Point
}

func (p *planner) inContinuousTime() bool {
	return p.has(param.Time) && p.given[param.Time].Name == "continuous"
}

// unloaded reads the model's parameters other than the load and the buffer.
func (p *planner) unloaded() (m model, err error) {
	read := []param.Param{param.Arrivals, param.Servers, param.Service}
	fixed := []param.Param{param.Time}
	switch {
	case p.inContinuousTime():
		m.kind, p.subject = continuous, p.Name+" in continuous time"
		read, fixed = []param.Param{param.Time, param.Servers}, []param.Param{param.Arrivals, param.Service}
	case p.has(param.LinkLoads):
		m.kind, p.subject = sharedBuffer, "links with --link-loads"
		read, fixed = []param.Param{param.Arrivals, param.LinkLoads}, append(fixed, param.Servers, param.Service)
	case p.has(param.Links):
		m.kind, p.subject = sharedBuffer, "links that share a buffer"
		read, fixed = []param.Param{param.Arrivals, param.Links}, append(fixed, param.Servers, param.Service)
	case p.has(param.Arrivals) && p.given[param.Arrivals].Name == "joint":
		m.kind, p.subject = priorityClasses, "priority classes with a joint law"
		read, fixed = []param.Param{param.Arrivals}, append(fixed, param.Servers, param.Service)
	case p.has(param.HighShare):
		m.kind, p.subject = priorityClasses, "priority classes"
		read, fixed = []param.Param{param.Arrivals, param.HighShare}, append(fixed, param.Servers, param.Service)
	default:
		p.subject = p.Name + " of a slotted queue without links or classes"
	}
	for _, x := range read {
		m.Point[x] = p.get(x)
	}
	return m, p.fix(fixed...)
}

// model reads the model's parameters other than the buffer.
func (p *planner) model() (model, error) {
	m, err := p.unloaded()
	switch {
	case err != nil:
	case m.listed() && p.has(param.Load):
		err = param.Load.Errorf("a listed law has its own load: leave it out")
	case m.listed() && m.Point[param.LinkLoads] != nil:
		err = param.LinkLoads.Errorf("a listed law has its own load: give --links instead")
	case !m.listed() && m.Point[param.LinkLoads] == nil:
		m.Point[param.Load], err = p.need(param.Load, "0.8")
	}
	return m, err
}

// buffered adds to m the buffer, if one is given and the model can have one.
func (p *planner) buffered(m model) (model, error) {
	switch {
	case !p.has(param.Buffer):
	case m.kind == continuous:
		return m, param.Buffer.Errorf("in continuous time a finite buffer has only its loss ratio: leave it out, or use clr")
	case m.kind == sharedBuffer:
		return m, param.Buffer.Errorf("links share an infinite buffer: leave it out, and read its overflow from tail --of queue")
	case m.kind == priorityClasses:
		return m, param.Buffer.Errorf("priority classes have infinite buffers: leave it out, and read their overflow from tail --of system")
	}
	return m.with(param.Buffer, p.get(param.Buffer)), nil
}

func (m model) with(x param.Param, v *param.Value) model {
	m.Point[x] = v
	return m
}

// count returns a whole parameter, or 1 where the model has none. A number too
// large for an int is still past every limit.
func (m model) count(x param.Param) int {
	if m.Point[x] == nil {
		return 1
	}
	return clamp(m.Point[x].Int())
}

func clamp(n int64) int { return int(min(n, math.MaxInt)) }

// listed reports whether the arrivals are given by their masses.
func (m model) listed() bool {
	law := m.Point[param.Arrivals]
	return law != nil && (law.Name == "pmf" || law.Path != "")
}

// slotsPerServer returns s/c, the load that one cell a slot makes.
func (m model) slotsPerServer() *big.Rat {
	return big.NewRat(int64(m.count(param.Service)), int64(m.count(param.Servers)))
}

// open returns the instance of m, and keeps it alive with the answer.
func (p *planner) open(m model) (_ *instance, err error) {
	p.shared, err = p.instance(p.ctx, m)
	return p.shared, err
}

func (s *Session) instance(ctx context.Context, m model) (*instance, error) {
	return s.shelf.get(m.Point, func() (in *instance, err error) {
		in = &instance{}
		switch buffer := m.Point[param.Buffer]; {
		case buffer != nil:
			if in.unbounded, err = s.instance(ctx, m.with(param.Buffer, nil)); err == nil {
				in.finite, err = in.unbounded.fifo.WithBuffer(buffer.Int())
			}
		case m.kind == continuous:
			in.continuous, err = queue.NewContinuous(m.Point[param.Load].Rat(), m.count(param.Servers))
		case m.kind == sharedBuffer:
			in.links, err = s.newLinks(ctx, m)
		case m.kind == priorityClasses:
			in.priority, err = s.newPriority(ctx, m)
		default:
			in.fifo, err = s.newFIFO(ctx, m)
		}
		return in, err
	})
}

func (s *Session) newFIFO(ctx context.Context, m model) (*queue.FIFO, error) {
	a, err := s.arrivals(ctx, m)
	if err != nil {
		return nil, err
	}
	return queue.NewFIFO(a, m.count(param.Servers), m.count(param.Service))
}

// maxLinks is the limit of package queue, checked here before the list of links is made.
const maxLinks = 256

func (s *Session) newLinks(ctx context.Context, m model) (*queue.Shared, error) {
	if m.Point[param.LinkLoads] == nil {
		n := m.count(param.Links)
		if n > maxLinks {
			return nil, param.Links.Errorf("%d is out of range: give 1 to the limit of %d", n, maxLinks)
		}
		a, err := s.arrivals(ctx, m)
		if err != nil {
			return nil, err
		}
		return queue.NewShared(slices.Repeat([]queue.Arrivals{a}, n))
	}
	var links []queue.Arrivals
	for _, load := range m.Point[param.LinkLoads].Numbers {
		a, err := s.arrivals(ctx, m.with(param.Load, loadValue(load)))
		if err != nil {
			return nil, blame(err, param.Load, param.LinkLoads)
		}
		links = append(links, a)
	}
	shared, err := queue.NewShared(links)
	return shared, blame(blame(err, param.Load, param.LinkLoads), param.Links, param.LinkLoads)
}

func (s *Session) newPriority(ctx context.Context, m model) (*queue.Priority, error) {
	if law := m.Point[param.Arrivals]; law.Name == "joint" {
		masses, err := s.readMasses(ctx, law)
		if err != nil {
			return nil, err
		}
		priority, err := queue.NewJointPriority(masses)
		return priority, inFile(err, law.Path)
	}
	a, err := s.arrivals(ctx, m)
	if err != nil {
		return nil, err
	}
	return queue.NewPriority(a, m.Point[param.HighShare].Rat())
}

func loadValue(load *big.Rat) *param.Value { return &param.Value{Numbers: []*big.Rat{load}} }
