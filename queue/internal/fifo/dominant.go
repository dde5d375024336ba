package fifo

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/zeros"
)

// powerBits pays for raising ζ to the greatest power that a query can need.
const powerBits = 56

// A residue holds the dominant pole's share of q: P[q > m] ≈ weight·ζ^−(m+1).
type residue struct {
	pole, inverse precise.Ball
	slot          precise.Ball // A(ζ)
	weight        precise.Ball
}

func (w *walk) residue(ctx context.Context, prec uint) (residue, error) {
	return w.residues.Get(ctx, prec, func() (residue, error) {
		factors, err := w.factors(ctx, prec)
		if err != nil {
			return residue{}, err
		}
		z, err := w.pole(ctx, prec+powerBits)
		if err != nil {
			return residue{}, err
		}
		var slope precise.Ball // B′(ζ)
		if n := w.stages(); n > 0 {
			slope = powerFraction(z, w.c*(n+1), n).MulRat(w.b.Mean())
		} else {
			_, slope = w.b.PGF(z)
		}
		weight := product(factors, z, onLine).Quo(product(factors, precise.Int(1, z.Prec()), onLine))
		weight = weight.MulRat(w.slack).Quo(slope.Sub(z.PowInt(w.c - 1).MulInt(w.c)))
		return residue{z, z.Inv(), powerFraction(z, w.c, w.s), weight}, nil
	})
}

// A ring is a circle beyond ζ that has no other pole of Q inside or on it.
type ring struct {
	radius precise.Ball // exact, or 0 if none was found
	floor  precise.Ball // at most |1 − φ| on the circle
}

// A dominant is the route of the residue at ζ.
//
// P[q + x > m] is the integral of Q(z)·X(z)/((z − 1)·z^(m+1)) around a circle between 1
// and ζ, over 2πi. Moving the circle out to the ring passes only the pole at ζ. On
// the ring, of radius r, |R(z)| ≤ r^(c−1), as the coefficients of R are a distribution.
// So what is left is at most (c − E[b])·X(r)/(floor·r^(m+1)).
type dominant struct {
	residue
	ring
	share, rest precise.Ball // the factors of ζ^−(m+1) and of r^−(m+1)
}

// dominant returns the route of the residue, if the rest is negligible at m.
func (w *walk) dominant(ctx context.Context, x extra, m int64, prec uint) (route, bool, error) {
	ring, err := w.ring.Get(ctx, struct{}{}, func() (ring, error) { return w.findRing(ctx) })
	if err != nil || ring.radius.IsZero() {
		return nil, false, err
	}
	pole, err := w.roughPole(ctx)
	decay := float64(m) * ln(ring.radius.Quo(pole)) / math.Ln2
	if err != nil || decay < float64(prec) {
		return nil, false, err
	}
	d := dominant{ring: ring}
	if d.residue, err = w.residue(ctx, prec); err != nil {
		return nil, false, err
	}
	d.share, d.rest = d.weight, ring.floor.Inv().MulRat(w.slack)
	if x != (extra{}) {
		bound, _ := w.realPGFs(x, ring.radius)
		d.share = d.share.Mul(extraPGF(x, d.pole, d.slot, precise.Rat(w.rate, d.pole.Prec())))
		d.rest = d.rest.Mul(bound)
	}
	return d, d.rest.Log2()-decay < d.share.Log2()-float64(prec+w.guard/2), nil
}

func (d dominant) tail(_ context.Context, _ extra, m int64) (precise.Ball, error) {
	return d.share.Mul(d.inverse.PowInt(m + 1)).Widen(d.rest.Quo(d.radius.PowInt(m + 1))), nil
}

// Limits of the search for a ring. Where it fails, another route serves.
const (
	thinnestRing = 1e-11 // log(radius/ζ)
	ringBudget   = 2e7
)

// findRing tries ever smaller circles.
func (w *walk) findRing(ctx context.Context) (ring, error) {
	pole, err := w.roughPole(ctx)
	if err != nil {
		return ring{}, err
	}
	pole = pole.WithPrec(roughBits + w.guard)
	// At heavy load the next zeros lie about 2.5/σ beyond log ζ, for steps of variance σ².
	_, variance := w.tilt(pole)
	width := 1.3 / math.Sqrt(max(variance.Float64()*float64(w.s), 0.5))
	if limit := w.a.Radius(); limit != nil {
		width = min(width, 0.7*ln(precise.Rat(limit, pole.Prec()).Quo(pole)))
	}
	arcs := int(ringBudget / pgfCost(w.b, roughBits))
	for ; width > thinnestRing && arcs > 0 && ctx.Err() == nil; width /= 2 {
		radius := pole.Mul(precise.Float(width, pole.Prec()).Exp()).Mid()
		if floor, ok := w.windsOnce(ctx, radius, &arcs); ok && pole.Less(radius) {
			return ring{radius, floor}, nil
		}
	}
	return ring{}, ctx.Err()
}

// windsOnce reports whether 1 − φ winds once around 0 along the circle. Then the
// circle holds c+1 zeros of z^c − B(z): those of the unit disc, and ζ. It also returns
// a lower bound of |1 − φ| there. It gives up when it has tried the given number of arcs.
//
// The upper half of the circle is covered by discs, whose images each lie within 30°
// of their centres as seen from 0. The arguments of the centres then follow the
// true argument to within 60° in all, and by symmetry it changes by a multiple of 180°.
func (w *walk) windsOnce(ctx context.Context, radius precise.Ball, arcs *int) (floor precise.Ball, ok bool) {
	const whole = 1 << 58 // the units of angle in one turn
	prec := radius.Prec()
	if b, _ := w.b.PGF(radius); !b.IsFinite() {
		return floor, false // beyond the radius of convergence
	}
	power, unit := radius.PowInt(w.c).Inv(), precise.Pi(prec).Mul(radius).QuoInt(whole/2)
	floor = precise.Int(1, prec)
	angle, turned := math.Pi, 0.0 // φ > 1 at the start
	for from, half := int64(0), int64(whole/64); from < whole/2; {
		if *arcs--; *arcs < 0 || half == 0 || math.Abs(turned) > 2.5*math.Pi || ctx.Err() != nil {
			return floor, false
		}
		half = min(half, (whole/2-from)/2)
		z := turn(from+half, whole, prec).Scale(radius).Widen(unit.MulInt(half))
		b, _ := w.b.ComplexPGF(z)
		image := precise.Complex128(1, prec).Widen(b.Abs().Mul(power))
		if image.Rad().Log2() > -2 {
			image = b.Quo(z.PowInt(w.c)).Neg().AddInt(1)
		}
		if !image.Rad().Ldexp(1).Less(image.Mid().Abs()) {
			half /= 2
			continue
		}
		if least := image.Abs().Lower(); least.Less(floor) {
			floor = least
		}
		next := zeros.Angle(image)
		angle, turned = next, turned+math.Remainder(next-angle, 2*math.Pi)
		from, half = from+2*half, half+half/4+1
	}
	return floor, math.Round(turned/math.Pi) == 1
}
