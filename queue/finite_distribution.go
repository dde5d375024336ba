package queue

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

type variableAt struct {
	of   Variable
	prec uint
}

// Distribution returns the law of a variable. Delay and wait are those of the
// cells that are accepted.
//
// Beyond 100,000 places, which one server below load 1 may have, the mean and the
// variance are refused if the load is so near 1 that the buffer changes their digits.
func (f *Finite) Distribution(of Variable) (*Distribution, error) {
	if !slices.Contains([]Variable{System, Queue, Delay, Wait}, of) {
		return nil, invalid("of", "%q is not a variable: give system, queue, delay or wait", of)
	}
	if f.places == 0 && (of == Delay || of == Wait) {
		return nil, invalid("buffer", "0 places accept no cell, so there is no %s: give 1 or more", of)
	}
	if f.places > maxBuffer {
		return f.truncated(of)
	}
	masses := func(ctx context.Context, prec uint) ([]precise.Ball, error) { return f.massesOf(ctx, of, prec) }
	tails := func(ctx context.Context, prec uint) ([]precise.Ball, error) {
		return f.tails.Get(ctx, variableAt{of, prec}, func() ([]precise.Ball, error) {
			pmf, err := masses(ctx, prec)
			return tailsOfMasses(pmf), err
		})
	}
	return &Distribution{
		pmf: ballSequence(masses).entry,
		tail: func(n int64) (Quantity, error) {
			tail, err := ballSequence(tails).entry(n)
			return exactly(f.recognised(tail.Real)), err
		},
		mean:     ballSequence(tails).reduce(precise.Sum),
		variance: ballSequence(masses).reduce(varianceOfMasses),
	}, nil
}

// massesOf returns the masses of a variable, up to the last that may be positive.
func (f *Finite) massesOf(ctx context.Context, of Variable, prec uint) ([]precise.Ball, error) {
	return f.masses.Get(ctx, variableAt{of, prec}, func() ([]precise.Ball, error) {
		if of == System {
			contents, err := f.shared().solver.Contents(ctx, int(f.places), prec)
			return contents, refused(err, "buffer")
		}
		contents, err := f.massesOf(ctx, System, prec)
		if err != nil {
			return nil, err
		}
		c := f.queue.servers
		switch of {
		case Queue:
			served := min(c+1, len(contents))
			return append([]precise.Ball{precise.Sum(contents[:served])}, contents[served:]...), nil
		case Delay:
			return delayOfContents(contents, c), nil
		}
		return delayOfContents(contents, c)[1:], nil
	})
}

// delayOfContents is [DelayFromContents] for balls.
func delayOfContents(contents []precise.Ball, servers int) []precise.Ball {
	delays := make([]precise.Ball, longestDelay(len(contents)-1, servers)+1)
	for n, mass := range contents {
		splitContents(n, servers, func(delay, cells int) { delays[delay] = delays[delay].Add(mass.MulInt(int64(cells))) })
	}
	scale := precise.Sum(delays).Inv()
	for n, weight := range delays {
		delays[n] = weight.Mul(scale)
	}
	return delays
}

// tailsOfMasses sums from the far end, so that nothing cancels.
func tailsOfMasses(masses []precise.Ball) []precise.Ball {
	tails := make([]precise.Ball, len(masses))
	for n := len(masses) - 2; n >= 0; n-- {
		tails[n] = tails[n+1].Add(masses[n+1])
	}
	return tails
}

// varianceOfMasses takes moments about the mode. Little cancels there, even if a
// buffer is nearly always full, and a constant gets exactly 0.
func varianceOfMasses(masses []precise.Ball) precise.Ball {
	mode, greatest := 0, masses[0].Log2()
	for n, mass := range masses {
		if size := mass.Log2(); size > greatest {
			mode, greatest = n, size
		}
	}
	var first, second precise.Ball
	for n, mass := range masses {
		term := mass.MulInt(int64(n - mode))
		first, second = first.Add(term), second.Add(term.MulInt(int64(n-mode)))
	}
	return second.Sub(first.Sqr())
}

// A ballSequence is a sequence of numbers that are 0 beyond the end of the slice.
type ballSequence func(ctx context.Context, prec uint) ([]precise.Ball, error)

func (s ballSequence) reduce(f func([]precise.Ball) precise.Ball) Quantity {
	return exactly(func(ctx context.Context, prec uint) (precise.Ball, error) {
		values, err := s(ctx, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		return f(values), nil
	})
}

func (s ballSequence) entry(n int64) (Quantity, error) {
	return s.reduce(func(values []precise.Ball) precise.Ball {
		if n >= int64(len(values)) {
			return precise.Ball{}
		}
		return values[n]
	}), nil
}
