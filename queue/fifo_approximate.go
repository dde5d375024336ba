package queue

import (
	"cmp"
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
)

// Lengths of the series for the pole. The defaults are those that Van Mieghem
// writes out, in (31) and (40).
const (
	defaultLagrangeTerms = 5
	defaultEulerTerms    = 11
	maxPoissonPoleTerms  = 2000
	maxPoleTerms         = 200
)

// hasPoissonArrivals reports whether the pole is that of the M/D/1 queue at the same load.
func (q *FIFO) hasPoissonArrivals() bool { return law.IsPoisson(q.arrivals.law) }

func (q *FIFO) approximatePole(pole Quantity) Quantity {
	if z, ok := q.core.Float64Pole(); ok {
		pole = pole.with(Float64, func(_ context.Context, prec uint) (precise.Ball, error) { return precise.Float(z, prec), nil })
	}
	switch load := q.Load(); {
	case q.hasPoissonArrivals():
		inverse := new(big.Rat).Inv(load)
		pole = pole.with(Heavy, precise.Exactly(inverse.Mul(inverse, inverse))) // (41)
		pole = pole.withTerms(Lagrange, byTerms(fifo.PoissonLagrange(load), defaultLagrangeTerms, maxPoissonPoleTerms))
		pole = pole.withTerms(Euler, byTerms(fifo.PoissonEuler(load), defaultEulerTerms, maxPoissonPoleTerms))
	case q.servers == 1:
		pole = pole.withTerms(Lagrange, byTerms(fifo.Lagrange(q.arrivals.law.Sum(int64(q.service))), defaultLagrangeTerms, maxPoleTerms))
	}
	return pole
}

// byTerms returns the sums of a series by their number of terms, where 0 stands for the usual number.
func byTerms(series *fifo.PoleSeries, usual, limit int) func(int) (precise.Real, error) {
	return func(terms int) (precise.Real, error) {
		if terms > limit {
			return nil, invalid("terms", "%d is past the limit of %d for this law: give fewer", terms, limit)
		}
		return series.Sum(cmp.Or(terms, usual)), nil
	}
}

// A geometricTail gives an approximate tail, and its ratio to the next one.
type geometricTail func(ctx context.Context, v fifo.Variable, n int64, prec uint) (tail, ratio precise.Ball, err error)

func (g geometricTail) tail(ctx context.Context, v fifo.Variable, n int64, prec uint) (precise.Ball, error) {
	tail, _, err := g(ctx, v, n, prec)
	return tail, err
}

func (g geometricTail) mass(ctx context.Context, v fifo.Variable, n int64, prec uint) (precise.Ball, error) {
	tail, ratio, err := g(ctx, v, n, prec)
	return tail.Mul(ratio.AddInt(-1)), err
}

// heavyTail puts ζ = 1/ρ², Van Mieghem (41), into the dominant-pole form of the M/D/1 queue.
func (q *FIFO) heavyTail(_ context.Context, v fifo.Variable, n int64, prec uint) (tail, ratio precise.Ball, err error) {
	load := precise.Rat(q.Load(), prec)
	offset := map[fifo.Variable]int64{fifo.Present: 1, fifo.Wait: 2, fifo.Waiting: 3}[v]
	return load.PowInt(2*n + offset), load.Sqr().Inv(), nil
}

func (v fifoVariable) isMD1() bool {
	return v.q.hasPoissonArrivals() && v.q.servers == 1 && v.q.service == 1
}

// withFloat64 adds the approximation that pick makes from the float64 masses up to n.
func (v fifoVariable) withFloat64(exact Quantity, n int64, pick func(masses []float64) float64) Quantity {
	if v.q.servers > 1 || v.base == fifo.Wait && v.q.service > 1 || n > fifo.MaxFloat64Point {
		return exact
	}
	return exact.with(Float64, v.at(func(ctx context.Context, base fifo.Variable, n int64, prec uint) (_ precise.Ball, err error) {
		masses := []float64{0}
		if n >= 0 {
			if masses, err = v.q.core.Float64Masses(ctx, base, int(n)); err != nil {
				return precise.Unknown(), err
			}
		}
		return precise.Float(pick(masses), prec), nil
	}, n))
}

func (v fifoVariable) approximateMass(mass Quantity, n int64) Quantity {
	mass = mass.with(Pole, v.at(geometricTail(v.q.core.PoleTail).mass, n))
	if v.isMD1() {
		mass = mass.with(Heavy, v.at(geometricTail(v.q.heavyTail).mass, n))
	}
	return v.withFloat64(mass, n, func(masses []float64) float64 { return masses[len(masses)-1] })
}

func (v fifoVariable) approximateTail(tail Quantity, n int64) Quantity {
	tail = tail.with(Pole, v.at(geometricTail(v.q.core.PoleTail).tail, n)).with(Chernoff, v.at(v.q.core.Chernoff, n))
	if v.isMD1() {
		tail = tail.with(Heavy, v.at(geometricTail(v.q.heavyTail).tail, n))
	}
	return v.withFloat64(tail, n, func(masses []float64) float64 {
		sum := 0.0
		for _, mass := range masses {
			sum += mass
		}
		return 1 - sum
	})
}
