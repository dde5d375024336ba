package search

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// maxSamples is the number of values through which the excess is interpolated.
const maxSamples = 4

// A loadBracket knows that lo ≤ answer ≤ hi, and chooses the next load to try.
type loadBracket struct {
	lo, hi precise.Ball // hi is unknown while there is no upper end
	missed bool         // whether hi is a load that misses the target, and not just a limit
	bits   int64        // the relative width to reach is 2^−bits
	prec   uint         // of the last evaluations

	full    precise.Ball // the lesser of 1 and the limit
	atFull  precise.Ball // the excess there, if the value is 1
	nearest []sample     // the nearest to the target first

	strides   int64 // the binades that the next step toward an untried end covers
	stalls    int   // the probes in a row that did not halve the least excess
	undecided int   // the probes in a row that could not be told from the target
}

// A sample is an exact load, with an estimate of the excess there.
type sample struct{ load, excess precise.Ball }

// newLoadBracket starts from an earlier bracket, unless that is nil.
func newLoadBracket(earlier *loadBracket, limit *big.Rat, bits int64) *loadBracket {
	b := &loadBracket{bits: bits, prec: uint(bits) + unusedBits, atFull: precise.Unknown()}
	b.hi, b.full = precise.Rat(limit, 2*b.prec), precise.Int(1, b.prec)
	if b.hi.Less(b.full) {
		b.full = b.hi.Mid()
	}
	if earlier != nil {
		b.lo, b.missed, b.strides, b.nearest = earlier.lo, earlier.missed, earlier.strides, slices.Clone(earlier.nearest)
		if b.missed {
			b.hi = earlier.hi
		}
	}
	return b
}

func (b *loadBracket) isNarrow() bool { return b.hi.Sub(b.lo).Less(b.lo.Ldexp(-b.bits)) }

func (b *loadBracket) contains(x precise.Ball) bool {
	return b.lo.Less(x) && (x.Less(b.hi) || !b.hi.IsFinite())
}

// add records a probe that moved an end.
func (b *loadBracket) add(x, value, target precise.Ball) {
	b.undecided = 0
	if b.nearest == nil && value.Log2() < 0 && target.Log2() < 0 {
		b.atFull = target.Log().Neg().Mid()
	}
	b.addSample(sample{x, value.Quo(target).Log().Mid()})
}

// addUndecided records a value that cannot be told from the target. The next probes go to
// either side of x. If they fare no better, the function is flat, and a wider bracket has to do.
func (b *loadBracket) addUndecided(x, value precise.Ball) {
	if b.undecided++; b.undecided > 1 {
		b.bits -= int64(b.undecided * b.undecided)
	}
	if value.Accuracy() > leastBits {
		b.addSample(sample{load: x})
	}
}

func (b *loadBracket) addSample(s sample) {
	b.stalls++
	if !s.excess.IsFinite() {
		return
	}
	if b.nearest == nil || s.excess.Log2()+1 < b.nearest[0].excess.Log2() {
		b.stalls = 0
	}
	b.nearest = slices.Insert(b.nearest, 0, s)
	slices.SortStableFunc(b.nearest, func(s, t sample) int { return cmp.Compare(s.excess.Log2(), t.excess.Log2()) })
	b.nearest = b.nearest[:min(maxSamples, len(b.nearest))]
}

// next returns an exact load strictly between the ends.
func (b *loadBracket) next() precise.Ball {
	x := b.interpolate()
	// Aim a little past the estimate, toward the farther end. Once the estimate is good,
	// two probes then land on its two sides, and the bracket is narrow enough.
	offset := x.MulInt(3).Ldexp(-b.bits - 3)
	if b.hi.Sub(x).Less(x.Sub(b.lo)) {
		offset = offset.Neg()
	}
	x = x.Add(offset).Mid()
	// While an end is untried, a long step could reach a load that is far more costly.
	modest := b.missed || x.Less(b.lo.Ldexp(2))
	if b.lo.IsZero() {
		modest = b.hi.Ldexp(-2 * (1 + b.strides)).Less(x)
	}
	if !modest || !b.contains(x) || b.stalls >= 2 && b.stalls%2 == 0 {
		return b.bisect()
	}
	// A load with few digits makes a cheaper model.
	if short := x.WithPrec(uint(min(float64(b.bits+8), 24+3*b.agreement(x)))).Mid().WithPrec(b.prec); b.contains(short) {
		return short
	}
	return x
}

// agreement returns the most leading bits that x shares with an end, a sample or the full load.
func (b *loadBracket) agreement(x precise.Ball) float64 {
	gap := min(x.Sub(b.lo).Log2(), x.Sub(b.hi).Log2(), x.Sub(b.full).Log2())
	for _, s := range b.nearest {
		gap = min(gap, x.Sub(s.load).Log2())
	}
	return max(0, x.Log2()-gap)
}

// nextPrec returns the bits that the next probe needs. Each probe about doubles the bits to
// which the value agrees with the target, and takes part in the next few estimates.
func (b *loadBracket) nextPrec() uint {
	agreed := 0.0
	if b.nearest != nil {
		agreed = max(0, -b.nearest[0].excess.Log2())
	}
	return uint(min(float64(b.prec), 56+6*agreed))
}

// interpolate estimates the answer, or returns the unknown ball. It takes the logarithm of the
// load as a polynomial in the excess, and sums Newton's form while its terms shrink.
func (b *loadBracket) interpolate() precise.Ball {
	samples := b.nearest
	switch {
	case len(samples) == 0:
		return precise.Unknown()
	case samples[0].excess.IsZero():
		return samples[0].load.WithPrec(b.prec)
	case len(samples) == 1:
		samples = []sample{samples[0], {b.full, b.atFull}}
	}
	base := samples[0].load.WithPrec(b.prec)
	differences := make([]precise.Ball, len(samples))
	for i, s := range samples[1:] {
		differences[i+1] = s.load.Quo(base).Log().Mid()
	}
	var step precise.Ball
	last, factor := precise.Unknown(), precise.Int(1, b.prec)
	for order := 1; order < len(samples); order++ {
		for i := len(samples) - 1; i >= order; i-- {
			differences[i] = differences[i].Sub(differences[i-1]).Quo(samples[i].excess.Sub(samples[i-order].excess))
		}
		factor = factor.Mul(samples[order-1].excess.Neg())
		term := differences[order].Mul(factor)
		if order > 1 && term.Log2()+1 >= last.Log2() {
			break
		}
		step, last = step.Add(term), term
	}
	return base.Mul(step.Mid().Exp()).Mid()
}

// bisect halves the bracket, or strides ever faster toward an end that is untried.
func (b *loadBracket) bisect() precise.Ball {
	lo, hi := b.lo.WithPrec(b.prec).Mid(), b.hi.WithPrec(b.prec).Mid()
	switch {
	case lo.IsZero() && !b.missed:
		return b.full.WithPrec(leastBits).Mid().WithPrec(b.prec).MulInt(int64(12 - b.undecided%8)).Ldexp(-4)
	case lo.IsZero():
		b.strides += b.strides/2 + 1
		return hi.WithPrec(leastBits).Mid().WithPrec(b.prec).Ldexp(-b.strides)
	case !b.missed && !hi.Less(lo.Ldexp(2)):
		return lo.Ldexp(1)
	case !b.missed:
		b.strides += b.strides/2 + 1
		gap := hi.Sub(lo).Ldexp(-b.strides)
		if least := hi.Ldexp(-b.bits - 2); gap.Less(least) {
			gap = least
		}
		return hi.Sub(gap).Mid()
	case lo.Ldexp(2).Less(hi):
		return lo.Ldexp(int64(hi.Log2()-lo.Log2()+0.5) / 2)
	}
	return lo.Add(hi).Ldexp(-1).Mid()
}
