package fifo

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/zeros"
)

// A ring is a circle beyond ζ that has no other pole of Q inside or on it.
type ring struct {
	radius precise.Ball // exact, or 0 if there is no such ring
	floor  precise.Ball // at most |1 − φ| on the circle
}

// A circle holds what bounds φ along z = radius·e^(iθ). There φ is the sum of
// P[b = c+k]·radius^k·e^(ikθ), so its second derivative in θ is greatest at θ = 0.
type circle struct {
	radius precise.Ball // exact
	bend   precise.Ball // |d²φ/dθ²| at θ = 0, unknown beyond the radius of convergence
	arcs   float64      // an estimate of the arcs that [walk.windsOnce] takes
}

func (w *walk) newCircle(radius precise.Ball) circle {
	a, mean, variance := w.tilt(radius)
	square := mean.MulInt(w.s).AddInt(-w.c).Sqr().Add(variance.MulInt(w.s))
	c := circle{radius, a.PowInt(w.s).Quo(radius.PowInt(w.c)).Mul(square), 100}
	if !w.a.FallsOnCircles() {
		c.arcs += 4 * square.Sqrt().Float64()
	}
	return c
}

// leastOnArc bounds |1 − φ| from below on an arc of length h, given its size and |φ′| at the start.
func (c circle) leastOnArc(size, speed, h precise.Ball) precise.Ball {
	return size.Sub(speed.Add(c.bend.Mul(h).Ldexp(-1)).Mul(h)).Lower()
}

// ringWidth returns log(radius/ζ) for a ring of the given size. Many points share each size.
func ringWidth(size int) float64 { return math.Exp2(float64(size) / 2) }

// ringSize returns the least size that has the given width.
func ringSize(width float64) int { return int(math.Ceil(2 * math.Log2(width))) }

// ring returns the ring of a size, if there is one and the estimated cost of its proof
// is within the budget.
func (w *walk) ring(ctx context.Context, size int, budget float64) (ring, error) {
	pole, err := w.roughPole(ctx)
	if err != nil {
		return ring{}, err
	}
	c, err := w.circles.Get(ctx, size, func() (circle, error) {
		prec := roughBits + w.guard
		return w.newCircle(pole.WithPrec(prec).Mul(precise.Float(ringWidth(size), prec).Exp()).Mid()), nil
	})
	if err != nil || !pole.Less(c.radius) || !c.bend.IsFinite() || !(c.arcs*pgfSteps(w.b, roughBits)/sharingFactor < budget) {
		return ring{}, err
	}
	return w.rings.Get(ctx, size, func() (ring, error) {
		if floor, ok := w.windsOnce(ctx, c); ok {
			return ring{c.radius, floor}, nil
		}
		return ring{}, ctx.Err()
	})
}

// windsOnce reports whether 1 − φ winds once around 0 along the circle. Then the
// circle holds c+1 zeros of z^c − B(z): those of the unit disc, and ζ. It also returns
// a lower bound of |1 − φ| there.
//
// It walks the upper half of the circle. On an arc of length h, φ moves by at most
// |φ′|·h + bend·h²/2 from its value at the start. While that is below |1 − φ| there,
// the argument of 1 − φ changes by less than 90°. So the arguments at the ends of the arcs
// follow the true one, which by symmetry changes by a multiple of 180° in all.
func (w *walk) windsOnce(ctx context.Context, c circle) (floor precise.Ball, ok bool) {
	const (
		whole   = 1 << 60 // the units of angle in one turn
		maxArcs = 20      // times the estimate
	)
	prec := c.radius.Prec()
	unit := precise.Pi(prec).QuoInt(whole / 2)
	falls := w.a.FallsOnCircles()
	floor = precise.Int(1, prec).Ldexp(-1)
	var angle, turned float64
	for at, arcs := int64(0), 0.0; arcs < maxArcs*c.arcs && math.Abs(turned) < 2.5*math.Pi && ctx.Err() == nil; arcs++ {
		z := turn(at, whole, prec).Scale(c.radius)
		b, slope := w.b.ComplexPGF(z)
		inverse := z.PowInt(-w.c)
		phi := b.Mul(inverse)
		image := phi.Neg().AddInt(1)
		// With 8 bits of accuracy, the centre has the true argument to within 1°.
		size := image.Abs()
		if size.Accuracy() < 8 {
			break
		}
		if next := zeros.Angle(image); at > 0 {
			angle, turned = next, turned+math.Remainder(next-angle, 2*math.Pi)
		} else {
			angle = next
		}
		// Where |φ| stays below 1/2, the argument stays within 30° of its last value, 0.
		if at == whole/2 || falls && phi.Abs().Ldexp(1).Less(precise.Int(1, prec)) {
			return floor, math.Round(turned/math.Pi) == 1
		}
		speed := slope.Mul(z).Mul(inverse).Sub(phi.Scale(precise.Int(w.c, prec))).Abs()
		room := size.Mul(precise.Float(0.75, prec))
		longest := room.Ldexp(1).Quo(speed.Add(speed.Sqr().Add(c.bend.Mul(room).Ldexp(1)).Sqrt()))
		units := longest.Quo(unit).Float64()
		if !(units >= 1) {
			break
		}
		step := min(int64(min(units, whole)), whole/2-at)
		least := c.leastOnArc(size, speed, unit.MulInt(step))
		if !least.Positive() {
			break
		}
		if at += step; least.Less(floor) {
			floor = least
		}
	}
	return floor, false
}
