package shared

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// firstSize is the length of the shortest table.
const firstSize = 16

// Exact returns P[X = n], or with tail P[X > n], for 0 ≤ n ≤ MaxPoint.
func (s *Sum) Exact(ctx context.Context, n int, tail bool, prec uint) (precise.Ball, error) {
	r, compute := request{sizeAbove(n), tail, prec}, s.table
	if Pole(s.groups) == nil {
		r.size, compute = countLinks(s.groups)+1, s.withoutQueues
	} else if n >= farFrom {
		if value, err := s.far(ctx, n, r); err != nil || value.IsFinite() {
			return value, err
		}
	}
	if n >= r.size {
		return precise.Int(0, prec), nil
	}
	values, err := s.tables.Get(ctx, r, func() ([]precise.Ball, error) { return compute(ctx, r) })
	if err != nil {
		return precise.Unknown(), err
	}
	return values[n], nil
}

// sizeAbove returns the first of 16, 24, 32, 48, ... above n. Rounding sizes up lets
// a sweep share its work.
func sizeAbove(n int) int {
	size := firstSize
	for size+size/2 <= n {
		size *= 2
	}
	if size <= n {
		size += size / 2
	}
	return size
}

// withoutQueues answers a request for links on which at most one cell is ever present.
func (s *Sum) withoutQueues(ctx context.Context, r request) ([]precise.Ball, error) {
	masses, err := arrivalMasses(ctx, s.arriving(), r.size, r.prec)
	masses = append(masses, make([]precise.Ball, r.size-len(masses))...)
	if r.tail {
		return tailsBackward(masses, precise.Ball{}), err
	}
	return masses, err
}

// table answers a request by the cheaper route.
func (s *Sum) table(ctx context.Context, r request) ([]precise.Ball, error) {
	if err := s.leastTableWork(r).Check(""); err != nil {
		return nil, err
	}
	p, err := s.planRecurrence(ctx, r)
	if err != nil {
		return nil, err
	}
	work, err := s.recurrenceWork(ctx, p)
	if err != nil {
		return nil, err
	}
	if circle := s.circleWork(r); circle.Time() < work.Time() && circle.Affordable() {
		return s.byCircle(ctx, r)
	}
	if err := work.Check(""); err != nil {
		return nil, err
	}
	return s.byRecurrence(ctx, r, p)
}

// A plan says how many masses answer a request, and at which precision.
type plan struct {
	length int
	prec   uint
	// rest bounds the sum of all further masses, if length is above the request's size.
	rest precise.Ball
}

// planRecurrence decides how tails follow from masses.
//
// For x ≥ 1 the masses from N on add up to at most G(x)/xᴺ. At the saddle point of
// size, that is not far above the last tail asked for, and each further mass gains
// log₂ x bits. Where that would take too many masses the tails are large, and a higher
// precision pays for taking them as complements.
func (s *Sum) planRecurrence(ctx context.Context, r request) (plan, error) {
	p := plan{length: r.size, prec: r.prec + roundingBits}
	if !r.tail {
		return p, nil
	}
	at, err := s.saddle(ctx, r.size, true)
	if err != nil {
		return p, err
	}
	if more := math.Ceil(float64(p.prec) / at.rate()); at.rate() > 0 && more <= float64(r.size) {
		p.length += int(more)
		p.rest = at.value.Quo(at.x.PowInt(int64(p.length)))
	} else {
		p.prec += uint(max(0, -at.logBound(r.size)))
	}
	return p, nil
}

func (s *Sum) byRecurrence(ctx context.Context, r request, p plan) ([]precise.Ball, error) {
	masses, err := s.masses(ctx, p.length, p.prec)
	switch {
	case err != nil || !r.tail:
		return masses, err
	case p.length > r.size:
		return tailsBackward(masses, precise.Ball{}.Widen(p.rest))[:r.size], nil
	}
	tail := precise.Int(1, p.prec)
	for n, mass := range masses {
		tail = tail.Sub(mass)
		masses[n] = tail
	}
	return masses, nil
}

// tailsBackward replaces each mass with the sum of those after it and of rest.
func tailsBackward(masses []precise.Ball, rest precise.Ball) []precise.Ball {
	for n, mass := range slices.Backward(masses) {
		masses[n], rest = rest, rest.Add(mass)
	}
	return masses
}
