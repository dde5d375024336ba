package queue

import (
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
)

// compared returns a quantity of q, with that of independent slots as an approximation.
func (q *Bursty) compared(quantity func(slottedModel) (Quantity, error)) (Quantity, error) {
	x, err := quantity(q.model)
	if err != nil {
		return Quantity{}, err
	}
	return q.withIndependent(x, quantity), nil
}

// withIndependent adds the approximation Independent to x. It does none of its work yet.
func (q *Bursty) withIndependent(x Quantity, quantity func(slottedModel) (Quantity, error)) Quantity {
	return x.withTerms(Independent, func(int) (precise.Real, error) {
		m, err := q.independent()
		if err != nil {
			return nil, err
		}
		y, err := quantity(m)
		return y.Real, err
	})
}

// distribution returns the law of a variable, with that of independent slots as an approximation.
func (q *Bursty) distribution(of Variable, buffer int64) (*Distribution, error) {
	if _, ok := slottedVariable(of); !ok {
		return nil, invalid("of", "%q is not a variable: give system, queue, delay or wait", string(of))
	}
	d, err := q.model.distribution(of, buffer)
	if err != nil {
		return nil, err
	}
	other := sync.OnceValues(func() (*Distribution, error) {
		m, err := q.independent()
		if err != nil {
			return nil, err
		}
		return m.distribution(of, buffer)
	})
	compared := func(pick func(*Distribution) (Quantity, error)) (Quantity, error) {
		x, err := pick(d)
		if err != nil || buffer == levels.Unbounded && q.load.Cmp(big.NewRat(1, 1)) == 0 {
			return x, err // at load 1, independent slots have no steady state
		}
		return q.withIndependent(x, func(slottedModel) (Quantity, error) {
			d, err := other()
			if err != nil {
				return Quantity{}, err
			}
			return pick(d)
		}), nil
	}
	point := func(at func(*Distribution, int64) (Quantity, error)) func(int64) (Quantity, error) {
		return func(n int64) (Quantity, error) {
			if n > maxBurstyPoint {
				return Quantity{}, invalid("at", "%d is past the limit of %d: give a smaller value", n, int64(maxBurstyPoint))
			}
			return compared(func(d *Distribution) (Quantity, error) { return at(d, n) })
		}
	}
	// A moment is never refused before it is evaluated.
	mean, _ := compared(func(d *Distribution) (Quantity, error) { return d.mean, nil })
	variance, _ := compared(func(d *Distribution) (Quantity, error) { return d.variance, nil })
	return &Distribution{pmf: point((*Distribution).PMF), tail: point((*Distribution).Tail), mean: mean, variance: variance}, nil
}

// fifoModel is the queue with independent slots.
type fifoModel struct{ *FIFO }

func (m fifoModel) pole() (Quantity, error) { return m.Pole() }

func (m fifoModel) lossRatio(buffer int64) (Quantity, error) {
	f, err := m.WithBuffer(buffer)
	if err != nil {
		return Quantity{}, err
	}
	return f.LossRatio()
}

func (m fifoModel) distribution(of Variable, buffer int64) (*Distribution, error) {
	if buffer == levels.Unbounded {
		return m.Distribution(of)
	}
	f, err := m.WithBuffer(buffer)
	if err != nil {
		return nil, err
	}
	return f.Distribution(of)
}
