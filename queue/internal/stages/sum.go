package stages

import (
	"context"
	"math"
	"math/big"
	"sort"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/expseries"
)

// In this file u(j) is the chance of more than j stages in all, those of a service included.

// bySum returns e^−x·Σ u(j)·x^j/j!. It leaves out the terms that are below 2^−cut of the sum.
func (s Time) bySum(ctx context.Context, x *big.Rat, prec, cut uint) (precise.Ball, error) {
	first, err := s.firstTerm(ctx, x, prec, cut)
	if err != nil {
		return precise.Unknown(), err
	}
	before, err := expseries.Sum(ctx, 0, first, x, 64)
	if err != nil {
		return precise.Unknown(), err
	}
	sum, err := s.sumFrom(ctx, first, x, prec, cut)
	// No u exceeds 1, which bounds the terms before the first.
	return sum.Widen(before).Mul(precise.Rat(x, prec+64).Neg().Exp()), err
}

// firstTerm estimates where the terms begin to matter, and refuses too long a sum.
func (s Time) firstTerm(ctx context.Context, x *big.Rat, prec, cut uint) (int64, error) {
	mean := precise.Rat(x, 64).Float64()
	spread := math.Sqrt(2*mean*float64(cut)) + float64(cut)
	last := min(mean+spread, float64(s.Most))
	affordable := func(terms float64) error { return cost.Products(termProducts*terms, prec).Check("at") }
	if err := affordable(min(last, spread)); err != nil || s.Most == 0 || mean < 1 {
		return 0, err
	}
	peak := int64(min(mean, float64(s.Most-1)))
	tail, err := s.Count.Tail(ctx, peak, prec)
	if err != nil {
		return 0, err
	}
	// The sum is at least its term at the peak, and the terms before it rise.
	needed := float64(cut) + math.Log2(mean) - min(0, tail.Log2())
	least := expseries.Log2Term(peak, mean) - needed
	first := float64(sort.Search(int(min(peak, math.MaxInt)), func(j int) bool { return expseries.Log2Term(int64(j)+1, mean) > least }))
	if s.WithService {
		// The recurrence for u forgets its start by the factor 1 − 1/Rate in a step.
		first = max(0, first-math.Ceil(float64(s.Rate)*needed))
	}
	return int64(first), affordable(last - first)
}

// sumFrom returns Σ u(j)·x^j/j! over j ≥ first.
func (s Time) sumFrom(ctx context.Context, first int64, x *big.Rat, prec, cut uint) (precise.Ball, error) {
	var sum precise.Ball
	mean, term := precise.Rat(x, prec), expseries.Term(first, x, prec)
	whole := precise.Rat(x, 128).Exp()
	u, err := s.firstTail(ctx, first, prec)
	for j := first; err == nil; j++ {
		if !u.IsFinite() {
			return precise.Unknown(), nil
		}
		if j == s.Most {
			last, err := s.serviceAlone(ctx, x, prec)
			return sum.Add(last.Mul(u)), err
		}
		// No later u is greater. The terms from j on sum to less than e^x, and past
		// the peak they fall at least by the ratio x/(j+1).
		rest := whole
		if gap := mean.QuoInt(-j - 1).AddInt(1); gap.Positive() {
			rest = term.Quo(gap)
		}
		if rest = rest.Mul(u).Upper(); rest.IsZero() || rest.Log2() < sum.Log2()-float64(cut) {
			return sum.Widen(rest), nil
		}
		sum, term = sum.Add(term.Mul(u)), term.Mul(mean).QuoInt(j+1)
		if u, err = s.nextTail(ctx, j, u, prec); err == nil {
			err = ctx.Err()
		}
	}
	return precise.Unknown(), err
}

// firstTail encloses u(j), for j ≤ Most.
func (s Time) firstTail(ctx context.Context, j int64, prec uint) (precise.Ball, error) {
	one := precise.Int(1, prec)
	switch {
	case s.WithService && j == 0:
		return one, nil
	case s.WithService:
		return one.Union(precise.Ball{}), nil
	case j == s.Most:
		return precise.Ball{}, nil
	}
	return s.Count.Tail(ctx, j, prec)
}

// nextTail returns u(j+1), given u(j), for j < Most. The first stage of a service is its
// last with the chance 1/Rate, so then u(j+1) = (P[J > j] + (Rate − 1)·u(j))/Rate.
func (s Time) nextTail(ctx context.Context, j int64, u precise.Ball, prec uint) (precise.Ball, error) {
	if !s.WithService {
		return s.firstTail(ctx, j+1, prec)
	}
	tail, err := s.Count.Tail(ctx, j, prec)
	return tail.Add(u.MulInt(s.Rate - 1)).QuoInt(s.Rate), err
}

// serviceAlone returns the terms from Most on, over u(Most). Only a service can last
// so long, and its u falls by the factor 1 − 1/Rate from each term to the next.
func (s Time) serviceAlone(ctx context.Context, x *big.Rat, prec uint) (precise.Ball, error) {
	if !s.WithService || s.Rate == 1 {
		return expseries.Term(s.Most, x, prec), nil
	}
	factor := big.NewRat(s.Rate-1, s.Rate)
	sum, err := expseries.Sum(ctx, s.Most, expseries.Endless, new(big.Rat).Mul(factor, x), prec)
	return sum.Mul(precise.Rat(factor, prec).PowInt(-s.Most)), err
}
