package precise

import (
	"context"
	"slices"
)

// PolishRoot returns a ball of about prec bits that is proven to contain exactly
// one zero of f, found by Newton's method from the midpoint of start. The result
// is unknown if there is no proof at this precision, as at a multiple zero. The
// errors are that of ctx and one for a nil f.
//
// f returns enclosures of a continuously differentiable function and of its
// derivative over the whole of its argument, working at the argument's precision.
func PolishRoot(ctx context.Context, f func(x Ball) (value, slope Ball), start Ball, prec uint) (Ball, error) {
	return polish(ctx, f, start, prec)
}

// PolishComplexRoot is [PolishRoot] for an analytic function.
func PolishComplexRoot(ctx context.Context, f func(z Complex) (value, slope Complex), start Complex, prec uint) (Complex, error) {
	return polish(ctx, f, start, prec)
}

// newtonSteps caps the steps taken at one precision.
const newtonSteps = 64

// halfPrec is the precision from which one Newton step reaches prec bits.
func halfPrec(prec uint) uint { return min(prec, prec/2+32) }

func polish[T number[T]](ctx context.Context, f func(T) (value, slope T), start T, prec uint) (T, error) {
	if f == nil {
		return start.widen(magInf), errNil
	}
	x := approach(ctx, f, start.Mid(), prec)
	best := x.widen(magInf)
	for try := 0; try < newtonSteps && ctx.Err() == nil; try++ {
		x = x.WithPrec(prec).Mid()
		value, slope := f(x)
		step := value.Quo(slope)
		if !step.IsFinite() {
			break
		}
		// The slope only scales a small step, so half the bits serve on the first try.
		slopePrec := prec
		if try == 0 {
			slopePrec = halfPrec(prec)
		}
		noise := step.radius().add(x.upper().ldexp(2 - int64(prec)))
		region := x.widen(step.upper().add(noise).ldexp(1))
		_, slopes := f(region.WithPrec(slopePrec))
		if zero, ok := provenZero(x, value, region, slopes); ok {
			if best = zero; !noise.ldexp(2).less(zero.radius()) {
				break
			}
		}
		if try > 0 && step.ContainsZero() {
			break // rounding error hides the way on
		}
		x = x.Sub(step)
	}
	return best, ctx.Err()
}

// provenZero is the interval Newton test, given value ∋ f(x) and slopes ⊇ f′(region)
// for a point x of region.
//
// For s and t in region, f(s) − f(t) = (s − t)·d, where d is a mean of f′ and so
// lies in slopes, which is convex. If slopes excludes 0, f is one to one on region.
// If moreover N = x − value/slopes lies in region, the continuous map
// s ↦ x − f(x)/d(s, x) takes region into itself. By Brouwer's theorem it has a
// fixed point, which is a zero of f and lies in N.
func provenZero[T number[T]](x, value, region, slopes T) (zero T, ok bool) {
	zero = x.Sub(value.Quo(slopes))
	return zero, zero.IsFinite() && region.Contains(zero)
}

// approach improves x to about half of prec bits, doubling the working
// precision as the accuracy doubles. It proves nothing.
func approach[T number[T]](ctx context.Context, f func(T) (value, slope T), x T, prec uint) T {
	var levels []uint
	for p := halfPrec(prec); p < prec && p > x.size(); p, prec = halfPrec(p), p {
		if levels = append(levels, p); p <= 3*float64Bits {
			break
		}
	}
	for _, p := range slices.Backward(levels) {
		for range newtonSteps {
			x = x.WithPrec(p).Mid()
			value, slope := f(x)
			step := value.Quo(slope)
			if step.ContainsZero() || ctx.Err() != nil {
				break
			}
			if x = x.Sub(step).Mid(); step.upper().less(x.upper().ldexp(-int64(p/2) + 8)) {
				break
			}
		}
	}
	return x
}
