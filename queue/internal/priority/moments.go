package priority

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
)

// A jet is 1 + j[0]·t + j[1]·t², the start of a generating function at z = 1 + t.
type jet [2]*big.Rat

func sum(terms ...*big.Rat) *big.Rat {
	s := new(big.Rat)
	for _, term := range terms {
		s.Add(s, term)
	}
	return s
}

func product(factors ...*big.Rat) *big.Rat {
	p := big.NewRat(1, 1)
	for _, factor := range factors {
		p.Mul(p, factor)
	}
	return p
}

func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

// normalized returns the jet of (a + b·t + c·t²)/a.
func normalized(a, b, c *big.Rat) jet { return jet{quo(b, a), quo(c, a)} }

func (j jet) moments() oneserver.Moments {
	return oneserver.Moments{Mean: j[0], Variance: sum(j[1], j[1], product(j[0], complement(j[0])))}
}

// over returns the moments of a quotient of generating functions. Mean and variance
// come from log G(e^s), so they subtract, be the divisor one of probabilities or not.
func (j jet) over(divisors ...jet) oneserver.Moments {
	m := j.moments()
	for _, d := range divisors {
		n := d.moments()
		m = oneserver.Moments{Mean: sub(m.Mean, n.Mean), Variance: sub(m.Variance, n.Variance)}
	}
	return m
}

// Moments returns the mean and the variance of a variable.
func (m *Low) Moments(of Variable) oneserver.Moments {
	switch of {
	case System:
		a := m.joint.taylorAtOne
		return m.queueMoments().Plus(jet{a(0, 1), a(0, 2)}.moments())
	case Queue:
		return m.queueMoments()
	case Delay:
		return m.waitMoments().Plus(oneserver.Moments{Mean: big.NewRat(1, 1), Variance: new(big.Rat)})
	}
	return m.waitMoments()
}

// queueMoments expands (6) without its factor A₂: (Y − 1)/t over (z − Y)/t and (A₂ − 1)/t.
func (m *Low) queueMoments() oneserver.Moments {
	a, two := m.joint.taylorAtOne, big.NewRat(2, 1)
	// Y = 1 + y1·t + y2·t² + y3·t³ + ..., from the powers of t in Y = A(Y, z).
	idle := complement(a(1, 0))
	y1 := quo(a(0, 1), idle)
	y2 := quo(sum(a(0, 2), product(a(1, 1), y1), product(a(2, 0), y1, y1)), idle)
	y3 := quo(sum(a(0, 3), product(a(1, 2), y1), product(a(2, 1), y1, y1), product(a(3, 0), y1, y1, y1),
		product(a(1, 1), y2), product(two, a(2, 0), y1, y2)), idle)
	return normalized(y1, y2, y3).over(normalized(sub(y1, big.NewRat(1, 1)), y2, y3), normalized(a(0, 1), a(0, 2), a(0, 3)))
}

// waitMoments follows (8): the wait is a sum of busy periods V, one for each cell
// ahead. Those cells are the whole queue and F₂ of (11).
func (m *Low) waitMoments() oneserver.Moments {
	total, high := m.joint.Total().TaylorAtOne(4), m.joint.High().TaylorAtOne(4)
	ahead := oneserver.QueueMoments(m.joint.Total()).Plus(normalized(m.mean, sub(total[2], high[2]), sub(total[3], high[3])).moments())
	idle := complement(high[1])
	period := oneserver.Moments{Mean: new(big.Rat).Inv(idle), Variance: quo(law.Variance(m.joint.High()), product(idle, idle, idle))}
	return oneserver.Moments{
		Mean:     product(ahead.Mean, period.Mean),
		Variance: sum(product(ahead.Mean, period.Variance), product(ahead.Variance, period.Mean, period.Mean)),
	}
}

// Covariance returns the covariance of the two classes' contents, and the product
// of their variances. It follows from the variance of their sum.
func (m *Low) Covariance() (covariance, variances *big.Rat) {
	high, low := oneserver.SystemMoments(m.joint.High()).Variance, m.Moments(System).Variance
	twice := sub(oneserver.SystemMoments(m.joint.Total()).Variance, sum(high, low))
	return product(twice, big.NewRat(1, 2)), product(high, low)
}
