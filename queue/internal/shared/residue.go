package shared

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/internal/parallel"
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
// dominant poles. That is (47) for distinct loads and (49) for equal ones. Every
// group has a pole of its own, and every law is analytic at all of them.
func (s *Sum) ByPoles(ctx context.Context, n int, tail bool, prec uint) (precise.Ball, error) {
	// Each link costs a few bits to alternating signs. Close poles cost more, which
	// is left to the precision loop.
	prec += uint(4 * countLinks(s.groups))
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
	groups, products := float64(len(s.groups)), 0.0
	for _, g := range s.groups {
		m := float64(g.Count)
		products += m*m*m/6 + groups*(8*m*m+4*math.Sqrt(float64(prec)))
	}
	links := countLinks(s.groups)
	if err := plain.CheckWork(products, prec, links*links); err != nil {
		return nil, err
	}
	residues, errs := make([]residue, len(s.groups)), make([]error, len(s.groups))
	stopped := parallel.For(ctx, len(s.groups), func(i int) { residues[i], errs[i] = s.findResidue(ctx, i, prec) })
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return residues, stopped
}

func (s *Sum) findResidue(ctx context.Context, own int, prec uint) (residue, error) {
	zeta, err := s.groups[own].Pole(ctx, prec)
	if err != nil {
		return residue{}, err
	}
	m, one := s.groups[own].Count, precise.Int(1, prec)
	z := series.Polynomial([]precise.Ball{zeta, one}, m+1)
	aboveOne := z.AddConst(one.Neg()).Truncate(m)
	// The tails have one factor z − 1 fewer than the masses.
	tails, err := aboveOne.Pow(ctx, big.NewRat(int64(countLinks(s.groups)-1), 1))
	if err != nil {
		return residue{}, err
	}
	for i, g := range s.groups {
		arrivals, count := series.New(g.Law.Taylor(zeta, m+1)), big.NewRat(int64(g.Count), 1)
		var factor series.Ball
		if i == own {
			factor, err = inversePower(ctx, z.Sub(arrivals).Shift(-1))
		} else {
			factor, err = z.Sub(arrivals).Truncate(m).Pow(ctx, new(big.Rat).Neg(count))
		}
		if err == nil {
			tails, err = tails.Mul(ctx, factor)
		}
		if err == nil && s.system {
			tails, err = tails.Mul(ctx, series.New(g.Law.Sum(int64(g.Count)).Taylor(zeta, m)))
		}
		if err != nil {
			return residue{}, err
		}
		tails = tails.Scale(precise.Rat(plain.Idle(g.Law), prec).PowInt(int64(g.Count)))
	}
	masses, err := tails.Mul(ctx, aboveOne)
	return residue{zeta, masses.Coeffs(), tails.Coeffs()}, err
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
