package search

import (
	"cmp"
	"math"
	"slices"
)

const (
	// estimateBits is the precision at which an excess is taken for a float64.
	estimateBits = 128
	// trustedFits is how many probes follow the fitted curve alone. After that every other
	// probe bisects, which bounds the work for a function of any shape.
	trustedFits = 12
	// The fitted power lies between these.
	leastPower, greatestPower = -1.0, 4.0
)

// A bracket knows that the answer lies in (above.n, end.n], and chooses the next probe.
type bracket struct {
	above       probe // the greatest n that misses the target
	end         probe // the least n that meets the target or is refused
	from, start int64
	nearest     []probe // up to three probes with a finite excess, the nearest to the target first
	fits        int     // the probes for which there was an estimate

	estimate, lastEstimate float64 // of the answer, by the latest two fits
}

func (b *bracket) add(p probe) {
	if p.meets {
		b.end = p
	} else {
		b.above = p
	}
	b.lastEstimate = b.estimate
	if !math.IsNaN(p.excess) && !math.IsInf(p.excess, 0) {
		b.nearest = slices.Insert(b.nearest, 0, p)
		slices.SortStableFunc(b.nearest, func(p, q probe) int { return cmp.Compare(math.Abs(p.excess), math.Abs(q.excess)) })
		b.nearest = b.nearest[:min(3, len(b.nearest))]
	}
}

// next returns an n strictly inside the bracket.
func (b *bracket) next() int64 {
	lo, hi := b.above.n, b.end.n
	if b.above.value == nil && !b.end.meets {
		if b.end.err != nil { // the guess was refused
			b.start = b.from
		}
		return b.start
	}
	// Without an estimate, double the distance from the start until the answer is passed, then bisect.
	n := lo + (hi-lo)/2
	if b.above.value == nil {
		n = max(n, hi-(b.start-hi))
	} else if !b.end.meets {
		n = min(n, lo+(lo-b.start))
	}
	if b.estimate = b.fit(); b.estimate >= float64(lo) {
		b.fits++
		guess := b.estimate
		if !b.end.meets {
			guess = b.approach()
		}
		if guess <= float64(hi) && (b.fits <= trustedFits || b.fits%2 == 1) {
			n = int64(math.Ceil(guess))
		}
	}
	return max(lo+1, min(hi-1, n))
}

// approach shortens the step toward an estimate that lies beyond every probe, because a probe
// far past the answer can be costly. The step is at most twice that of a straight line. It is
// also at most a few times the last step while the function has hardly fallen, though it may
// always add a quarter to n.
func (b *bracket) approach() float64 {
	p, q, lo := b.nearest[0], b.nearest[1], float64(b.above.n)
	run, fall := float64(p.n-q.n), q.excess-p.excess
	halvings := fall / math.Ln2
	guess := min(b.estimate, lo+2*run*p.excess/fall, lo+max(lo/4, run*(4+halvings*halvings*halvings)))
	if b.end.value == nil {
		// If the answer seems to be out of range, the last n of the range settles that.
		return min(guess, float64(b.end.n))
	}
	return guess
}

// expectsTooMuchWork reports whether two fits in a row agree on an answer beyond an n whose
// value was refused as too much work. Each probe on the way there could take an hour.
func (b *bracket) expectsTooMuchWork() bool {
	return b.end.err != nil && b.end.value != nil && b.estimate > 1.25*float64(b.end.n) &&
		math.Abs(b.estimate-b.lastEstimate) < b.estimate/16
}

// fit returns the zero of the curve a + b·mᵖ through the nearest probes, where m counts the
// candidates from 1. It is NaN if no two probes show a fall, and +Inf if the curve stays above 0.
func (b *bracket) fit() float64 {
	falls := func(p, q probe) bool { return float64(q.n-p.n)*(p.excess-q.excess) > 0 }
	if len(b.nearest) < 2 || !falls(b.nearest[0], b.nearest[1]) {
		return math.NaN()
	}
	base := b.nearest[0]
	m := float64(base.n - b.from + 1)
	// slope returns b, in the coordinate u = ((m′/m)ᵖ − 1)/p, which tends to log(m′/m) as p tends to 0.
	slope := func(to probe, power float64) float64 {
		return (to.excess - base.excess) * power / math.Expm1(power*math.Log1p(float64(to.n-base.n)/m))
	}
	power := 1.0
	if len(b.nearest) == 3 && falls(base, b.nearest[2]) && falls(b.nearest[1], b.nearest[2]) {
		left, right := b.nearest[1], b.nearest[2]
		if right.n < left.n {
			left, right = right, left
		}
		// If the power is too low, the curve is steeper toward the right.
		lo, hi := leastPower, greatestPower
		for range 40 {
			if power = (lo + hi) / 2; slope(right, power) < slope(left, power) {
				lo = power
			} else {
				hi = power
			}
		}
	}
	u := -base.excess / slope(b.nearest[1], power)
	return float64(base.n) + m*math.Expm1(math.Log1p(max(-1, power*u))/power)
}
