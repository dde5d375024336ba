package fifo

import (
	"context"
	"math"
	"math/bits"

	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// A contour is the route of the trapezoid rule on a circle.
//
// The maximum q of the walk is the greater of its maximum before step k and S + q′,
// where S is the sum of k steps and q′ a copy of q. If the walk can hardly reach m
// that soon, P[q + x > m] is nearly P[y > m] for y = S + q′ + x. The generating function
// of y has the factor φ^k, which is negligible except on short arcs. So a rule with
// very many nodes needs only about as many of them as there are bits.
//
// On a circle beyond 1 the integral is P[y > m], and within 1 it is −P[y ≤ m].
// There are three errors, each bounded in tail: reaching m before step k, the
// aliases m ± N, m ± 2N, ... of a rule with N nodes, and the nodes left out.
type contour struct {
	plan
	w       *walk
	nodes   []int64           // j for the nodes radius·e^(2πij/N) that count, up to N/2
	values  []precise.Complex // Q·X·φ^k/(z − 1) there, doubled if the conjugate is another node
	dropped precise.Ball      // bounds that function at the other nodes
	prec    uint
}

type contourKey struct {
	x    extra
	at   span
	prec uint
}

// contour returns a contour for the points of a span, or nil if it would cost more than budget.
func (w *walk) contour(ctx context.Context, x extra, at span, prec uint, budget float64) (route, error) {
	c, err := w.contours.Get(ctx, contourKey{x, at, prec}, func() (*contour, float64, error) {
		c, err := w.newContour(ctx, x, at, prec, budget)
		if c == nil {
			return nil, cost.Balls(1, 0).Bytes, err
		}
		return c, cost.Balls(2*float64(len(c.nodes)), c.prec).Bytes, err
	})
	if c == nil {
		return nil, err
	}
	return c, err
}

func (w *walk) newContour(ctx context.Context, x extra, at span, prec uint, budget float64) (*contour, error) {
	bits := prec + w.guard/2 + 24
	p, ok, err := w.plan(ctx, x, at, float64(bits)*math.Ln2)
	if !ok {
		return nil, err
	}
	inner := bits + bits/2 // the plan lets at most half the bits cancel
	c := &contour{plan: p, w: w, prec: inner + w.guard + powerBits + 16}
	terms := w.leadingDescents(c.radius, inner)
	nodeCost := 2*pgfSteps(w.a, c.prec) + (float64(terms)/6+7*math.Sqrt(float64(terms))+100)*cost.ComplexProduct*cost.Weight(c.prec)
	if !c.selectNodes(ctx, x, float64(inner), int(min(budget/nodeCost, cost.MaxBytes/cost.Balls(4, c.prec).Bytes))) {
		return nil, ctx.Err()
	}
	w.spent.Add(int64(planSteps + nodeCost*float64(len(c.nodes))))
	return c, c.evaluate(ctx, x, terms, inner)
}

// evaluate finds the values at the nodes, from the given number of the highest terms of R at prec bits.
func (c *contour) evaluate(ctx context.Context, x extra, terms int, prec uint) error {
	w := c.w
	numerator, err := w.numerator(ctx, prec)
	if err != nil {
		return err
	}
	radius, rate := c.radius.WithPrec(c.prec), inPlane(precise.Rat(w.rate, c.prec))
	// R has no negative coefficient, so on the circle its low terms are greatest on the axis.
	var cut precise.Ball
	if low := len(numerator) - terms; low > 0 {
		cut, _ = numerator[:low].RealAt(radius.WithPrec(roughBits))
		numerator = numerator[low:]
	}
	c.values = make([]precise.Complex, len(c.nodes))
	return parallel.For(ctx, len(c.nodes), func(i int) {
		z := turn(c.nodes[i], c.count, c.prec).Scale(radius)
		a, _ := w.a.ComplexPGF(z)
		b, power := a.PowInt(w.s), z.PowInt(w.c)
		value, _ := numerator.At(z)
		value = value.Widen(cut).Quo(power.Sub(b)).Mul(extraPGF(x, z, a, rate)).Mul(b.Quo(power).PowInt(c.steps))
		if 2*c.nodes[i]%c.count != 0 {
			value = value.Add(value)
		}
		c.values[i] = value
	})
}

// selectNodes finds the nodes where the integrand may exceed 2^−bits of its bound,
// and reports whether there are at most limit of them.
//
// The integrand has A(z) as a factor e = s·k + slots times, and its other factors are
// greatest on the axis. Let g(θ) = |A(z)/A(r)|². For some laws g falls from 0 to π.
// In general g(θ) = E[cos((a − a′)θ)] for two copies of the law tilted by r^a. So
// |g″| is at most twice its variance, and on an arc of length h, g exceeds its
// values at the ends by at most variance·h²/4.
func (c *contour) selectNodes(ctx context.Context, x extra, bits float64, limit int) bool {
	w, r := c.w, c.radius
	e := w.s*c.steps + x.slots
	var level precise.Ball // nodes with g below it are left out
	if e > 0 {
		level = precise.Float(-2*bits*math.Ln2/float64(e), r.Prec()).Exp().Mid()
		// Lundberg's P[q > n] ≤ ζ^−(n+1) gives Q(r) ≤ (ζ − 1)/(ζ − r) for r ≥ 1.
		extra, phi := w.realPGFs(x, r)
		c.dropped = powerFraction(level, e, 2).Mul(extra).Mul(phi.PowInt(c.steps)).Quo(r.AddInt(-1))
		if !c.within {
			c.dropped = c.dropped.Mul(c.pole.AddInt(-1)).Quo(c.pole.Sub(r))
		}
	}
	top, _, variance := w.tilt(r)
	var bulge precise.Ball
	if !w.a.FallsOnCircles() {
		bulge = precise.Pi(r.Prec()).QuoInt(c.count).Sqr().Mul(variance)
	}
	g := func(j int64) precise.Ball {
		a, _ := w.a.ComplexPGF(turn(j, c.count, r.Prec()).Scale(r))
		return a.Abs().Quo(top).Sqr()
	}
	// The peak of g at 0 comes again at each multiple of 2π/span.
	if span := w.a.Support().Span; int64(limit) < c.count/2 && !g(int64(limit)/span).Less(level) {
		return false
	}
	visits := 4 * limit
	var visit func(lo, hi int64, atLo, atHi precise.Ball) // selects among lo+1 to hi
	visit = func(lo, hi int64, atLo, atHi precise.Ball) {
		room := level.Sub(bulge.MulInt(hi - lo).MulInt(hi - lo))
		switch {
		case atLo.Less(room) && atHi.Less(room) || visits < 0 || ctx.Err() != nil:
		case hi == lo+1:
			if !atHi.Less(level) {
				c.nodes = append(c.nodes, hi)
			}
		default:
			visits--
			middle := lo + (hi-lo)/2
			atMiddle := g(middle)
			visit(lo, middle, atLo, atMiddle)
			visit(middle, hi, atMiddle, atHi)
		}
	}
	c.nodes = []int64{0}
	visit(0, c.count/2, g(0), g(c.count/2))
	return visits >= 0 && len(c.nodes) <= limit && ctx.Err() == nil
}

func (c *contour) tail(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	rotate := func(j int64) precise.Complex { // e^(−2πi·j·m/N)
		hi, lo := bits.Mul64(uint64(j), uint64(m))
		return turn(-int64(bits.Rem64(hi, lo, uint64(c.count))), c.count, c.prec)
	}
	var sum precise.Ball
	phase, next := rotate(0), rotate(1)
	for i, j := range c.nodes {
		if err := ctx.Err(); err != nil {
			return precise.Unknown(), err
		}
		if i > 0 && j == c.nodes[i-1]+1 {
			phase = phase.Mul(next)
		} else {
			phase = rotate(j)
		}
		sum = sum.Add(c.values[i].Mul(phase).Real())
	}
	tail := sum.QuoInt(c.count).Widen(c.dropped).Quo(c.radius.WithPrec(c.prec).PowInt(m))
	if c.within {
		tail = tail.AddInt(1)
	}
	// For every whole n, X(t)·φ(t)^k/t^(n+1) bounds P[y > n] if 1 ≤ t ≤ ζ, by Lundberg's
	// inequality, and bounds P[y ≤ n] if t ≤ 1, by Markov's.
	bound := func(t precise.Ball, steps int64) precise.Ball {
		extra, phi := c.w.realPGFs(x, t)
		return extra.Mul(phi.PowInt(steps)).Quo(t.PowInt(m + 1))
	}
	above := c.outer.Quo(c.radius).PowInt(c.count).AddInt(-1)
	below := c.radius.Quo(c.inner).PowInt(c.count).AddInt(-1)
	tail = tail.Widen(bound(c.outer, c.steps).Quo(above)).Widen(bound(c.inner, c.steps).Quo(below))
	if !c.early.IsZero() {
		// For t ≥ ζ, t^S is a submartingale, and Doob's inequality bounds the early maximum.
		tail = tail.Widen(bound(c.early, c.steps-1))
	}
	return tail, nil
}
