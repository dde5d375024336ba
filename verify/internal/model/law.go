// Package model describes the slotted queues of the papers once, and hands each
// to three routes: package queue, the balance equations and the simulation.
//
// Its functions run inside a check or a figure, and end it on an error.
package model

import (
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/simulate"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/balance"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// A Law is a family of laws for the cells of one slot, with the generating
// function (1 + λ(z−1)/n)ⁿ at mean λ. A positive value is the binomial's n.
type Law int

// The other members of the family.
const (
	Geometric Law = -1
	Poisson   Law = 0 // the limit of large n
)

// String names the law as the command line does.
func (l Law) String() string {
	switch l {
	case Geometric:
		return "geometric"
	case Poisson:
		return "poisson"
	}
	return fmt.Sprintf("binomial:%d", int(l))
}

// PGF gives the generating function at z for the given mean.
func (l Law) PGF(mean, z precise.Ball) precise.Ball { return l.Derivative(0, mean, z) }

// Derivative gives the generating function's derivative of the given order.
func (l Law) Derivative(order int64, mean, z precise.Ball) precise.Ball {
	x, n := z.AddInt(-1).Mul(mean), int64(l)
	if l == Poisson {
		return x.Exp().Mul(mean.PowInt(order))
	}
	value := x.QuoInt(n).AddInt(1).PowInt(n - order)
	for k := range order {
		value = value.Mul(mean).MulInt(n - k).QuoInt(n)
	}
	return value
}

// ComplexPGF is PGF at a complex point.
func (l Law) ComplexPGF(mean precise.Ball, z precise.Complex) precise.Complex {
	if l == Poisson {
		return z.AddInt(-1).Scale(mean).Exp()
	}
	return z.AddInt(-1).Scale(mean.QuoInt(int64(l))).AddInt(1).PowInt(int64(l))
}

// Masses gives the exact masses of a binomial law.
func (l Law) Masses(mean *big.Rat) []*big.Rat {
	if l < 1 {
		claim.Abortf("the masses of the %s law cannot be listed", l)
	}
	busy := new(big.Rat).Quo(mean, big.NewRat(int64(l), 1))
	idle := new(big.Rat).Sub(big.NewRat(1, 1), busy)
	masses := make([]*big.Rat, l+1)
	for k := range masses {
		masses[k] = new(big.Rat).SetInt(new(big.Int).Binomial(int64(l), int64(k)))
		masses[k].Mul(masses[k], claim.Pow(busy, k)).Mul(masses[k], claim.Pow(idle, int(l)-k))
	}
	return masses
}

// Arrivals gives the law to package queue.
func (l Law) Arrivals(mean *big.Rat) queue.Arrivals {
	switch l {
	case Geometric:
		return claim.Must(queue.Geometric(mean))
	case Poisson:
		return claim.Must(queue.Poisson(mean))
	}
	return claim.Must(queue.Binomial(int(l), mean))
}

// Table gives the law to the balance equations.
func (l Law) Table(mean *big.Rat) balance.PMF {
	switch l {
	case Geometric:
		return balance.Geometric(claim.Float(mean))
	case Poisson:
		return balance.Poisson(claim.Float(mean))
	}
	return balance.Binomial(int(l), claim.Float(mean))
}

// Process gives the law to the simulation.
func (l Law) Process(mean *big.Rat) simulate.Arrivals {
	switch l {
	case Geometric:
		return simulate.Geometric(claim.Float(mean))
	case Poisson:
		return simulate.Poisson(claim.Float(mean))
	}
	return simulate.Binomial(int(l), claim.Float(mean))
}
