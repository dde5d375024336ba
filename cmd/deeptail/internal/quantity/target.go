package quantity

// The targets that maxload and servers meet.

import (
	"context"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// A constraint is a target for a quantity that grows with the load.
type constraint struct {
	flag   param.Param
	target precise.Real
	// at returns the quantity in the model m, which has a load and no buffer.
	at func(ctx context.Context, m model) (queue.Quantity, error)
}

// constraints reads the targets, of which there must be at least one. The forms are those to suggest.
func (p *planner) constraints(m model, forms string) (all []constraint, err error) {
	tailFlag, err := p.tailFlag()
	if err != nil {
		return nil, err
	}
	var idle error
	for _, read := range []struct {
		flag param.Param
		how  func(model, param.Param) (constraint, error)
	}{
		{param.CLR, p.lossConstraint}, {tailFlag, p.tailConstraint},
		{param.HighDelay, p.delayConstraint}, {param.LowDelay, p.delayConstraint},
	} {
		if p.has(read.flag) {
			c, err := read.how(m, read.flag)
			if err != nil {
				return nil, err
			}
			c.flag, c.target = read.flag, p.get(read.flag).Target
			if m.lacksClassOf(c.flag) {
				idle = c.flag.Errorf("no cells of this class arrive: set a target for the other class, or change --high-share")
				continue
			}
			all = append(all, c)
		}
	}
	if all == nil && idle != nil {
		return nil, idle
	}
	if all == nil {
		return nil, fmt.Errorf("%s: the target is missing: give %s", p.Name, forms)
	}
	p.subject = "this target of " + p.Name
	return all, nil
}

// lacksClassOf reports whether flag is the delay target of a class without cells, which any load meets.
func (m model) lacksClassOf(flag param.Param) bool {
	share := m.Point[param.HighShare]
	return flag == param.HighDelay && share.Rat().Sign() == 0 || flag == param.LowDelay && share.Rat().Cmp(big.NewRat(1, 1)) == 0
}

// withBufferOf returns m with the --buffer or the --waiting of another model.
func (m model) withBufferOf(other model) model {
	return m.with(param.Buffer, other.Point[param.Buffer]).with(param.Waiting, other.Point[param.Waiting])
}

func (p *planner) lossConstraint(m model, _ param.Param) (constraint, error) {
	buffered, err := p.needBuffer(m)
	s := p.Session
	return constraint{at: func(ctx context.Context, m model) (queue.Quantity, error) {
		in, err := s.instance(ctx, m)
		if err != nil {
			return queue.Quantity{}, err
		}
		return in.lossRatio(m.withBufferOf(buffered).places())
	}}, err
}

func (p *planner) tailConstraint(m model, _ param.Param) (constraint, error) {
	m, err := p.buffered(m)
	if err != nil {
		return constraint{}, err
	}
	v, err := p.variable(m)
	if err != nil {
		return constraint{}, err
	}
	at, err := p.at(m, v)
	return p.tailAt(m, v, at), err
}

func (p *planner) delayConstraint(m model, flag param.Param) (constraint, error) {
	if !m.classes {
		return constraint{}, flag.Errorf("the cells have no classes: add --high-share, or set the target with --of delay --at T --prob P")
	}
	v := variable{queue.Delay, queue.Low}
	if flag == param.HighDelay {
		v.class = queue.High
	}
	return p.tailAt(m, v, p.get(flag).Rat()), nil
}

// tailAt returns the constraint on P[v > at], in a buffer like that of the given model.
func (s *Session) tailAt(buffered model, v variable, at *big.Rat) constraint {
	return constraint{at: func(ctx context.Context, m model) (queue.Quantity, error) {
		in, err := s.instance(ctx, m.withBufferOf(buffered))
		if err != nil {
			return queue.Quantity{}, err
		}
		l, err := in.lawOf(ctx, v)
		if err != nil {
			return queue.Quantity{}, err
		}
		return l.tail(at)
	}}
}
