package model

import (
	"fmt"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/simulate"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/balance"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// FIFO is a first-come-first-served queue.
type FIFO struct {
	Law              Law
	Load, Rate       *big.Rat // Rate is the mean number of cells in a slot
	Servers, Service int
	Exact            *queue.FIFO
}

// NewFIFO describes a queue with the given servers and slots of service.
func NewFIFO(law Law, load *big.Rat, servers, service int) FIFO {
	rate := new(big.Rat).Mul(load, big.NewRat(int64(servers), int64(service)))
	return FIFO{law, load, rate, servers, service, claim.Must(queue.NewFIFO(law.Arrivals(rate), servers, service))}
}

// String lists the parameters, for the evidence.
func (m FIFO) String() string {
	s := fmt.Sprintf("%s, load %s", m.Law, claim.Label(m.Load))
	if m.Servers > 1 {
		s += fmt.Sprintf(", c = %d", m.Servers)
	}
	if m.Service > 1 {
		s += fmt.Sprintf(", s = %d", m.Service)
	}
	return s
}

// Of gives the exact distribution of a variable.
func (m FIFO) Of(v queue.Variable) *queue.Distribution { return claim.Must(m.Exact.Distribution(v)) }

// Finite gives the same queue with room for the given number of cells.
func (m FIFO) Finite(buffer int) *queue.Finite { return claim.Must(m.Exact.WithBuffer(int64(buffer))) }

// Loss gives the exact loss ratio of that queue.
func (m FIFO) Loss(buffer int) precise.Real { return claim.Must(m.Finite(buffer).LossRatio()).Real }

// Pole gives the real zero of z^c − A(z)^s above 1.
func (m FIFO) Pole() precise.Real { return claim.Must(m.Exact.Pole()).Real }

// A gives the arrivals' generating function.
func (m FIFO) A(e claim.Env, z precise.Ball) precise.Ball { return m.Law.PGF(e.Rat(m.Rate), z) }

// Slope gives A′(z).
func (m FIFO) Slope(e claim.Env, z precise.Ball) precise.Ball {
	return m.Law.Derivative(1, e.Rat(m.Rate), z)
}

// ComplexA is A at a complex point.
func (m FIFO) ComplexA(e claim.Env, z precise.Complex) precise.Complex {
	return m.Law.ComplexPGF(e.Rat(m.Rate), z)
}

// Product multiplies (z − z_j)/(1 − z_j) over the c − 1 zeros z_j of
// z^c − A(z)^s inside the unit circle.
func (m FIFO) Product(e claim.Env, z precise.Complex) precise.Complex {
	product := claim.Complex(e.Int(1))
	for _, root := range claim.Must(m.Exact.Roots(e.Ctx))[1:] { // the first is z = 1
		zero := precise.Rect(e.Of(root.Real), e.Of(root.Imag))
		product = product.Mul(z.Sub(zero).Quo(zero.Neg().AddInt(1)).PowInt(int64(root.Multiplicity)))
	}
	return product
}

// RealProduct is Product at a real point.
func (m FIFO) RealProduct(e claim.Env, z precise.Ball) precise.Ball {
	return claim.RealValue(m.Product(e, claim.Complex(z)))
}

// cutDigits sets the buffer that stands in for an infinite one: the masses
// have fallen by about this many digits at its end.
const cutDigits = 16

// Chain solves the balance equations of the queue with an infinite buffer.
func (m FIFO) Chain(c *claim.Check) *balance.Steady {
	return m.FiniteChain(m.Servers + int(math.Ceil(cutDigits/c.Log10(m.Pole()))))
}

// FiniteChain solves the balance equations with room for the given number of cells.
func (m FIFO) FiniteChain(buffer int) *balance.Steady {
	return claim.Must(balance.FIFO{Arrivals: m.Law.Table(m.Rate), Servers: m.Servers, Service: m.Service, Buffer: buffer}.Solve())
}

// Simulation gives the queue to the simulation.
func (m FIFO) Simulation() simulate.Queue {
	return simulate.Queue{Arrivals: m.Law.Process(m.Rate), Servers: m.Servers, Service: m.Service}
}
