package priority

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// An integrand writes the tail at one n ≥ 1 as the integral of N(x)/(x − A_T(x)) dx/2πi over a
// circle just outside |x| = 1.
//
// It comes from Cauchy's integral in z by a substitution z = Z(x) that solves the kernel's
// equation explicitly. On the real axis Z(1) = 1, and log Z is concave in log x. Its peak is the
// branch point, where the two sides of the cut in z open up into the two halves of a circle in x.
// N holds the factor Z(x)⁻ⁿ, so it is negligible wherever |Z| exceeds a certain cutoff.
type integrand interface {
	// base returns the law from whose generating function A the substitution is made.
	base() law.Law
	// leastZ returns a lower bound of |Z(x)| for |x| = r and A(x)/x in w. It is Z(x) for a real x.
	// The numbers w at which it is above any given level form a convex set.
	leastZ(r precise.Ball, w precise.Complex) precise.Ball
	// bound returns a bound of |N(x)| for |x| = r and |Z(x)| ≥ s. If it is finite for an s that
	// is at most Z(r), then N is analytic from the unit circle out to r.
	bound(r, s precise.Ball) precise.Ball
	// numerator returns a number within bound(|x|, cutoff) of N(x), given A(x) and A′(x).
	numerator(x, a, slope precise.Complex, cutoff precise.Ball) precise.Complex
	// remainder bounds the difference between the integral and the tail.
	remainder(cutoff precise.Ball) precise.Ball
	// branchX returns the x of the kernel's branch point.
	branchX(b point) precise.Ball
}

// integrand returns that of a variable other than Wait. It is nil for the contents under a
// joint pmf, whose kernel has no explicit solution.
func (m *Low) integrand(of Variable, n int) integrand {
	if of.isTime() {
		return delayIntegrand{m.joint.High(), quo(m.idle, m.mean), int64(n)}
	}
	if split, ok := m.joint.(*Split); ok {
		return contentsIntegrand{split, m.idle, of == System, int64(n)}
	}
	return nil
}

// A delayIntegrand has x = V(z), so that Z(x) = x/A₁(x) by (10). Equation (12) then gives
//
//	N(x) = (1 − λ)/λ₂ · (A₁(x)/x − A₁′(x)) · Z(x)¹⁻ⁿ,
//
// and a further term Z′/(Zⁿ·(1 − Z)), whose integral is 0 because |Z| > 1 on the circle.
type delayIntegrand struct {
	high  law.Law
	scale *big.Rat // (1 − λ)/λ₂
	n     int64
}

func (d delayIntegrand) base() law.Law { return d.high }

func (d delayIntegrand) leastZ(_ precise.Ball, w precise.Complex) precise.Ball {
	return w.Abs().Upper().Inv()
}

func (d delayIntegrand) bound(r, s precise.Ball) precise.Ball {
	a, slope := d.high.PGF(r)
	return a.Quo(r).Add(slope).MulRat(d.scale).Quo(s.PowInt(d.n - 1))
}

func (d delayIntegrand) numerator(x, a, slope precise.Complex, _ precise.Ball) precise.Complex {
	w := a.Quo(x)
	return w.Sub(slope).Mul(w.PowInt(d.n - 1)).Scale(precise.Rat(d.scale, x.Prec()))
}

func (d delayIntegrand) remainder(precise.Ball) precise.Ball { return precise.Ball{} }

func (d delayIntegrand) branchX(b point) precise.Ball { return b.y }

// A contentsIntegrand has x = αY(z) + (1−α)z, so that Y = A_T(x) and Z(x) = (x − α·A_T(x))/(1 − α).
// With u = α + (1−α)z, equation (6) has the factor
//
//	Ψ(x, z) = (A_T(x) − 1)/(A_T(u) − 1) = 1/(1 − α·(A_T(x) − A_T(u))/(x − u)),
//
// times A_T(u) if the cells in service count. Ψ is a power series in x and z with no negative
// coefficient, but it has poles where |z| is large. So it is cut after its term in zⁿ, which
// does not change the coefficient of zⁿ in (6). With Ψₙ for what is left,
//
//	N(x) = (1 − λ)·(1 − α·A_T′(x))·Ψₙ(x, Z(x))/Z(x)ⁿ⁺¹.
//
// For |z| ≥ s the quotient Ψₙ/zⁿ⁺¹ is at most Ψ(|x|, s)/sⁿ⁺¹, and for |z| ≤ s so is what was cut off.
type contentsIntegrand struct {
	split  *Split
	idle   *big.Rat // 1 − λ
	system bool
	n      int64
}

func (c contentsIntegrand) base() law.Law { return c.split.total }

func (c contentsIntegrand) leastZ(r precise.Ball, w precise.Complex) precise.Ball {
	return w.Real().MulRat(c.split.share).Neg().AddInt(1).Mul(r).Quo(precise.Rat(c.split.rest, r.Prec()))
}

// bound uses that A_T′ is convex, so its mean between r and u is at most the mean of its two ends.
func (c contentsIntegrand) bound(r, s precise.Ball) precise.Ball {
	_, slope := c.split.total.PGF(r)
	low, lowSlope := c.split.total.PGF(s.AddInt(-1).MulRat(c.split.rest).AddInt(1))
	slack := slope.Add(lowSlope).MulRat(c.split.share).Ldexp(-1).Neg().AddInt(1)
	if !slack.Positive() || !s.Positive() {
		return precise.Unknown()
	}
	bound := slope.MulRat(c.split.share).AddInt(1).MulRat(c.idle).Quo(slack.Mul(s.PowInt(c.n + 1)))
	if c.system {
		return bound.Mul(low)
	}
	return bound
}

// numerator returns 0 above the cutoff, and below it the formula with the whole of Ψ.
func (c contentsIntegrand) numerator(x, a, slope precise.Complex, cutoff precise.Ball) precise.Complex {
	share, rest := precise.Rat(c.split.share, x.Prec()), precise.Rat(c.split.rest, x.Prec())
	z := x.Sub(a.Scale(share)).Scale(rest.Inv())
	if size := z.Abs(); cutoff.Less(size) {
		return precise.Complex{}
	} else if !size.Less(cutoff) {
		return z.Widen(precise.Unknown())
	}
	low, _ := c.split.total.ComplexPGF(x.Sub(a.AddInt(-1).Scale(share)))
	value := slope.Scale(share).Neg().AddInt(1).Mul(a.AddInt(-1)).Quo(low.AddInt(-1).Mul(z.PowInt(c.n + 1)))
	if c.system {
		value = value.Mul(low)
	}
	return value.Scale(precise.Rat(c.idle, x.Prec()))
}

// remainder bounds what the cut changes in the residue at x = 1, where x − A_T(x) has the
// slope 1 − λ. With the whole of Ψ that residue is 1, the sum of all masses.
func (c contentsIntegrand) remainder(cutoff precise.Ball) precise.Ball {
	return c.bound(precise.Int(1, cutoff.Prec()), cutoff).Quo(precise.Rat(c.idle, cutoff.Prec()))
}

func (c contentsIntegrand) branchX(b point) precise.Ball {
	return b.y.MulRat(c.split.share).Add(b.z.MulRat(c.split.rest))
}
