package queue

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/markov"
)

// inFloat64 returns the result of a float64 computation as a number, if it is one.
func inFloat64(compute func(context.Context) (float64, error)) precise.Real {
	return limited(func(ctx context.Context, prec uint) (precise.Ball, error) {
		x, err := compute(ctx)
		if err == nil && (math.IsNaN(x) || math.IsInf(x, 0)) {
			err = invalid("method", "the textbook solve gives %v here: use exact", x)
		}
		return precise.Float(x, prec), err
	}, "buffer")
}

// withFloat64 adds to x what pick makes of the float64 solution, if the buffer has one.
func (m *markovModel) withFloat64(x Quantity, buffer int64, pick func(markov.Naive) float64) Quantity {
	if !m.core.HasNaive(buffer) {
		return x
	}
	return x.with(Float64, inFloat64(func(ctx context.Context) (float64, error) {
		n, err := m.naive.Get(ctx, buffer, func() (markov.Naive, error) { return m.core.Naive(ctx, buffer) })
		if err != nil {
			return 0, err
		}
		return pick(n), nil
	}))
}

// naiveMasses returns the masses of a variable, given those of the contents.
func naiveMasses(contents []float64, of Variable, servers int) []float64 {
	switch of {
	case System:
		return contents
	case Queue:
		served := min(servers+1, len(contents))
		return append([]float64{floats.Sum(contents[:served])}, contents[served:]...)
	case Wait:
		return naiveMasses(contents, Delay, servers)[1:]
	}
	delays := make([]float64, longestDelay(len(contents)-1, servers)+1)
	for n, mass := range contents {
		splitContents(n, servers, func(delay, cells int) { delays[delay] += mass * float64(cells) })
	}
	floats.Scale(1/floats.Sum(delays), delays)
	return delays
}

// naiveSum returns the sum of n^power·masses[n] from one n up to but not including another.
func naiveSum(masses []float64, from, to int64, power float64) float64 {
	sum := 0.0
	for n := from; n < min(to, int64(len(masses))); n++ {
		sum += math.Pow(float64(n), power) * masses[n]
	}
	return sum
}
