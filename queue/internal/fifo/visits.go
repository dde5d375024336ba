package fifo

import (
	"context"
	"math"
	"sort"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// visits is the route for Panjer laws that sums over the steps of the walk.
// Expanding 1/(1 − φ) in Q(z)·X(z)/(z − 1) gives, with S_k the sum of k steps,
//
//	P[q + x > m] = (c − E[b])/Σ Γ_j · Σ_k Σ_j Γ_j·P[x + S_k = m + 1 + j].
//
// At a light load few k matter, and the tail falls in waves with deep troughs, where
// the routes that use complex numbers cancel. This one has no subtraction.
//
// For any t ≥ 1, term k is at most (c − E[b])·X(t)·φ(t)^k/t^(m+1). That bounds the terms
// left out by two geometric series, with one t on each side of ζ. Within a term the
// masses fall with j about as fast as t^−j, so few of the c count.
type visits struct {
	w           *walk
	first, end  int64        // the range of k
	early, late precise.Ball // t for the terms before and after it; early is 0 if there are none
	width       int          // the number of j that count
	prec        uint
}

const (
	// fewVisits is the number of terms up to which troughs are likely.
	fewVisits = 12
	// maxVisitBits keeps Stirling's series short.
	maxVisitBits = 1 << 14
)

// visits returns the route for m and its cost, which is +Inf if it does not apply.
func (w *walk) visits(ctx context.Context, x extra, m int64, prec uint) (v visits, steps float64, err error) {
	b, ok := w.b.(law.Panjer) // the only laws whose far masses have a closed form
	if !ok || prec > maxVisitBits {
		return v, math.Inf(1), nil
	}
	pole, err := w.roughPole(ctx)
	if err != nil {
		return v, 0, err
	}
	grid, err := w.radii(ctx, pole)
	if err != nil {
		return v, 0, err
	}
	v = visits{w: w, prec: prec}
	if x == (extra{}) {
		v.first = 1 // the term before is 0
	}
	size := func(k int64) float64 { return chernoffEstimate(grid, x, k, m) } // of term k, a concave function
	order, _ := b.Exponent().Float64()
	limit := int64(min(math.MaxInt32, maxSlots/max(float64(w.c), float64(w.s), math.Abs(order))))
	peak := v.first + int64(sort.Search(int(limit), func(k int) bool { return size(v.first+int64(k)+1) < size(v.first+int64(k)) }))
	target := size(peak) - float64(prec+w.guard+24)*math.Ln2
	v.end = limit
	for _, r := range grid {
		k := min((target-r.logBound(x, 0, m))/r.logPhi, float64(limit))
		if r.depth < 0 && r.logPhi > 0 && k >= float64(v.first) {
			v.first, v.early = int64(k)+1, r.at
		} else if r.side > 0 && r.logPhi < 0 && k < float64(v.end-1) {
			v.end, v.late = int64(k)+1, r.at
		}
	}
	if v.late.IsZero() || v.end <= v.first {
		return v, math.Inf(1), nil
	}
	v.width = w.leadingDescents(v.late, prec)
	// A term takes a window of masses, the masses after it until they are negligible, and a few logarithms.
	const productsPerMass, logProductsPerBit = 80, 50
	masses := float64(v.width) + min(w.ladderReach(prec), float64(prec)/v.late.Log2())
	return v, cost.Products(productsPerMass*masses+logProductsPerBit*float64(prec), prec).Repeated(float64(v.end - v.first)).Steps, nil
}

func (v visits) tail(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	w := v.w
	descent, err := w.descent(ctx, v.prec)
	if err != nil {
		return precise.Unknown(), err
	}
	var sum precise.Ball
	for k := v.first; k < v.end; k++ {
		masses, later, err := v.window(ctx, extra{x.slots + k*w.s, x.ahead}, m+1+k*w.c)
		if err != nil {
			return precise.Unknown(), err
		}
		// No Γ_j is above 1.
		sum = sum.Add(precise.Dot(descent, masses)).Widen(later.MulInt(w.c - int64(v.width)))
	}
	sum = sum.Quo(precise.Sum(descent))
	extra, phi := w.realPGFs(x, v.late)
	if !phi.AddInt(-1).Negative() {
		return precise.Unknown(), nil
	}
	sum = sum.Widen(extra.Mul(phi.PowInt(v.end)).Quo(phi.AddInt(-1)).Quo(v.late.PowInt(m + 1)))
	if !v.early.IsZero() {
		extra, phi = w.realPGFs(x, v.early)
		sum = sum.Widen(extra.Mul(phi.PowInt(v.first).AddInt(-1)).Quo(phi.AddInt(-1)).Quo(v.early.PowInt(m + 1)))
	}
	return sum.MulRat(w.slack), nil
}

// window returns masses of x from a point above its mean, as in [walk.extraTable], and a
// bound for each later one.
func (v visits) window(ctx context.Context, x extra, from int64) (masses []precise.Ball, later precise.Ball, err error) {
	w, prec, last := v.w, v.prec+v.w.guard+powerBits, v.width-1
	masses, fewer := make([]precise.Ball, v.width), make([]precise.Ball, v.width)
	if sum, ok := w.a.Sum(x.slots).(law.Panjer); ok { // otherwise there are no slots
		if masses, fewer, err = sum.Window(ctx, from, v.width, prec); err != nil {
			return nil, later, err
		}
	}
	if !x.ahead {
		return masses, fewer[last], nil
	}
	_, more, err := w.a.Sum(x.slots+1).(law.Panjer).Window(ctx, from, v.width, prec)
	if err != nil {
		return nil, later, err
	}
	scale := precise.Rat(w.rate, prec).Inv()
	for j := range more {
		masses[j] = more[j].Sub(fewer[j]).Mul(scale)
	}
	return masses, more[last].Mul(scale), nil
}
