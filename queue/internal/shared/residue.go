package shared

import (
	"context"
	"math/big"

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

// findResidue works with each link's 1 − H = (z − A)/(z − 1). Only that division needs
// the many bits that a pole close to 1 costs.
func (s *Sum) findResidue(ctx context.Context, own int, steps []*big.Rat, prec uint) (residue, error) {
	g, m := s.groups[own], s.groups[own].Count
	fine := prec + uint(-float64(m+1)*precise.Rat(plain.Idle(g.Law), boundBits).Log2())
	zeta, err := g.Pole(ctx, fine)
	if err != nil {
		return residue{}, err
	}
	zeta = zeta.WithPrec(fine)
	inverse := zeta.AddInt(-1).Inv()
	denominator := func(a []precise.Ball) series.Ball {
		z := series.Polynomial([]precise.Ball{zeta, precise.Int(1, fine)}, len(a))
		return overLinear(z.Sub(series.New(a)), inverse, prec)
	}
	others := series.Polynomial([]precise.Ball{precise.Int(1, prec)}, m)
	// Another group's A(ζ) = e^(λ·(ζ − 1)) follows from the one before, so that loads in
	// even steps take one exponential.
	value, factor := precise.Int(1, fine), precise.Ball{}
	for i := 0; i < len(s.groups) && len(s.groups) > 1 && err == nil; i++ {
		if i == 0 || !equal(steps[i], steps[i-1]) {
			factor = zeta.AddInt(-1).MulRat(steps[i]).Exp()
		}
		if value = value.Mul(factor); i != own {
			others, err = timesPower(ctx, others, denominator(exponential(value, s.groups[i].Law.Mean(), m)), s.groups[i].Count)
		}
	}
	if err != nil {
		return residue{}, err
	}
	masses, err := inversePower(ctx, denominator(g.Law.Taylor(zeta, m+1)).Shift(-1))
	if err == nil {
		masses, err = masses.Scale(s.idle(prec)).Quo(ctx, others)
	}
	if zeta = zeta.WithPrec(prec); err == nil && s.system {
		masses, err = masses.Mul(ctx, series.New(s.allArrivals().Taylor(zeta, m)))
	}
	return residue{zeta, masses.Coeffs(), overLinear(masses, inverse, prec).Coeffs()}, err
}

// overLinear returns f/(c + t), given 1/c, rounded to prec bits.
func overLinear(f series.Ball, inverse precise.Ball, prec uint) series.Ball {
	terms, last := f.Coeffs(), precise.Ball{}
	for k, term := range terms {
		last = term.Sub(last).Mul(inverse)
		terms[k] = last.WithPrec(prec)
	}
	return series.New(terms)
}

// timesPower returns f·gⁿ.
func timesPower(ctx context.Context, f, g series.Ball, n int) (_ series.Ball, err error) {
	if n > 1 {
		if g, err = g.Pow(ctx, big.NewRat(int64(n), 1)); err != nil {
			return g, err
		}
	}
	return f.Mul(ctx, g)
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
func exponential(value precise.Ball, rate *big.Rat, n int) []precise.Ball {
	terms := []precise.Ball{value}
	for k := 1; k < n; k++ {
		terms = append(terms, terms[k-1].MulRat(rate).QuoInt(int64(k)))
	}
	return terms
}

// inversePower returns f^−m for the m terms of f = (1 − H(z))/(z − ζ), through
// characteristic coefficients as in (50) and (51).
func inversePower(ctx context.Context, f series.Ball) (series.Ball, error) {
	m, inverse := f.Len(), f.Coeff(0).Inv()
	outer := []precise.Ball{inverse.PowInt(int64(m))}
	for k := 1; k < m; k++ {
		outer = append(outer, outer[k-1].Mul(inverse).MulInt(-int64(m+k-1)).QuoInt(int64(k)))
	}
	return charcoef.Compose(ctx, series.New(outer), f)
}
