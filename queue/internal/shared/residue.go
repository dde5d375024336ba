package shared

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/plain"
	"github.com/deeptail/deeptail/series"
)

// A residue describes the pole of order m at one group's ζ by the first m Taylor
// coefficients there of (z − ζ)ᵐ·Q(z), and of that over z − 1.
type residue struct {
	zeta          precise.Ball
	masses, tails []precise.Ball
}

// ByPoles returns the part of a mass, or of a tail, that is due to the links'
// dominant poles. That is (47) for distinct loads and (49) for equal ones. There is
// one group, which has a pole, or else all groups are Poisson.
func (s *Sum) ByPoles(ctx context.Context, n int, tail bool, prec uint) (precise.Ball, error) {
	residues, err := s.residues.Get(ctx, prec, func() ([]residue, error) { return s.findResidues(ctx, prec) })
	if err != nil {
		return precise.Unknown(), err
	}
	var sum precise.Ball
	for _, r := range residues {
		regular, x := r.masses, r.zeta.Inv()
		if tail {
			regular = r.tails
		}
		// Leibniz's rule, with the Taylor coefficients of z^(−n−1).
		power := []precise.Ball{x.PowInt(int64(n + 1))}
		for k := 1; k < len(regular); k++ {
			power = append(power, power[k-1].Mul(x).MulInt(-int64(n+k)).QuoInt(int64(k)))
		}
		sum = sum.Sub(precise.Convolve(power, regular))
	}
	return sum, ctx.Err()
}

func (s *Sum) findResidues(ctx context.Context, prec uint) ([]residue, error) {
	prec += s.cancelledBits()
	work, steps := plain.Work{Prec: prec}, s.loadSteps()
	groups, exponentials := float64(len(s.groups)), float64(len(slices.CompactFunc(slices.Clone(steps), equal)))
	for _, g := range s.groups {
		m := float64(g.Count)
		work.Products += m*m*m/6 + groups*(m*m+4) + (4+exponentials)*math.Sqrt(float64(prec))
		work.Balls += g.Count * (g.Count + 8)
	}
	if err := work.Check(); err != nil {
		return nil, err
	}
	return mapGroups(ctx, s.groups, func(i int, _ Group) (residue, error) { return s.findResidue(ctx, i, steps, prec) })
}

// cancelledBits estimates what the sum of the residues loses: a few bits for each link to
// alternating signs, or more where a residue has the small distances to other poles as divisors.
func (s *Sum) cancelledBits() uint {
	loads := make([]precise.Ball, len(s.groups))
	for i, g := range s.groups {
		load := g.Law.Mean()
		loads[i] = precise.Rat(load, boundBits+2*uint(load.Denom().BitLen()))
	}
	links := float64(countLinks(s.groups))
	most := 4 * links
	for i, own := range s.groups {
		sum, nearest := links, 0.0
		for j, g := range s.groups {
			if j != i {
				bits := max(0, loads[i].Log2()-loads[i].Sub(loads[j]).Log2())
				sum, nearest = sum+float64(g.Count)*bits, max(nearest, bits)
			}
		}
		most = max(most, sum+float64(own.Count-1)*nearest)
	}
	return uint(most)
}

func equal(a, b *big.Rat) bool { return a.Cmp(b) == 0 }

// loadSteps returns each group's load less the one before.
func (s *Sum) loadSteps() (steps []*big.Rat) {
	last := new(big.Rat)
	for _, g := range s.groups {
		steps, last = append(steps, last.Sub(g.Law.Mean(), last)), g.Law.Mean()
	}
	return steps
}

func (s *Sum) findResidue(ctx context.Context, own int, steps []*big.Rat, prec uint) (residue, error) {
	g := s.groups[own]
	zeta, err := g.Pole(ctx, prec)
	if err != nil {
		return residue{}, err
	}
	m, one := g.Count, precise.Int(1, prec)
	zeta = zeta.WithPrec(prec)
	z := series.Polynomial([]precise.Ball{zeta, one}, m+1)
	aboveOne := z.AddConst(one.Neg()).Truncate(m)
	product, err := inversePower(ctx, z.Sub(series.New(g.Law.Taylor(zeta, m+1))).Shift(-1))
	times := func(f series.Ball, power int) {
		if err == nil && power != 1 {
			f, err = f.Pow(ctx, big.NewRat(int64(power), 1))
		}
		if err == nil {
			product, err = product.Mul(ctx, f)
		}
	}
	times(aboveOne, countLinks(s.groups)-1) // the tails have one factor z − 1 fewer than the masses
	if s.system {
		times(series.New(s.allArrivals().Taylor(zeta, m)), 1)
	}
	// Another group's A(ζ) = e^(λ·(ζ − 1)) follows from the one before, so that loads in
	// even steps take one exponential.
	value, factor := one, one
	for i := 0; i < len(s.groups) && len(s.groups) > 1 && err == nil; i++ {
		if i == 0 || !equal(steps[i], steps[i-1]) {
			factor = zeta.AddInt(-1).MulRat(steps[i]).Exp()
		}
		if value = value.Mul(factor); i != own {
			times(z.Sub(exponential(value, s.groups[i].Law.Mean(), m)), -s.groups[i].Count)
		}
	}
	product = product.Scale(s.idle(prec))
	tails := product.Coeffs()
	times(aboveOne, 1)
	return residue{zeta, product.Coeffs(), tails}, err
}

// allArrivals returns the law of one slot's arrivals on all links, which are alike or all Poisson.
func (s *Sum) allArrivals() law.Law {
	if len(s.groups) == 1 {
		return s.groups[0].Law.Sum(int64(s.groups[0].Count))
	}
	mean := new(big.Rat)
	for _, g := range s.groups {
		mean.Add(mean, g.Law.Sum(int64(g.Count)).Mean())
	}
	return law.Poisson(mean)
}

// exponential returns n terms of value·e^(rate·t).
func exponential(value precise.Ball, rate *big.Rat, n int) series.Ball {
	terms := []precise.Ball{value}
	for k := 1; k < n; k++ {
		terms = append(terms, terms[k-1].MulRat(rate).QuoInt(int64(k)))
	}
	return series.New(terms)
}

// inversePower returns f^−m for the m terms of f = (z − A(z))/(z − ζ). Its coefficients
// are the hⱼ/j! of (50), which (51) gives through characteristic coefficients.
func inversePower(ctx context.Context, f series.Ball) (series.Ball, error) {
	m, inverse := f.Len(), f.Coeff(0).Inv()
	outer := []precise.Ball{inverse.PowInt(int64(m))}
	for k := 1; k < m; k++ {
		outer = append(outer, outer[k-1].Mul(inverse).MulInt(-int64(m+k-1)).QuoInt(int64(k)))
	}
	return charcoef.Compose(ctx, series.New(outer), f)
}
