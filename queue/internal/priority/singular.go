package priority

import (
	"context"

	"github.com/deeptail/deeptail/precise"
)

// A Regime tells which singularity is nearest to the origin.
type Regime int

// The regimes, in the order of the three cases of (26) and (30).
const (
	AtPole Regime = iota
	AtBoth
	AtBranchPoint
)

// exactTestBits is the precision from which a margin that may be zero is tested exactly.
// Euclid's algorithm is slow for long laws, so balls are tried first.
const exactTestBits = 2048

// A point is a z together with the solution y of a kernel there.
type point struct{ y, z precise.Ball }

// family returns one variable for all those that share their singularities with v.
func (v Variable) family() Variable {
	if v.isTime() {
		return Delay
	}
	return System
}

// Branches reports whether there is a branch point. There is none when high cells
// come one at a time, since the kernel is then linear in y.
func (m *Low) Branches() bool { return m.joint.High().Support().Greatest > 1 }

// Pole returns the z at which the denominator of (6) or (12) vanishes: z_T for the
// contents and z_T/A₁(z_T) for the delay. In the regime AtBranchPoint it does so
// only on the other branch of the kernel's solution.
func (m *Low) Pole(of Variable) precise.Real {
	if !of.isTime() {
		return m.totalPole
	}
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		pole, err := m.totalPole(ctx, prec)
		high, _ := m.joint.High().PGF(pole)
		return pole.Quo(high), err
	}
}

// BranchPoint returns the branch point of Y(z) or V(z), if m.Branches().
func (m *Low) BranchPoint(of Variable) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		b, err := m.branchPoint(ctx, of, prec)
		return b.z, err
	}
}

func (m *Low) branchPoint(ctx context.Context, of Variable, prec uint) (point, error) {
	return m.branchPoints.Get(ctx, key{of: of.family(), prec: prec}, func() (point, error) {
		y, z, err := m.kernel(of).branchPoint(ctx, prec)
		if err == nil {
			err = ctx.Err()
		}
		return point{y, z}, err
	})
}

// Dominant returns the radius of convergence of a variable's generating function.
func (m *Low) Dominant(of Variable) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		_, at, err := m.singularity(ctx, of, prec)
		return at.z, err
	}
}

// singularity returns the regime and the dominant singularity.
func (m *Low) singularity(ctx context.Context, of Variable, prec uint) (regime Regime, at point, err error) {
	if regime, err = m.Regime(ctx, of); err != nil {
		return regime, at, err
	}
	if regime == AtBranchPoint {
		at, err = m.branchPoint(ctx, of, prec)
	} else if at.y, err = m.totalPole(ctx, prec); err == nil {
		at.z, err = m.Pole(of)(ctx, prec)
	}
	return regime, at, err
}

// Regime decides which singularity dominates, if m.Waits().
//
// At z = m.Pole(of), the convex equation y = Φ(y, z) has the solution y = z_T. The
// power series y(z) takes the smaller solution, at which ∂Φ/∂y ≤ 1, with equality at
// the branch point alone. So the sign of the margin ∂Φ/∂y − 1 at z_T is the answer.
func (m *Low) Regime(ctx context.Context, of Variable) (Regime, error) {
	if !m.Branches() {
		return AtPole, nil
	}
	return m.regimes.Get(ctx, of.family(), func() (Regime, error) {
		tested := false
		margin, err := precise.Real(func(ctx context.Context, prec uint) (precise.Ball, error) {
			y, err := m.totalPole(ctx, prec)
			if err != nil {
				return y, err
			}
			z, err := m.Pole(of)(ctx, prec)
			_, slope := m.kernel(of).section(z)(y)
			if margin := slope.AddInt(-1); err != nil || tested || prec < exactTestBits || !margin.ContainsZero() {
				return margin, err
			}
			tested = true
			if zero, err := coincide(ctx, m.joint, of, y); zero || err != nil {
				return precise.Int(0, prec), err
			}
			return precise.Unknown(), nil
		}).Refine(ctx, 15, func(b precise.Ball) bool { return b.IsZero() || !b.ContainsZero() })
		switch {
		case margin.IsZero():
			return AtBoth, err
		case margin.Negative():
			return AtPole, err
		}
		return AtBranchPoint, err
	})
}
