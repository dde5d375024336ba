package shared

import (
	"context"
	"math/bits"

	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/plain"
)

// A table holds the first masses and tails of a variable.
type table struct{ masses, tails []precise.Ball }

// direct convolves the links' tables. It cuts nothing off and subtracts nothing.
func (s *Sum) direct(ctx context.Context, size int, prec uint) (table, error) {
	steps := 0
	for _, g := range s.groups {
		steps += bits.Len(uint(g.Count)) + bits.OnesCount(uint(g.Count))
	}
	if err := plain.CheckWork(float64(steps)*float64(size)*float64(size), prec, 16*size); err != nil {
		return table{}, err
	}
	return productOver(s.groups,
		func(i int) (table, error) { return s.linkTable(ctx, s.groups[i], size, prec) },
		func(a, b table) (table, error) { return a.plus(ctx, b) })
}

// productOver multiplies factor(i) to the power groups[i].Count, over all groups.
func productOver[T table | polynomial](groups []Group, factor func(i int) (T, error), times func(a, b T) (T, error)) (T, error) {
	var total T
	for i, g := range groups {
		base, err := factor(i)
		power := base
		for bit := bits.Len(uint(g.Count)) - 2; bit >= 0 && err == nil; bit-- {
			if power, err = times(power, power); g.Count>>bit&1 == 1 && err == nil {
				power, err = times(power, base)
			}
		}
		if i > 0 && err == nil {
			power, err = times(total, power)
		}
		if total = power; err != nil {
			return total, err
		}
	}
	return total, nil
}

func (s *Sum) linkTable(ctx context.Context, g Group, size int, prec uint) (t table, err error) {
	q, err := plain.NewQueue(ctx, g.Law, size, prec)
	if err != nil {
		return t, err
	}
	if t.masses, err = q.Masses(ctx); err != nil {
		return t, err
	}
	if t.tails, err = q.Tails(ctx); err != nil || !s.system {
		return t, err
	}
	// A busy link has one cell more than its queue.
	busy := t.masses[0].Mul(q.Arrivals.Tail[0])
	return table{
		masses: append([]precise.Ball{precise.Rat(plain.Idle(g.Law), prec), busy}, t.masses[1:size-1]...),
		tails:  append([]precise.Ball{precise.Rat(g.Law.Mean(), prec)}, t.tails[:size-1]...),
	}, nil
}

// plus returns the table of the sum of two independent variables X and Y, by
// P[X + Y > n] = P[X > n] + Σ P[X = k]·P[Y > n − k].
func (x table) plus(ctx context.Context, y table) (table, error) {
	size := len(x.masses)
	sum := table{make([]precise.Ball, size), make([]precise.Ball, size)}
	return sum, parallel.For(ctx, size, func(n int) {
		sum.masses[n] = precise.Convolve(x.masses, y.masses[:n+1])
		sum.tails[n] = precise.Convolve(x.masses, y.tails[:n+1]).Add(x.tails[n])
	})
}
