package shared

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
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
func (s *Sum) findResidue(ctx context.Context, own int, prec uint) (residue, error) {
	g, m := s.groups[own], s.groups[own].Count
	fine := prec + uint(-float64(m+1)*precise.Rat(oneserver.Idle(g.Law), boundBits).Log2())
	zeta, err := g.Pole(ctx, fine)
	if err != nil {
		return residue{}, err
	}
	zeta = zeta.WithPrec(fine)
	inverse := zeta.AddInt(-1).Inv()
	z := series.Polynomial([]precise.Ball{zeta, precise.Int(1, fine)}, m+1)
	masses, err := inversePower(ctx, overLinear(z.Sub(series.New(g.Law.Taylor(zeta, m+1))), inverse, prec).Shift(-1))
	if err == nil && s.system {
		masses, err = masses.Mul(ctx, series.New(g.Law.Sum(int64(m)).Taylor(zeta.WithPrec(prec), m)))
	}
	if err == nil && len(s.groups) > 1 {
		masses, err = s.timesOthers(ctx, masses, own, zeta, prec)
	}
	if err != nil {
		return residue{}, err
	}
	masses = masses.Scale(s.idle(prec))
	return residue{zeta.WithPrec(prec), masses.Coeffs(), overLinear(masses, inverse, prec).Coeffs()}, nil
}

// timesOthers multiplies a series at ζ by the factors of all groups but one.
func (s *Sum) timesOthers(ctx context.Context, f series.Ball, own int, zeta precise.Ball, prec uint) (_ series.Ball, err error) {
	if s.AllPoisson() {
		return s.timesOtherPoisson(ctx, f, own, zeta, prec)
	}
	m, inverse := f.Len(), zeta.AddInt(-1).Inv()
	z := series.Polynomial([]precise.Ball{zeta, precise.Int(1, zeta.Prec())}, m)
	denominator := series.Polynomial([]precise.Ball{precise.Int(1, prec)}, m)
	for i, g := range s.groups {
		if i == own {
			continue
		}
		a := series.New(g.Law.Taylor(zeta, m))
		if denominator, err = timesPower(ctx, denominator, overLinear(z.Sub(a), inverse, prec), g.Count); err == nil && s.system {
			f, err = timesPower(ctx, f, a, g.Count)
		}
		if err != nil {
			return f, err
		}
	}
	return f.Quo(ctx, denominator)
}

// timesOtherPoisson is a faster route to timesOthers for Poisson links.
//
// A link has the factor (z − 1)/(z·B − 1), and B more if only its queue counts. Here
// B = 1/A, which stays in range at the distant pole of a far lighter link. Each B(ζ)
// follows from the one before, so that loads in even steps take one exponential.
func (s *Sum) timesOtherPoisson(ctx context.Context, f series.Ball, own int, zeta precise.Ball, prec uint) (_ series.Ball, err error) {
	m, one, below := f.Len(), precise.Int(1, prec), zeta.Neg().AddInt(1)
	inverse, denominator := below.Neg().Inv(), series.Polynomial([]precise.Ball{one}, m)
	value, factor, steps := one, one, s.loadSteps()
	for i, g := range s.groups {
		if i == 0 || !equal(steps[i], steps[i-1]) {
			factor = below.MulRat(steps[i]).Exp()
		}
		if value = value.Mul(factor); i == own {
			continue
		}
		b := decay(value, g.Law.Mean(), m)
		zb := b.Scale(zeta).Add(b.Shift(1))
		if denominator, err = timesPower(ctx, denominator, overLinear(zb.AddConst(one.Neg()), inverse, prec), g.Count); err != nil {
			return f, err
		}
	}
	if !s.system {
		rate := new(big.Rat).Sub(s.load(), s.groups[own].load())
		if f, err = f.Mul(ctx, decay(below.MulRat(rate).Exp().WithPrec(prec), rate, m)); err != nil {
			return f, err
		}
	}
	return f.Quo(ctx, denominator)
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

// decay returns n terms of value·e^(−rate·t).
func decay(value precise.Ball, rate *big.Rat, n int) series.Ball {
	terms := []precise.Ball{value}
	for k := 1; k < n; k++ {
		terms = append(terms, terms[k-1].MulRat(rate).QuoInt(-int64(k)))
	}
	return series.New(terms)
}

// inversePower returns f^−m for the m terms of f = (1 − H(z))/(z − ζ), as (50) and (51) do.
func inversePower(ctx context.Context, f series.Ball) (series.Ball, error) {
	m, inverse := int64(f.Len()), f.Coeff(0).Inv()
	power, err := f.Scale(inverse).Pow(ctx, big.NewRat(-m, 1))
	return power.Scale(inverse.PowInt(m)), err
}
