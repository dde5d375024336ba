package priority

import (
	"context"
	"math/bits"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/pgf"
)

// tailsByCircle returns the tails at 0 to size−1, for a size that is a power of
// two. It returns nil if prec is too low to prove them.
//
// They are the coefficients of T(z), which has no negative ones and so converges up
// to its first singularity R on the positive axis. The circle's ρ is about R·(1 − 1/size),
// where a tail is within a power of size of T(ρ)/ρⁿ in every regime.
func (m *Low) tailsByCircle(ctx context.Context, of Variable, size int, prec uint) ([]precise.Ball, error) {
	circle, k := pgf.Circle{Size: size, Prec: prec}, m.kernel(of)
	work, logSize := circle.WorkPrec(), bits.Len(uint(size))
	if err := m.circleWork(of, size, prec).Check(""); err != nil {
		return nil, err
	}
	radius, err := m.Dominant(of).Refine(ctx, 15, func(b precise.Ball) bool { return b.Accuracy() > logSize+8 })
	if err != nil {
		return nil, err
	}
	gap := radius.Lower().WithPrec(work).Ldexp(-int64(logSize) - 1)
	outer := radius.Lower().Sub(gap).Mid().WithPrec(work).Mid()
	rho := outer.Sub(gap).Mid()
	s, ok := newSolver(ctx, k, rho, outer)
	if !ok {
		return nil, ctx.Err()
	}
	tail := m.tailFunction(of, work)
	return circle.Coefficients(ctx, func() pgf.Arc {
		solve := s.follow(ctx)
		return func(z precise.Complex) precise.Complex {
			y, section := solve(z)
			return tail(z, y, section)
		}
	}, rho)
}

func (m *Low) circleWork(of Variable, size int, prec uint) cost.Work {
	circle := pgf.Circle{Size: size, Prec: prec}
	return circle.Work(evaluationsPerPoint * m.kernel(of).cost(circle.WorkPrec()))
}

// tailFunction returns T(z) = (1 − G(z))/(1 − z), where G generates the masses of
// a variable. It is given z, the kernel's solution y there, and the kernel at z.
func (m *Low) tailFunction(of Variable, prec uint) func(z, y precise.Complex, section complexFunc) precise.Complex {
	one, idle := precise.Complex128(1, prec), precise.Rat(m.idle, prec)
	if of == Delay {
		scale := precise.Rat(quo(m.idle, m.mean), prec)
		return func(z, v precise.Complex, _ complexFunc) precise.Complex {
			total, _ := m.joint.Total().ComplexPGF(v)
			masses := z.Mul(total).Sub(v).Scale(scale).Quo(v.Sub(total)) // (12), with z·A₁(V) = V
			return masses.AddInt(-1).Quo(z.AddInt(-1))
		}
	}
	return func(z, y precise.Complex, section complexFunc) precise.Complex {
		low, _ := section(one)
		masses := z.AddInt(-1).Mul(y.AddInt(-1)).Scale(idle).Quo(z.Sub(y).Mul(low.AddInt(-1)))
		if of == System { // (6): the queue and one slot's arrivals
			masses = masses.Mul(low)
		}
		return masses.AddInt(-1).Quo(z.AddInt(-1))
	}
}
