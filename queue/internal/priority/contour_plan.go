package priority

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
)

// The choices in this file set the width of a contour's result and its time. No bound rests on them.

const (
	// ringTries is how often the ring of a contour is halved before it is given up.
	ringTries = 6
	// setupNodes is about what planning a contour and bisecting its arcs cost, counted in nodes.
	setupNodes = 60
)

// A farRequest is for the tail at n of a variable other than Wait.
type farRequest struct {
	of   Variable
	n    int
	bits float64 // by which the terms left out fall short of the greatest
	prec uint    // the working precision
}

// farRequest adds to prec what the contour loses. The bounds on f exceed the tail by up to
// about n^2.5, more so at a load near 0 or 1, and the n-th power magnifies rounding errors by n.
// The working precision is the same for every n, so that the singularities are found once.
func (m *Low) farRequest(of Variable, n int, prec uint) farRequest {
	extreme := -precise.Rat(product(m.idle, m.joint.Total().Mean()), 64).Log2()
	return farRequest{of, n, float64(prec) + 2.5*math.Log2(float64(n)) + extreme, prec + 96 + 3*uint(extreme)}
}

// contourWork estimates the work of a contour that evaluates the given number of nodes.
func (m *Low) contourWork(r farRequest, nodes float64) cost.Work {
	products := 2*m.joint.Total().Products(r.prec) + 1.5*math.Log2(float64(r.n)) + 30
	return cost.Products(cost.ComplexProduct*products, r.prec).Repeated(nodes + setupNodes)
}

// usualNodes is the number of nodes that are evaluated if the ring is as wide as it should be.
func (r farRequest) usualNodes() float64 { return r.bits * math.Ln2 / math.Pi }

// planContour returns a contour whose bounds are finite. It returns nil if it finds none, as
// when n is small for the precision, or if the contour would take more than the given time.
func (m *Low) planContour(ctx context.Context, r farRequest, limit float64) (*contour, error) {
	regime, dominant, err := m.singularity(ctx, r.of, r.prec)
	if err != nil {
		return nil, err
	}
	fall := r.bits * math.Ln2 / float64(r.n) // the logarithm of the cutoff over the dominant singularity
	c := &contour{f: m.integrand(r.of, r.n), total: m.joint.Total(), cutoff: scaled(dominant.z.WithPrec(r.prec), fall)}
	if c.pole, err = m.totalPole(ctx, r.prec); err != nil {
		return nil, err
	}
	c.pole = c.pole.WithPrec(r.prec)
	if regime == AtPole && c.passPole(ctx, fall) {
		return c, nil
	}
	if !m.Branches() {
		return nil, ctx.Err()
	}
	branch, err := m.branchPoint(ctx, r.of, r.prec)
	if err != nil {
		return nil, err
	}
	c.radius = c.f.branchX(branch).WithPrec(r.prec).Mid()
	// Z⁻ⁿ grows as exp(n·σ²·t²/2) at the radius r·e^(±t). The fewest nodes are needed if that growth
	// is 2^bits at the edges of the ring. The bell is then as many radians wide as the ring is in t.
	widest := c.radius.Log().Float64() / 2
	trial := min(math.Sqrt(fall), widest)
	bell := trial * math.Sqrt(fall/c.z(c.radius).Quo(c.z(scaled(c.radius, -trial))).Log().Float64())
	for try, width := 0, min(bell, widest); try < ringTries && width > 0; try, width = try+1, width/2 {
		if c.setRing(ctx, width) {
			if m.contourWork(r, float64(c.nodes)*min(0.5, bell/(2*math.Pi))).Time() > limit {
				break
			}
			return c, nil
		}
	}
	return nil, ctx.Err()
}

// scaled returns an exact number close to x·e^t.
func scaled(x precise.Ball, t float64) precise.Ball {
	return x.Mul(precise.Float(t, x.Prec()).Exp()).Mid()
}

// passPole looks for an outer circle beyond the pole on which |Z| is above the cutoff.
// Z rises more slowly than x there, so the search starts at the cutoff's own ratio.
func (c *contour) passPole(ctx context.Context, fall float64) bool {
	last := c.z(c.pole)
	for t := fall; ctx.Err() == nil; t *= 1.5 {
		outer := scaled(c.pole, t)
		z := c.z(outer)
		if c.cutoff.Less(z) {
			return c.f.bound(c.pole, c.cutoff).IsFinite() && c.setOuter(ctx, outer) && c.poleInside
		}
		if !last.Less(z) || t > 4 {
			break
		}
		last = z
	}
	return false
}

func (c *contour) setOuter(ctx context.Context, outer precise.Ball) bool {
	if !c.f.bound(outer, c.z(outer)).IsFinite() {
		return false
	}
	c.outer = outer
	c.clearance, c.poleInside = oneserver.Clearance(ctx, c.total, outer)
	return c.clearance.IsFinite()
}

// setRing takes the ring from r·e^−width to r·e^width, and enough nodes to make the aliasing
// error as small as the nodes that are left out.
func (c *contour) setRing(ctx context.Context, width float64) bool {
	negligible := c.f.bound(c.radius, c.cutoff)
	if c.inner = scaled(c.radius, -width); !negligible.IsFinite() || !c.inner.AddInt(-1).Positive() || !c.setOuter(ctx, scaled(c.radius, width)) {
		return false
	}
	edge := max(c.f.bound(c.inner, c.z(c.inner)).Log2(), c.f.bound(c.outer, c.z(c.outer)).Log2())
	half := max(2, math.Ceil((edge-negligible.Log2())*math.Ln2/(2*width)))
	if !(half < 1<<60) || c.poleInside && !c.f.bound(c.pole, c.cutoff).IsFinite() {
		return false
	}
	c.nodes = 2 * int64(half)
	return true
}

// tailByContour returns the unknown ball where planContour finds no contour.
func (m *Low) tailByContour(ctx context.Context, r farRequest, limit float64) (precise.Ball, error) {
	c, err := m.planContour(ctx, r, limit)
	if c == nil {
		return precise.Unknown(), err
	}
	return c.tail(ctx)
}
