package shared

import (
	"context"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
)

// arriving returns the groups whose arrivals in one slot are to be added to the
// masses of a recurrence. Poisson arrivals are part of the recurrence.
func (s *Sum) arriving() (groups []Group) {
	for _, g := range s.groups {
		if s.system && !law.IsPoisson(g.Law) {
			groups = append(groups, g)
		}
	}
	return groups
}

// arrivalMasses returns up to n masses of all the groups' arrivals in one slot. If
// there are fewer, the rest are zero.
func arrivalMasses(ctx context.Context, groups []Group, n int, prec uint) ([]precise.Ball, error) {
	masses := []precise.Ball{precise.Int(1, prec)}
	for _, g := range groups {
		a, err := g.Law.Sum(int64(g.Count)).Table(ctx, n, prec)
		if err != nil {
			return nil, err
		}
		if masses, err = law.LongProduct(ctx, masses, oneserver.Trim(a.Mass), n); err != nil {
			return nil, err
		}
	}
	return masses, nil
}

// addArrivals returns the masses p convolved with those of the groups' arrivals, a.
//
// Only the first K of the a are used. For any w > 0, what the others add at n is
//
//	Σ aⱼ·pₙ₋ⱼ ≤ (Σ aⱼ·wʲ⁻ᴷ)·(pₙ₋K + pₙ₋K₋₁/w + pₙ₋K₋₂/w² + ...),  j ≥ K,
//
// since each term on the left is also one on the right. At the least pole w the first
// factor falls fast with K, and the second is at most about n times its first term.
func addArrivals(ctx context.Context, p []precise.Ball, groups []Group, w precise.Ball, prec uint) ([]precise.Ball, error) {
	if len(groups) == 0 {
		return p, nil
	}
	w = w.WithPrec(prec + 2*roundingBits).Mid()
	a, rest, err := leadingArrivals(ctx, groups, w, len(p), prec)
	if err != nil {
		return nil, err
	}
	sum, err := law.LongProduct(ctx, a, p, len(p))
	if err != nil {
		return nil, err
	}
	inverse, back := w.WithPrec(boundBits).Inv(), precise.Ball{}
	for n := len(a); n < len(p); n++ {
		back = back.Mul(inverse).Add(p[n-len(a)].WithPrec(boundBits))
		sum[n] = sum[n].Widen(rest.Mul(back))
	}
	return sum, nil
}

// leadingArrivals returns the first K ≤ limit masses, and Σ aⱼ·wʲ⁻ᴷ over the rest. K is
// the first at which the rest holds less than 2⁻ᵖʳᵉᶜ of A(w). It works at the precision of w.
func leadingArrivals(ctx context.Context, groups []Group, w precise.Ball, limit int, prec uint) (a []precise.Ball, rest precise.Ball, err error) {
	total, mean := arrivalsAt(groups, w)
	allowed := total.Ldexp(-int64(prec))
	for n := min(limit, mean+int(prec)); ; n = min(limit, 2*n) {
		if a, err = arrivalMasses(ctx, groups, n, w.Prec()); err != nil {
			return nil, rest, err
		}
		left, power := total, precise.Int(1, w.Prec())
		for k, mass := range a {
			left, power = left.Sub(mass.Mul(power)), power.Mul(w)
			if k+1 == limit || !allowed.Less(left) {
				return a[:k+1], left.Quo(power).WithPrec(boundBits), nil
			}
		}
		if n == limit { // the masses from len(a) up to the limit are zero
			return a, precise.Ball{}, nil
		}
	}
}

// arrivalsAt returns the generating function of all the groups' arrivals at w, and
// an estimate of their mean when they are tilted by w.
func arrivalsAt(groups []Group, w precise.Ball) (value precise.Ball, mean int) {
	value = precise.Int(1, w.Prec())
	var sum precise.Ball
	for _, g := range groups {
		a, slope := g.Law.PGF(w)
		value, sum = value.Mul(a.PowInt(int64(g.Count))), sum.Add(slope.Quo(a).MulInt(int64(g.Count)))
	}
	if estimate := sum.Mul(w).Float64(); estimate < longestTable {
		return value, int(estimate)
	}
	return value, longestTable
}
