package shared

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
)

// A far mass or tail is Cauchy's integral of G(z)/zⁿ⁺¹, or of that over z − 1, on a circle just
// outside |z| = 1. Widening the circle to a radius ρ passes the dominant poles of the heaviest
// links, whose residues give the value. The error is the integral that is left, which is at most
// the greatest |G| on the circle over ρⁿ, and over ρ − 1 too for a tail. A ρ that is larger than the
// least pole by the factor 2^(bits/n) makes it negligible, so the time does not grow with n.

const (
	// farFrom is the least n for which residues are tried. Below it a table is as quick.
	farFrom = 256
	// clearanceNodes is about the number of points at which [oneserver.Clearance] evaluates a law.
	clearanceNodes = 60
	// farSlack is how many bits short of the precision a value from residues may be.
	farSlack = 16
)

// far returns a value from residues, or the unknown ball if the table of r is the better route.
func (s *Sum) far(ctx context.Context, n int, r request) (precise.Ball, error) {
	if s.hasEqualLoads() {
		return precise.Unknown(), nil
	}
	const prec = 2 * boundBits // the circle only serves a bound
	pole, err := Pole(s.groups)(ctx, prec)
	if err != nil {
		return pole, err
	}
	// The bound on the circle exceeds the value by up to a factor n², and a bit for each link.
	bits := float64(r.prec) + 2*math.Log2(float64(n)) + float64(countLinks(s.groups))
	rho := pole.WithPrec(prec).Mul(precise.Float(bits*math.Ln2/float64(n), prec).Exp()).Mid()
	var work cost.Work
	for i, g := range s.groups {
		work = work.Plus(cost.PGF(g.Law, prec))
		if a, _ := g.Law.PGF(rho); !a.Less(rho) {
			work = work.Plus(cost.PGF(g.Law, prec).Repeated(clearanceNodes))
			if _, known := s.knownResidues.Load(residueKey{i, r.prec}); !known {
				work = work.Plus(s.residueWork(g, r.prec+s.cancelledBits()))
			}
		}
	}
	if !work.Affordable() || !s.ledger.PrefersSingle(r, work, s.leastTableWork(r)) {
		return precise.Unknown(), nil
	}
	value, err := s.byResidues(ctx, n, r.tail, rho, r.prec)
	if err != nil || value.Accuracy() < int(r.prec)-farSlack && r.size <= longestTable {
		return precise.Unknown(), err
	}
	return value, nil
}

// hasEqualLoads reports whether two groups have one load. The cancellation between their
// residues cannot then be estimated from the loads.
func (s *Sum) hasEqualLoads() bool {
	return slices.ContainsFunc(s.loadSteps(), func(step *big.Rat) bool { return step.Sign() == 0 })
}

// byResidues returns a mass or a tail from the poles inside the circle of radius rho > 1. It is
// unknown unless those are proven to be dominant poles of links.
func (s *Sum) byResidues(ctx context.Context, n int, tail bool, rho precise.Ball, prec uint) (precise.Ball, error) {
	rest := s.idle(rho.Prec()).Quo(rho.PowInt(int64(n)))
	if tail {
		rest = rest.Quo(rho.AddInt(-1))
	}
	var inside []int
	for i, g := range s.groups {
		clearance, poleInside := oneserver.Clearance(ctx, g.Law, rho)
		factor := clearance.Inv()
		if s.system {
			a, _ := g.Law.PGF(rho)
			factor = factor.Mul(a)
		}
		if rest = rest.Mul(factor.PowInt(int64(g.Count))); !rest.IsFinite() {
			return rest, ctx.Err()
		}
		if poleInside {
			inside = append(inside, i)
		}
	}
	sum, err := s.sumResidues(ctx, inside, n, tail, prec)
	return sum.Widen(rest), err
}
