package priority

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/pgf"
)

// Chernoff returns the Chernoff bound on P[X > n], if m.Waits().
func (m *Low) Chernoff(ctx context.Context, of Variable, n int, prec uint) (precise.Ball, error) {
	if m.Moments(of).Mean.Cmp(big.NewRat(int64(n+1), 1)) >= 0 {
		return precise.Int(1, prec), nil
	}
	_, end, err := m.singularity(ctx, of, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	return pgf.Chernoff(ctx, func(z precise.Ball) pgf.Product {
		y := solutionBelow(ctx, m.kernel(of), z, end.y)
		if of.isTime() {
			return m.delayProduct(of, z, y)
		}
		return m.contentsProduct(of, z, y)
	}, end.z, n, prec)
}

// solutionBelow returns three Taylor coefficients of the kernel's solution at a real z
// before its singularity, where the solution is end. They are unknown once ctx has ended.
func solutionBelow(ctx context.Context, k kernel, z, end precise.Ball) [3]precise.Ball {
	// Φ(y, z) − y is convex in y, positive at 0 and negative at end: it has one zero between.
	section := k.section(z)
	y, _ := precise.BracketRoot(ctx, func(y precise.Ball) (value, slope precise.Ball) {
		value, slope = section(y)
		return value.Sub(y), slope.AddInt(-1)
	}, precise.Ball{}, end.Lower(), z.Prec())
	p := k.partials(y, z)
	slack := p.y.Neg().AddInt(1)
	slope := p.z.Quo(slack)
	return [3]precise.Ball{y, slope, p.yy.Mul(slope.Sqr()).Add(p.zz).Ldexp(-1).Add(p.yz.Mul(slope)).Quo(slack)}
}

// contentsProduct evaluates (6).
func (m *Low) contentsProduct(of Variable, z precise.Ball, y [3]precise.Ball) pgf.Product {
	one := precise.Int(1, z.Prec())
	low, _ := m.joint.section(z)(one)
	p := m.joint.partials(one, z)
	g := pgf.Constant(precise.Rat(m.idle, z.Prec())).
		Times(1, z.AddInt(-1), one, precise.Ball{}).
		Times(1, y[0].AddInt(-1), y[1], y[2]).
		Times(-1, z.Sub(y[0]), one.Sub(y[1]), y[2].Neg()).
		Times(-1, low.AddInt(-1), p.z, p.zz.Ldexp(-1))
	if of == System {
		return g.Times(1, low, p.z, p.zz.Ldexp(-1))
	}
	return g
}

// delayProduct evaluates (12).
func (m *Low) delayProduct(of Variable, z precise.Ball, v [3]precise.Ball) pgf.Product {
	a := m.joint.Total().Taylor(v[0], 3)
	a[1], a[2] = a[1].Mul(v[1]), a[1].Mul(v[2]).Add(a[2].Mul(v[1].Sqr())) // now of A_T(V(z))
	g := pgf.Constant(precise.Rat(quo(m.idle, m.mean), z.Prec())).
		Times(1, z.Mul(a[0]).Sub(v[0]), z.Mul(a[1]).Add(a[0]).Sub(v[1]), z.Mul(a[2]).Add(a[1]).Sub(v[2])).
		Times(-1, v[0].Sub(a[0]), v[1].Sub(a[1]), v[2].Sub(a[2]))
	if of == Wait {
		return g.Times(-1, z, precise.Int(1, z.Prec()), precise.Ball{})
	}
	return g
}
