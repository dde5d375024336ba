package priority

import (
	"context"
	"math/bits"

	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/plain"
)

// The first M tails tₙ come at once from the values of T(z) = Σ tₙ·zⁿ at M points
// spread evenly over a circle |z| = r. Their discrete Fourier transform is exactly
//
//	tₙ·rⁿ + tₙ₊M·rⁿ⁺ᴹ + tₙ₊₂M·rⁿ⁺²ᴹ + ...
//
// No tail is negative. So for r < ρ < R, the radius of convergence, the unwanted
// terms add up to at most T(ρ)·(r/ρ)ⁿ⁺ᴹ. With ρ close to R, tₙ is within a power of
// M of T(ρ)/ρⁿ, and (r/ρ)ᴹ = 2⁻ᵖ leaves it nearly p bits. Dividing by rⁿ magnifies
// rounding by at most 2ᵖ, which working at 2p bits pays for. The time is that of
// M/2 solutions of y = Φ(y, z), however small the tails are.

// arcPoints is the number of neighbouring points that one goroutine takes at a time.
const arcPoints = 64

// tailsByCircle returns the tails at 0 to size−1, for a size that is a power of
// two. It returns nil if prec is too low to prove them.
func (m *Low) tailsByCircle(ctx context.Context, of Variable, size int, prec uint) ([]precise.Ball, error) {
	logSize := uint(bits.Len(uint(size)))
	target := prec + logSize
	work := 2*target + logSize
	k := m.kernel(of)
	// A complex product is about 20 terms of a dot product, a point about 4 full evaluations.
	if err := plain.CheckWork(20*float64(size)*(2*k.cost(work)+float64(logSize)), work, 8*size); err != nil {
		return nil, err
	}
	radius, err := m.Dominant(of).Refine(ctx, 15, func(b precise.Ball) bool { return b.Accuracy() > int(logSize)+8 })
	if err != nil {
		return nil, err
	}
	gap := radius.Lower().WithPrec(work).Ldexp(-int64(logSize) - 1)
	outer := radius.Lower().Sub(gap).Mid()
	rho := outer.Sub(gap).Mid()
	s, ok := newSolver(ctx, k, rho, outer)
	if !ok {
		return nil, ctx.Err()
	}
	shrink := precise.Int(2, 64).Log().MulInt(-int64(target)).QuoInt(int64(size)).Exp()
	r := rho.WithPrec(64).Mul(shrink).Lower().WithPrec(work)

	tail := m.tailFunction(of, work)
	roots := rootsOfUnity(size, work)
	values := make([]precise.Complex, size)
	err = parallel.For(ctx, (len(roots)+arcPoints-1)/arcPoints, func(arc int) {
		var y, before precise.Complex
		for i := arc * arcPoints; i < min(len(roots), (arc+1)*arcPoints) && ctx.Err() == nil; i++ {
			z, start := roots[i].Scale(r), y
			if i%arcPoints > 1 {
				start = y.Add(y.Sub(before))
			}
			found, section := s.solve(ctx, z, start)
			y, before = found, y
			values[i] = tail(z, y, section)
			if i > 0 && i < size/2 {
				values[size-i] = values[i].Conj()
			}
		}
	})
	if err != nil {
		return nil, err
	}
	if err := transform(ctx, values, roots); err != nil {
		return nil, err
	}

	y, section := s.solve(ctx, inPlane(rho), precise.Complex{})
	unwanted := tail(inPlane(rho), y, section).Real().Mul(r.Quo(rho).PowInt(int64(size))).WithPrec(64)
	tails := make([]precise.Ball, size)
	scale, step, boundStep := precise.Int(1, work).QuoInt(int64(size)), r.Inv(), rho.WithPrec(64).Inv()
	for n := range tails {
		tails[n] = values[n].Real().Mul(scale).Widen(unwanted)
		scale, unwanted = scale.Mul(step), unwanted.Mul(boundStep)
	}
	return tails, ctx.Err()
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

// rootsOfUnity returns e^(2πik/size) for k = 0 to size/2.
func rootsOfUnity(size int, prec uint) []precise.Complex {
	sin, cos := precise.Pi(prec).QuoInt(int64(size / 2)).SinCos()
	roots := append(make([]precise.Complex, 0, size/2+1), precise.Complex128(1, prec), precise.Rect(cos, sin))
	for k := 2; k <= size/2; k++ {
		roots = append(roots, roots[k/2].Mul(roots[k-k/2]))
	}
	return roots
}

// transform replaces values[n] with Σ values[k]·e^(−2πikn/size), by Cooley and Tukey's method.
func transform(ctx context.Context, values, roots []precise.Complex) error {
	size := len(values)
	for i := range values {
		if j := int(bits.Reverse(uint(i)) >> (bits.LeadingZeros(uint(size)) + 1)); i < j {
			values[i], values[j] = values[j], values[i]
		}
	}
	for half := 1; half < size; half *= 2 {
		err := parallel.For(ctx, size/2, func(pair int) {
			k := pair % half
			i := 2*pair - k
			turned := values[i+half]
			if k > 0 {
				turned = turned.Mul(roots[k*(size/2/half)].Conj())
			}
			values[i], values[i+half] = values[i].Add(turned), values[i].Sub(turned)
		})
		if err != nil {
			return err
		}
	}
	return nil
}
