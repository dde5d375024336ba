// Package balance solves the balance equations of slotted queues in float64.
//
// It builds each Markov chain from the rules of the queue and uses no
// generating function, so it is independent both of the papers' formulas and
// of package queue. Its figures carry rounding error and the error of a cut
// state space, and no bound on either: they confirm, and never certify.
package balance

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// A PMF lists the masses at 0, 1, 2, ...
type PMF []float64

// negligible is the mass below which a law of unbounded support is cut.
const negligible = 1e-22

// Binomial gives the law of the cells from n inlets, each busy with probability mean/n.
func Binomial(n int, mean float64) PMF {
	law := distuv.Binomial{N: float64(n), P: mean / float64(n)}
	return tabulate(mean, func(k int) float64 { return law.Prob(float64(k)) })
}

// Poisson gives the Poisson law.
func Poisson(mean float64) PMF {
	law := distuv.Poisson{Lambda: mean}
	return tabulate(mean, func(k int) float64 { return law.Prob(float64(k)) })
}

// Geometric gives the geometric law on 0, 1, 2, ...
func Geometric(mean float64) PMF {
	var p PMF
	for mass := 1 / (1 + mean); mass > negligible; mass *= mean / (1 + mean) {
		p = append(p, mass)
	}
	return p
}

func tabulate(mean float64, mass func(k int) float64) PMF {
	var p PMF
	for k := 0; float64(k) <= mean || mass(k) > negligible; k++ {
		p = append(p, mass(k))
	}
	return p
}

// At gives the mass at n.
func (p PMF) At(n int) float64 {
	if n < 0 || n >= len(p) {
		return 0
	}
	return p[n]
}

// Tail gives the mass above n ≥ −1.
func (p PMF) Tail(n int) float64 { return floats.Sum(p[min(n+1, len(p)):]) }

// Mean gives the expectation.
func (p PMF) Mean() float64 {
	mean := 0.0
	for n, mass := range p {
		mean += float64(n) * mass
	}
	return mean
}

// Variance gives the second central moment.
func (p PMF) Variance() float64 {
	mean, variance := p.Mean(), 0.0
	for n, mass := range p {
		variance += (float64(n) - mean) * (float64(n) - mean) * mass
	}
	return variance
}

// PGF gives the expectation of zⁿ.
func (p PMF) PGF(z float64) float64 {
	sum := 0.0
	for n := len(p) - 1; n >= 0; n-- {
		sum = sum*z + p[n]
	}
	return sum
}

// add puts more mass at n.
func (p *PMF) add(n int, mass float64) {
	for len(*p) <= n {
		*p = append(*p, 0)
	}
	(*p)[n] += mass
}
