package oneserver

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// maxClearanceSteps is the number of points on a half circle after which Clearance gives up.
const maxClearanceSteps = 1 << 13

// Clearance returns a positive lower bound of |1 − H(x)| on the circle |x| = rho, for
// rho > 1, and tells whether the dominant pole ζ lies inside. It proves that 1 − H has no other
// zero in that disc. The bound is unknown if there is one, or if the precision of rho is too low.
//
// No coefficient of H is negative, so for rho < ζ the bound is 1 − H(rho). Otherwise the zeros
// are counted by the argument principle. A step of Δ radians along the circle changes H by at
// most Δ·rho·H′(rho). Each step is so short that 1 − H stays in the disc of radius |g|/2 around
// its computed value g at the start of the step. Such a disc is seen from 0 within 30° of g, so
// the angles from each g to the next add up to the true change of argument, give or take 60°.
// By symmetry, that change over half the circle is 180° for each zero.
func Clearance(ctx context.Context, l law.Law, rho precise.Ball) (bound precise.Ball, poleInside bool) {
	// A bound needs few bits, but 1 − H cancels at a load near 0 or 1.
	extreme := -precise.Rat(new(big.Rat).Mul(l.Mean(), Idle(l)), 64).Log2()
	rho = rho.WithPrec(min(rho.Prec(), 128+3*uint(extreme)))
	a, slope := l.PGF(rho)
	above := rho.AddInt(-1)
	start := rho.Sub(a).Quo(above)
	if start.Positive() {
		return start.Lower(), false
	}
	speed := slope.Add(start).AddInt(-1).Quo(above).Mul(rho).WithPrec(64)                               // from H = (A − 1)/(x − 1)
	if fewest := 2 * math.Pi * speed.Quo(start.Neg().AddInt(2)).Float64(); fewest > maxClearanceSteps { // as |1 − H| ≤ 1 + H(rho)
		return precise.Unknown(), false
	}
	pi, angle, turned := precise.Pi(rho.Prec()), precise.Int(0, rho.Prec()), 0.0
	var last precise.Complex
	for step := 0; step < maxClearanceSteps && turned < 2*math.Pi && ctx.Err() == nil; step++ {
		atEnd := !angle.Less(pi)
		if atEnd {
			angle = pi
		}
		sin, cos := angle.SinCos()
		x := precise.Rect(cos, sin).Scale(rho)
		value, _ := l.ComplexPGF(x)
		g := x.Sub(value).Quo(x.AddInt(-1)).WithPrec(64)
		half := g.Mid().Abs().Ldexp(-1).Lower()
		reach := half.Sub(g.Rad()).Quo(speed)
		if !reach.Positive() {
			break
		}
		if step == 0 || half.Less(bound) {
			bound = half
		}
		if step > 0 {
			turned += cmplx.Phase(g.Mid().Quo(last).Complex128())
		}
		if atEnd {
			if math.Round(turned/math.Pi) != 1 {
				break
			}
			return bound, true
		}
		angle, last = angle.Add(reach.Lower()).Lower(), g.Mid()
	}
	return precise.Unknown(), false
}
