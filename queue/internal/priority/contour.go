package priority

import (
	"context"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// A far tail is the integral of f(x) = N(x)/(x − A_T(x)) over a circle just outside |x| = 1 (see
// [integrand]). Moving the circle out to the branch point makes f a narrow bell around the
// positive axis. The trapezoid rule then needs a number of nodes that depends on the precision
// and not on n, because all others are negligible. On the way the circle may pass the pole ζ = z_T.
//
// Take M nodes on the circle |x| = r, at the solutions of (x/r)ᴹ = −1, and let S be the mean of
// x·f(x) over them. The function k(x) = 1/(1 + (x/r)ᴹ) has its poles at the nodes. Take two more
// circles, with 1 < inner < r < outer. Between |x| = 1 and the outer one, f has no singularity but ζ:
// [oneserver.Clearance] proves that for the denominator, and a finite bound on that circle for N.
// The residue theorem for f·k on the ring between those two circles gives
//
//	tail = S − weight·(the residue of f at ζ) + the aliasing error,
//
// where the weight is 1 for ζ below the ring, k(ζ) within it, and 0 beyond. So the formula passes
// smoothly from the regime of the pole to that of the branch point. With B(ρ) for the greatest
// |x·f(x)| on the circle |x| = ρ, the aliasing error is at most
//
//	B(outer)/((outer/r)ᴹ − 1) + B(inner)/((r/inner)ᴹ − 1).
//
// If the pole lies well before the branch point, no nodes are needed. The tail is then minus the
// residue, to within the integral over the outer circle, which is at most B(outer).
type contour struct {
	f      integrand
	total  law.Law
	pole   precise.Ball // ζ
	cutoff precise.Ball // a node is left out if |Z| is above this

	inner, radius, outer precise.Ball // all exact; only outer is set if there are no nodes
	nodes                int64        // M, which is even

	// The results of [oneserver.Clearance] on the outer circle.
	clearance  precise.Ball
	poleInside bool
}

// tail returns the integral.
func (c *contour) tail(ctx context.Context) (precise.Ball, error) {
	tail := precise.Ball{}.Widen(c.f.remainder(c.cutoff))
	if c.poleInside {
		weight := precise.Int(1, 0)
		if c.nodes > 0 && !c.pole.Less(c.inner) {
			weight = c.pole.Quo(c.radius).PowInt(c.nodes).AddInt(1).Inv()
		}
		tail = tail.Sub(c.residue().Mul(weight))
	}
	if c.nodes == 0 {
		return tail.Widen(c.greatest(c.outer)), ctx.Err()
	}
	outward := c.greatest(c.outer).Quo(c.outer.Quo(c.radius).PowInt(c.nodes).AddInt(-1))
	inward := c.greatest(c.inner).Quo(c.radius.Quo(c.inner).PowInt(c.nodes).AddInt(-1))
	return tail.Add(c.trapezoid(ctx)).Widen(outward).Widen(inward), ctx.Err()
}

// residue returns that of f at ζ.
func (c *contour) residue() precise.Ball {
	x := precise.Rect(c.pole, precise.Ball{})
	a, slope := c.f.base().ComplexPGF(x)
	_, totalSlope := c.total.PGF(c.pole)
	return c.f.numerator(x, a, slope, c.cutoff).Real().Widen(c.f.bound(c.pole, c.cutoff)).Quo(totalSlope.Neg().AddInt(1))
}

// z returns Z(r), or a little less. It is the least |Z| on the circle of that radius.
func (c *contour) z(r precise.Ball) precise.Ball {
	a, _ := c.f.base().PGF(r)
	return c.f.leastZ(r, precise.Rect(a.Quo(r), precise.Ball{})).Lower()
}

// greatest returns B(r). It is unknown if that circle may pass through ζ.
func (c *contour) greatest(r precise.Ball) precise.Ball {
	return c.f.bound(r, c.z(r)).Mul(c.reciprocal(r, r.Sub(c.pole).Abs()))
}

// reciprocal bounds |x/(x − A_T(x))| for |x| = r ≤ outer, at the given distance or more from ζ.
//
// The denominator is (x − 1)·(1 − H(x)). If ζ is inside the outer circle, (x − ζ)/(1 − H(x)) is
// analytic in that disc, and so it is greatest on the circle. Otherwise 1/(1 − H(x)) is.
func (c *contour) reciprocal(r, distance precise.Ball) precise.Ball {
	bound := r.Quo(r.AddInt(-1).Mul(c.clearance))
	if c.poleInside {
		return bound.Mul(c.outer.Add(c.pole)).Quo(distance)
	}
	return bound
}

// A node is the point of the trapezoid rule at the angle (2·index + 1)·π/M.
type node struct {
	index int64
	w     precise.Complex // A(x)/x
	term  precise.Ball    // the real part of x·f(x), or 0 if the node is left out
}

// trapezoid returns S, from the nodes of the upper half circle.
//
// It bisects the range of nodes, and leaves out every arc on which |Z| is above the cutoff.
// As a function of the angle, A(x)/x has a second derivative of at most bend = Σ (k−1)²·aₖ·rᵏ⁻¹.
// So on an arc of Δ radians it stays within bend·Δ²/8 of the chord between its two ends.
func (c *contour) trapezoid(ctx context.Context) precise.Ball {
	r, half := c.radius, precise.Pi(c.radius.Prec()).QuoInt(c.nodes) // half the angle between two nodes
	a := c.f.base().Taylor(r, 3)
	sag := a[2].Mul(r).Ldexp(1).Sub(a[1]).Add(a[0].Quo(r)).Mul(half.Sqr()).Ldexp(-1) // bend·Δ²/8 for neighbours
	var between func(from, to node) precise.Ball
	between = func(from, to node) precise.Ball {
		span := to.index - from.index
		if slack := sag.MulInt(span).MulInt(span); span < 2 || ctx.Err() != nil || c.negligible(from.w.Widen(slack)) && c.negligible(to.w.Widen(slack)) {
			return precise.Ball{}
		}
		middle := c.node(from.index+span/2, half)
		return between(from, middle).Add(middle.term).Add(between(middle, to))
	}
	first, last := c.node(0, half), c.node(c.nodes/2-1, half)
	mean := first.term.Add(between(first, last)).Add(last.term).QuoInt(c.nodes / 2)
	// Left out or not, each numerator is within one bound of the truth, and each node is at
	// least r·sin(π/M) ≥ 2r/M away from the real axis.
	return mean.Widen(c.f.bound(r, c.cutoff).Mul(c.reciprocal(r, r.QuoInt(c.nodes/2))))
}

func (c *contour) negligible(w precise.Complex) bool { return c.cutoff.Less(c.f.leastZ(c.radius, w)) }

func (c *contour) node(index int64, half precise.Ball) node {
	sin, cos := half.MulInt(2*index + 1).SinCos()
	x := precise.Rect(cos, sin).Scale(c.radius)
	a, slope := c.f.base().ComplexPGF(x)
	at := node{index: index, w: a.Quo(x)}
	if !c.negligible(at.w) {
		total, _ := c.total.ComplexPGF(x)
		at.term = c.f.numerator(x, a, slope, c.cutoff).Mul(x).Quo(x.Sub(total)).Real()
	}
	return at
}
