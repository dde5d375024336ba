package quantity

// The quantities of one random variable.

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
)

// A variable is a random variable of some model.
type variable struct {
	of    queue.Variable
	class queue.Class // only among priority classes
}

// isTime reports whether v, in m, takes values that are not whole.
func (v variable) isTime(m model) bool {
	return m.kind == continuous && (v.of == queue.Wait || v.of == queue.Delay)
}

func (p *planner) variable(m model) (v variable, err error) {
	of, err := p.need(param.Of, "queue")
	if err != nil {
		return v, err
	}
	if v.of = queue.Variable(of.Name); m.kind == priorityClasses {
		class, err := p.need(param.Class, "low")
		if err != nil {
			return v, err
		}
		v.class = queue.Class(class.Name)
	} else if p.has(param.Class) && m.kind == slotted {
		return v, param.Class.Errorf("the cells have no classes: add --high-share, or give --arrivals joint:PATH")
	}
	return v, nil
}

// observed reads a model with its buffer, and a variable of it.
func (p *planner) observed() (m model, v variable, in *instance, err error) {
	if m, err = p.model(); err == nil {
		m, err = p.buffered(m)
	}
	if err == nil {
		v, err = p.variable(m)
	}
	if err == nil {
		in, err = p.open(m)
	}
	return m, v, in, err
}

// distribution returns the law of a variable that takes whole values.
func (in *instance) distribution(ctx context.Context, v variable) (*queue.Distribution, error) {
	return in.distributions.Get(ctx, v, func() (*queue.Distribution, error) {
		switch {
		case in.finite != nil:
			return in.finite.Distribution(v.of)
		case in.continuous != nil:
			return in.continuous.Distribution(v.of)
		case in.links != nil:
			return in.links.Distribution(v.of)
		case in.priority != nil:
			return in.priority.Distribution(v.class, v.of)
		}
		return in.fifo.Distribution(v.of)
	})
}

// time returns the law of a wait or a delay in continuous time.
func (in *instance) time(ctx context.Context, v variable) (*queue.TimeDistribution, error) {
	return in.times.Get(ctx, v.of, func() (*queue.TimeDistribution, error) { return in.continuous.Time(v.of) })
}

// A law is what whole variables and continuous times have in common.
type law struct {
	pmf, tail      func(at *big.Rat) (queue.Quantity, error)
	mean, variance func() queue.Quantity
}

// law returns the law of v. If v is whole, the law's functions take whole numbers only.
func (in *instance) law(ctx context.Context, m model, v variable) (law, error) {
	if v.isTime(m) {
		d, err := in.time(ctx, v)
		return law{d.PMF, d.Tail, d.Mean, d.Variance}, err
	}
	d, err := in.distribution(ctx, v)
	return law{
		pmf:  func(at *big.Rat) (queue.Quantity, error) { return d.PMF(at.Num().Int64()) },
		tail: func(at *big.Rat) (queue.Quantity, error) { return d.Tail(at.Num().Int64()) },
		mean: d.Mean, variance: d.Variance,
	}, err
}

// at reads a value of the variable v.
func (p *planner) at(m model, v variable) (*big.Rat, error) {
	if v.isTime(m) {
		t, err := p.need(param.At, "5/2")
		if err != nil {
			return nil, err
		}
		return t.Rat(), nil
	}
	n, err := p.needWhole(param.At, "10", math.MaxInt64)
	return big.NewRat(n, 1), err
}

// ofLaw answers with what pick takes from the law of the variable, at --at if it needs a value.
func (p *planner) ofLaw(needsValue bool, pick func(l law, at *big.Rat) (queue.Quantity, error)) (*Answer, error) {
	m, v, in, err := p.observed()
	if err != nil {
		return nil, err
	}
	var at *big.Rat
	if needsValue {
		if at, err = p.at(m, v); err != nil {
			return nil, err
		}
	}
	l, err := in.law(p.ctx, m, v)
	if err != nil {
		return nil, err
	}
	return answer(pick(l, at))
}

func planPMF(p *planner) (*Answer, error) {
	return p.ofLaw(true, func(l law, at *big.Rat) (queue.Quantity, error) { return l.pmf(at) })
}

func planTail(p *planner) (*Answer, error) {
	if p.has(param.Law) {
		return planSumTail(p)
	}
	return p.ofLaw(true, func(l law, at *big.Rat) (queue.Quantity, error) { return l.tail(at) })
}

func planMean(p *planner) (*Answer, error) {
	if p.has(param.Law) {
		return p.ofSum((*queue.Sum).Mean)
	}
	return p.ofLaw(false, func(l law, _ *big.Rat) (queue.Quantity, error) { return l.mean(), nil })
}

func planVariance(p *planner) (*Answer, error) {
	if p.has(param.Law) {
		return p.ofSum((*queue.Sum).Variance)
	}
	return p.ofLaw(false, func(l law, _ *big.Rat) (queue.Quantity, error) { return l.variance(), nil })
}

func planCorrelation(p *planner) (*Answer, error) {
	m, err := p.model()
	if err != nil {
		return nil, err
	}
	if m.kind != priorityClasses {
		return nil, param.HighShare.Errorf("not given, and correlation is between the classes of a slotted queue: add it, or give --arrivals joint:PATH")
	}
	in, err := p.open(m)
	if err != nil {
		return nil, err
	}
	return answer(in.priority.Correlation())
}
