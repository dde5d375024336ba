package quantity

import (
	"context"
	"errors"
	"math/big"
	"slices"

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

func planMaxLoad(p *planner) (*Answer, error) {
	m, err := p.unloaded()
	if err != nil {
		return nil, err
	}
	if m.listed() {
		return nil, param.Arrivals.Errorf("a listed law has its own load, which cannot be varied: give poisson, geometric, binomial:N or negbinomial:R")
	}
	constraints, err := p.constraints(m)
	if err != nil {
		return nil, err
	}
	// One model shows what has no meaning, and which shortcuts there are.
	typical := new(big.Rat).Quo(m.loadLimit(false), big.NewRat(2, 1))
	var methods []queue.Method
	for i, c := range constraints {
		sample, err := c.at(p.ctx, m.with(param.Load, loadValue(typical)))
		if err != nil {
			return nil, err
		}
		if own := shortcuts(sample); i == 0 {
			methods = own
		} else {
			methods = slices.DeleteFunc(methods, func(m queue.Method) bool { return !slices.Contains(own, m) })
		}
	}
	buffer := p.used[param.Buffer]
	return restricted(methods, func(method queue.Method) Solver {
		return func(ctx context.Context) (Result, error) {
			loads := make([]precise.Real, len(constraints))
			for i, c := range constraints {
				loads[i] = c.maxLoad(ctx, m, buffer, method)
			}
			return Result{Number: Number{Real: least(loads)}}, nil
		}
	}), nil
}

// constraints reads the targets, of which there must be at least one.
func (p *planner) constraints(m model) (all []constraint, err error) {
	var idle error
	for _, read := range []struct {
		flag param.Param
		how  func(model, param.Param) (constraint, error)
	}{
		{param.CLR, p.lossConstraint}, {param.Prob, p.tailConstraint},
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
		return nil, errors.New("maxload: the target is missing: give --buffer K --clr P, or --of X --at N --prob P, or --high-delay T,P --low-delay T,P")
	}
	p.subject = "this target of maxload"
	return all, nil
}

// lacksClassOf reports whether flag is the delay target of a class without cells, which any load meets.
func (m model) lacksClassOf(flag param.Param) bool {
	share := m.Point[param.HighShare]
	return flag == param.HighDelay && share.Rat().Sign() == 0 || flag == param.LowDelay && share.Rat().Cmp(big.NewRat(1, 1)) == 0
}

func (p *planner) lossConstraint(m model, _ param.Param) (constraint, error) {
	loss, err := p.lossRatio(m)
	if err != nil {
		return constraint{}, err
	}
	k, err := p.need(param.Buffer, "50")
	s := p.Session
	return constraint{at: func(ctx context.Context, m model) (queue.Quantity, error) {
		in, err := s.instance(ctx, m)
		if err != nil {
			return queue.Quantity{}, err
		}
		return loss(in, k.Int())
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
	return p.tailAt(m.Point[param.Buffer], v, at), err
}

func (p *planner) delayConstraint(m model, flag param.Param) (constraint, error) {
	if m.kind != priorityClasses {
		return constraint{}, flag.Errorf("the cells have no classes: add --high-share, or set the target with --of delay --at T --prob P")
	}
	v := variable{queue.Delay, queue.Low}
	if flag == param.HighDelay {
		v.class = queue.High
	}
	return p.tailAt(nil, v, p.get(flag).Rat()), nil
}

func (s *Session) tailAt(buffer *param.Value, v variable, at *big.Rat) constraint {
	return constraint{at: func(ctx context.Context, m model) (queue.Quantity, error) {
		in, err := s.instance(ctx, m.with(param.Buffer, buffer))
		if err != nil {
			return queue.Quantity{}, err
		}
		l, err := in.law(ctx, m, v)
		if err != nil {
			return queue.Quantity{}, err
		}
		return l.tail(at)
	}}
}
