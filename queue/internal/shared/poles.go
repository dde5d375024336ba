package shared

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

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
	work, steps := cost.Work{}, s.loadSteps()
	groups, exponentials := float64(len(s.groups)), float64(len(slices.CompactFunc(slices.Clone(steps), equal)))
	for _, g := range s.groups {
		m := float64(g.Count)
		products := m*m*m/6 + groups*(m*m+4) + (4+exponentials)*math.Sqrt(float64(prec))
		work = work.Plus(cost.Products(products, prec)).Plus(cost.Balls(m*(m+8), prec))
	}
	if err := work.Check(""); err != nil {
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
