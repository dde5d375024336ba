package shared

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
	"github.com/deeptail/deeptail/queue/internal/pgf"
)

// Chernoff returns the bound (12) on P[X > n]: the least value of Q(x)/xⁿ⁺¹ for x ≥ 1.
// Some link must have a pole.
func (s *Sum) Chernoff(ctx context.Context, n int, prec uint) (precise.Ball, error) {
	if s.Moments().Mean.Cmp(big.NewRat(int64(n+1), 1)) >= 0 {
		return precise.Int(1, prec), nil
	}
	// The search takes two evaluations at full precision, each an exponential for every group.
	if err := cost.Products(float64(len(s.groups))*float64(prec)/16, prec).Check(""); err != nil {
		return precise.Unknown(), err
	}
	pole, err := Pole(s.groups)(ctx, prec)
	if err != nil {
		return pole, err
	}
	return pgf.Chernoff(ctx, func(x precise.Ball) pgf.Product { return s.product(ctx, x) }, pole, n, prec)
}

// product evaluates (42) at an x below the pole, other than 1. It is unknown once ctx has ended.
func (s *Sum) product(ctx context.Context, x precise.Ball) pgf.Product {
	one := precise.Int(1, x.Prec())
	q := pgf.Constant(one).Times(countLinks(s.groups), x.AddInt(-1), one, precise.Ball{})
	for _, g := range s.groups {
		if ctx.Err() != nil {
			x = precise.Unknown()
		}
		a, scale := g.Law.Taylor(x, 3), precise.Rat(oneserver.Idle(g.Law), x.Prec()).Inv()
		q = q.Times(-g.Count, x.Sub(a[0]).Mul(scale), one.Sub(a[1]).Mul(scale), a[2].Neg().Mul(scale))
		if s.system {
			q = q.Times(g.Count, a...)
		}
	}
	return q
}
