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
	all := make([]int, len(s.groups))
	for i := range all {
		all[i] = i
	}
	return s.sumResidues(ctx, all, n, tail, prec)
}

// sumResidues returns the part of a mass or a tail that is due to the poles of some groups.
func (s *Sum) sumResidues(ctx context.Context, groups []int, n int, tail bool, prec uint) (precise.Ball, error) {
	residues, err := s.findResidues(ctx, groups, prec)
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
		power := []precise.Ball{x.PowInt(int64(n) + 1)}
		for k := 1; k < len(regular); k++ {
			power = append(power, power[k-1].Mul(x).MulInt(-int64(n)-int64(k)).QuoInt(int64(k)))
		}
		sum = sum.Sub(precise.Convolve(power, regular))
	}
	return sum, ctx.Err()
}

// A residueKey names the residue of one group at one precision.
type residueKey struct {
	group int
	prec  uint
}

func (s *Sum) findResidues(ctx context.Context, groups []int, prec uint) ([]residue, error) {
	fine := prec + s.cancelledBits()
	var work cost.Work
	for _, i := range groups {
		work = work.Plus(s.residueWork(s.groups[i], fine))
	}
	if err := work.Check(""); err != nil {
		return nil, err
	}
	return inParallel(ctx, groups, func(i int) (residue, error) {
		return s.residues.Get(ctx, residueKey{i, prec}, func() (residue, error) {
			s.knownResidues.Store(residueKey{i, prec}, true)
			return s.findResidue(ctx, i, fine)
		})
	})
}

// residueWork estimates the work of one group's residue.
func (s *Sum) residueWork(g Group, prec uint) cost.Work {
	m, groups := float64(g.Count), float64(len(s.groups))
	exponentials := float64(len(slices.CompactFunc(slices.Clone(s.loadSteps()), equal)))
	products := 2*m*m + groups*(m*m+4*ballStep) + (4+exponentials)*math.Sqrt(float64(prec))
	return cost.Products(products, prec).Plus(cost.Balls(16*m, prec))
}

// cancelledBits estimates what the sum of the residues loses: a few bits for each link to
// alternating signs, or more where a residue has the small distances to other poles as divisors.
func cancelledBits(groups []Group) uint {
	loads := make([]precise.Ball, len(groups))
	for i, g := range groups {
		load := g.Law.Mean()
		loads[i] = precise.Rat(load, boundBits+2*uint(load.Denom().BitLen()))
	}
	links := float64(countLinks(groups))
	most := 4 * links
	for i, own := range groups {
		sum, nearest := links, 0.0
		for j, g := range groups {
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
func loadSteps(groups []Group) (steps []*big.Rat) {
	last := new(big.Rat)
	for _, g := range groups {
		steps, last = append(steps, last.Sub(g.Law.Mean(), last)), g.Law.Mean()
	}
	return steps
}
