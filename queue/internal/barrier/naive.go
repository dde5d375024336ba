package barrier

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// naivePrec is the precision of the balls that are rounded to float64.
const naivePrec = 64

// NaiveLossRatio returns the loss ratio as other software gets it: it solves the
// chain in float64 and takes 1 − carried/offered, Van Mieghem (52). The result
// has no error bound, and below about 1e-16 it is noise of either sign, or 0.
//
// Products are converted explicitly, which forbids fusing them with a sum, so
// that the noise is the same on every processor.
func (s *Solver) NaiveLossRatio(ctx context.Context, k int) (float64, error) {
	offered, _ := s.law.Mean().Float64()
	if !s.queues(k) {
		table, err := s.table(ctx, naivePrec)
		if err != nil {
			return 0, err
		}
		var carried float64
		for _, tail := range table.Tail[:min(k, s.servers)] {
			carried += tail.Float64()
		}
		return 1 - carried/offered, nil
	}
	r, err := s.reduction(ctx, k-s.servers, naivePrec, cost.Work{})
	if err != nil {
		return 0, err
	}
	upper, lower := newNaiveSide(r.rises), newNaiveSide(r.falls)
	bottomTime, topTime := 1.0, 1.0
	for range k - s.servers - 1 {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if slices.Max(lower.far) == 0 || slices.Max(upper.far) == 0 {
			break // one barrier is out of reach, and so it stays
		}
		pivot := 1 - lower.near[0]
		rise, fall := upper.first()/pivot, lower.first()/pivot
		upper.widen(rise, fall)
		lower.widen(fall, rise)
		bottomTime, topTime = bottomTime+float64(rise*topTime), topTime+float64(fall*bottomTime)
	}
	// An overshoot of the lower barrier is a number of idle servers.
	bottom, top := naiveDot(lower.far, lower.ones), naiveDot(upper.far, upper.ones)
	weights := []float64{bottom, top}
	idle := naiveDot(weights, []float64{naiveDot(lower.near, lower.indices), naiveDot(lower.far, lower.indices)})
	carried := float64(s.servers) - idle/naiveDot(weights, []float64{bottomTime, topTime})
	return 1 - carried/offered, nil
}

// A naiveSide is a [side] in float64.
type naiveSide struct {
	near, far, ones, indices []float64
	listed                   int
	decay                    float64
}

func newNaiveSide(s steps) naiveSide {
	floats := func(xs []precise.Ball) []float64 {
		ys := make([]float64, len(xs))
		for j, x := range xs {
			ys[j] = x.Float64()
		}
		return ys
	}
	ones, indices := s.weights(naivePrec)
	d := naiveSide{near: floats(s.entries), ones: floats(ones), indices: floats(indices), listed: s.listed, decay: s.decay.Float64()}
	d.far = slices.Clone(d.near)
	d.widen(0, 0)
	return d
}

func (d naiveSide) first() (entry float64) {
	if d.listed > 0 {
		return d.far[0]
	}
	for _, phase := range d.far {
		entry += phase
	}
	return entry
}

func (d naiveSide) widen(toward, away float64) {
	// Numbers this small change nothing, and subnormal ones are slow.
	const negligible = 1e-150
	var rest float64
	for j, near := range d.near {
		if d.far[j] < negligible {
			d.far[j] = 0
		}
		d.near[j] += float64(away * d.far[j])
		d.far[j] += float64(toward * near)
	}
	for r := len(d.far) - 1; r >= d.listed; r-- {
		rest += d.far[r]
		d.far[r] = rest * d.decay
	}
	if d.listed > 0 {
		copy(d.far, d.far[1:d.listed])
		d.far[d.listed-1] = rest
	}
}

func naiveDot(xs, ys []float64) (sum float64) {
	for j, x := range xs {
		sum += float64(x * ys[j])
	}
	return sum
}
