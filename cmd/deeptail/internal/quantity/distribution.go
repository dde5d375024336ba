package quantity

// The quantities of one random variable.

import (
	"math"
	"math/big"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
)

func (p *planner) variable(m model) (v variable, err error) {
	of, err := p.need(param.Of, "queue")
	if err != nil {
		return v, err
	}
	if v.of = queue.Variable(of.Name); m.classes {
		class, err := p.need(param.Class, "low")
		if err != nil {
			return v, err
		}
		v.class = queue.Class(class.Name)
	} else if p.has(param.Class) {
		return v, param.Class.Errorf("the cells have no classes: add --high-share, or give --arrivals joint:PATH")
	}
	return v, nil
}

// at reads a value of the variable v.
func (p *planner) at(m model, v variable) (*big.Rat, error) {
	if m.realTimes && v.isTime() {
		t, err := p.need(param.At, "5/2")
		if err != nil {
			return nil, err
		}
		return t.Rat(), nil
	}
	n, err := p.needWhole(param.At, "10", math.MaxInt64)
	return big.NewRat(n, 1), err
}

// observed reads a model with its buffer and a variable of it, and returns the
// variable's law. It reads --at too, if the question needs a value.
func (p *planner) observed(needsValue bool) (l law, at *big.Rat, err error) {
	m, err := p.model()
	if err == nil {
		m, err = p.buffered(m)
	}
	if err != nil {
		return l, nil, err
	}
	v, err := p.variable(m)
	if err != nil {
		return l, nil, err
	}
	in, err := p.open(m)
	if err == nil && needsValue {
		at, err = p.at(m, v)
	}
	if err == nil {
		l, err = in.lawOf(p.ctx, v)
	}
	return l, at, err
}

func planPMF(p *planner) (*Answer, error) {
	l, at, err := p.observed(true)
	if err != nil {
		return nil, err
	}
	return answer(l.pmf(at))
}

func planTail(p *planner) (*Answer, error) {
	if p.has(param.Law) {
		return planSumTail(p)
	}
	l, at, err := p.observed(true)
	if err != nil {
		return nil, err
	}
	return answer(l.tail(at))
}

func planMean(p *planner) (*Answer, error) {
	if p.has(param.Law) {
		return p.ofSum((*queue.Sum).Mean)
	}
	l, _, err := p.observed(false)
	if err != nil {
		return nil, err
	}
	return answer(l.mean(), nil)
}

func planVariance(p *planner) (*Answer, error) {
	if p.has(param.Law) {
		return p.ofSum((*queue.Sum).Variance)
	}
	l, _, err := p.observed(false)
	if err != nil {
		return nil, err
	}
	return answer(l.variance(), nil)
}

func planLoss(p *planner) (*Answer, error) {
	m, err := p.model()
	if err != nil {
		return nil, err
	}
	in, err := p.open(m)
	if err == nil {
		m, err = p.needBuffer(m)
	}
	if err != nil {
		return nil, err
	}
	return answer(in.lossRatio(m.places()))
}
