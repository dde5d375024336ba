package quantity

// What every model of a queue has in common. Each model has a file of its own,
// with a family that describes its flags and a system that answers for it.

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/queue"
)

// A system is a model of package queue, with its work cached in it.
type system interface {
	// Load returns the load of a server, or of the busiest link.
	Load() *big.Rat
	// law returns the law of v in a buffer of k places, which may be unlimited.
	law(v variable, k int64) (law, error)
	// lossRatio returns the share of the cells that a buffer of k places loses.
	lossRatio(k int64) (queue.Quantity, error)
	// pole answers with the dominant singularity of the infinite buffer.
	pole(p *planner) (*Answer, error)
}

// unlimited is the size of an infinite buffer.
const unlimited = -1

// A family describes the flags of one kind of system.
type family struct {
	name string // as in "is not supported for links"
	// selected reports whether the given flags ask for this family.
	selected func(given *param.Point) bool
	// read reads the family's parameters, other than the load and the buffer.
	read func(p *planner) error
	// open builds the system of a model without a buffer.
	open func(ctx context.Context, s *Session, m model) (system, error)
	// unsupported has the flags that make sense for such a queue but are not
	// implemented for it, each with the nearest thing that is.
	unsupported map[param.Param]string

	classes   bool // a variable belongs to a priority class
	realTimes bool // waits and delays are real numbers
}

// families lists the kinds of system. The first that is selected is meant.
var families = []*family{&continuousTime, &burstyArrivals, &sharedBuffer, &priorityClasses, &slottedQueue}

// A model says which queue is meant. It is a plain value, so that a search can
// copy it and change one parameter.
type model struct {
	*family
	param.Point
}

// unloaded reads the model's parameters other than the load and the buffer.
func (p *planner) unloaded() (model, error) {
	p.family = families[slices.IndexFunc(families, func(f *family) bool { return f.selected(&p.given) })]
	p.subject = p.Name + " of " + p.family.name
	for _, x := range param.All() {
		if remedy, ok := p.family.unsupported[x]; ok && p.has(x) {
			if err := p.fix(x, remedy); err != nil {
				return model{}, err
			}
		}
	}
	if p.has(param.Time) {
		p.get(param.Time) // it has chosen the family
	}
	err := p.family.read(p)
	return model{p.family, p.used}, err
}

// model reads the model's parameters other than the buffer.
func (p *planner) model() (model, error) {
	m, err := p.unloaded()
	if err != nil {
		return m, err
	}
	return p.loaded(m)
}

// buffered adds to m the buffer, if one is given.
func (p *planner) buffered(m model) (model, error) {
	if p.has(param.Buffer) && p.has(param.Waiting) {
		return m, param.Waiting.Errorf("sets the buffer, as --buffer does: give one of the two")
	}
	return m.with(param.Buffer, p.get(param.Buffer)).with(param.Waiting, p.get(param.Waiting)), nil
}

// needBuffer is buffered for a question that has no answer without a buffer.
func (p *planner) needBuffer(m model) (model, error) {
	m, err := p.buffered(m)
	if err == nil && m.places() == unlimited {
		_, err = p.need(param.Buffer, "50")
	}
	return m, err
}

func (m model) with(x param.Param, v *param.Value) model {
	m.Point[x] = v
	return m
}

// places returns the size of the buffer, counting the cells in service.
func (m model) places() int64 {
	if waiting := m.Point[param.Waiting]; waiting != nil {
		return waiting.Int() + int64(m.count(param.Servers))
	}
	if buffer := m.Point[param.Buffer]; buffer != nil {
		return buffer.Int()
	}
	return unlimited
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

// slotsPerServer returns s/c, the load that one cell a slot makes.
func (m model) slotsPerServer() *big.Rat {
	return big.NewRat(int64(m.count(param.Service)), int64(m.count(param.Servers)))
}

// An instance is a system with a size of buffer, and the laws that were asked of it.
type instance struct {
	system
	places int64
	laws   memo.Cache[variable, law]
	// unbounded is the instance without a buffer. Holding it lets other buffers find the same system.
	unbounded *instance
}

// open returns the instance of m, and keeps it alive with the answer.
func (p *planner) open(m model) (*instance, error) {
	in, err := p.instance(p.ctx, m)
	keep(p, in)
	return in, err
}

func (s *Session) instance(ctx context.Context, m model) (*instance, error) {
	return s.instances.get(m.Point, func() (*instance, error) {
		if m.places() == unlimited {
			opened, err := m.open(ctx, s, m)
			return &instance{system: opened, places: unlimited}, err
		}
		unbounded, err := s.instance(ctx, m.with(param.Buffer, nil).with(param.Waiting, nil))
		if err != nil {
			return nil, err
		}
		return &instance{system: unbounded.system, places: m.places(), unbounded: unbounded}, nil
	})
}

// lawOf returns the law of v, which all points of this instance share.
func (in *instance) lawOf(ctx context.Context, v variable) (law, error) {
	return in.laws.Get(ctx, v, func() (law, error) { return in.law(v, in.places) })
}
