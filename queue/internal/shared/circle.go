package shared

import (
	"context"
	"math/bits"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/pgf"
)

func (r request) circle() pgf.Circle {
	return pgf.Circle{Size: 1 << bits.Len(uint(r.size-1)), Prec: r.prec}
}

func (s *Sum) circleWork(r request) cost.Work {
	circle, products := r.circle(), 10.0
	for _, g := range s.groups {
		products += g.Law.Products(circle.WorkPrec()) + 4*float64(bits.Len(uint(g.Count)))
	}
	return circle.Work(products)
}

// byCircle answers a request from the values of (42) on a circle.
//
// Its ρ is just inside the saddle point of size, where G(ρ)/ρⁿ is close to the last value
// asked for. The distance from the least such bound is made up for by more bits, down to
// the first n for which this size is chosen.
func (s *Sum) byCircle(ctx context.Context, r request) ([]precise.Ball, error) {
	first := r.size * 5 / 8
	near, err := s.saddle(ctx, first, r.tail)
	if err != nil {
		return nil, err
	}
	far, err := s.saddle(ctx, r.size, r.tail)
	if err != nil {
		return nil, err
	}
	circle := r.circle()
	circle.Prec += uint(max(0, far.logBound(first)-near.logBound(first)))
	work := circle.WorkPrec()
	rho := far.x.WithPrec(work).MulInt(int64(circle.Size - 1)).QuoInt(int64(circle.Size)).Lower()

	idle := s.idle(work)
	return circle.Coefficients(ctx, func() pgf.Arc {
		return func(z precise.Complex) precise.Complex {
			masses := s.complexProduct(ctx, z).Scale(idle)
			if r.tail {
				return masses.AddInt(-1).Quo(z.AddInt(-1))
			}
			return masses
		}
	}, rho)
}

// complexProduct evaluates (42) without its constant factor. It stops short once ctx has ended.
func (s *Sum) complexProduct(ctx context.Context, z precise.Complex) precise.Complex {
	above, below := z.AddInt(-1).PowInt(int64(countLinks(s.groups))), precise.Complex128(1, z.Prec())
	for i := 0; i < len(s.groups) && ctx.Err() == nil; i++ {
		a, _ := s.groups[i].Law.ComplexPGF(z)
		count := int64(s.groups[i].Count)
		if below = below.Mul(z.Sub(a).PowInt(count)); s.system {
			above = above.Mul(a.PowInt(count))
		}
	}
	return above.Quo(below)
}
