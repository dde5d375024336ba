package queue

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
)

// MaxLoad returns the least upper bound of the loads in (0, limit) at which
// f(load) ≤ target, for an f that does not decrease. A nil limit stands for none.
// Each enclosure is a load proven to meet the target and a larger one, proven to
// miss it or equal to the limit. For any other f it encloses one crossing.
//
// The search goes down to 2^−128 times the target or the limit, whichever is
// least, but not far below 2^−32768. If the target is missed even there, the error
// is an [UnmetError]. If it is still met at a load of 2^64, it is a [ParameterError].
func MaxLoad(f func(load *big.Rat) (precise.Real, error), limit *big.Rat, target precise.Real) precise.Real {
	switch {
	case f == nil || target == nil:
		return refusing(errNoSearch)
	case limit != nil && limit.Sign() <= 0:
		return refusing(invalid("load", "its limit is not positive: give one above 0, or none"))
	case limit != nil:
		limit = new(big.Rat).Set(limit)
	}
	var enclosures memo.Cache[uint, precise.Ball]
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		return enclosures.Get(ctx, prec, func() (precise.Ball, error) {
			s := loadSearch{f: f, target: target, prec: max(prec, 2*loadGuardBits) + loadGuardBits, hi: precise.Unknown()}
			if limit != nil {
				s.hi = precise.Rat(limit, 2*s.prec)
				s.scale = min(0, s.hi.Log2())
			}
			return s.run(ctx)
		})
	}
}

// refusing returns a number that has only an error.
func refusing(err error) precise.Real {
	return func(context.Context, uint) (precise.Ball, error) { return precise.Unknown(), err }
}

const (
	// loadGuardBits pays for the bits that f loses.
	loadGuardBits = 24
	// The search ends past these binary exponents of the load, and vanishingBits
	// below the target.
	leastLoadExp, greatestLoadExp = -32768, 64
	vanishingBits                 = 128
)

// A loadSearch narrows lo ≤ answer ≤ hi by the secant method on log f against
// log load, with bisection as its safeguard. Only proven comparisons move the ends.
type loadSearch struct {
	f             func(load *big.Rat) (precise.Real, error)
	target        precise.Real
	prec          uint
	lo, hi        precise.Ball // hi is unknown while there is no upper end
	scale         float64      // log₂ of the limit, if that is below 1
	missed        bool         // whether hi is a load that was tried
	before, last  loadProbe
	strides       int64 // how many binades the next step toward an untried end covers
	lastStepWidth precise.Ball
}

type loadProbe struct {
	load   precise.Ball
	excess precise.Ball // log(f/target)
}

func (s *loadSearch) run(ctx context.Context) (precise.Ball, error) {
	bits := int64(s.prec - 2*loadGuardBits) // the relative width to reach
	s.before.excess, s.last.excess, s.lastStepWidth = precise.Unknown(), precise.Unknown(), precise.Unknown()
	for range 8 * s.prec {
		if bits == 0 || s.hi.Sub(s.lo).Less(s.lo.Ldexp(2-bits)) {
			break
		}
		x := s.next()
		if !x.Sub(s.last.load).Abs().Less(x.Ldexp(-bits)) {
			decided, err := s.try(ctx, x, s.precisionFor(x))
			if err != nil {
				return precise.Unknown(), err
			}
			if decided {
				continue
			}
		}
		var err error
		if bits, err = s.closeIn(ctx, x, bits); err != nil {
			return precise.Unknown(), err
		}
	}
	if s.lo.IsZero() {
		return precise.Unknown(), nil
	}
	return s.lo.Union(s.hi), nil
}

// closeIn tries x·(1 ± 2^−bits), where x is the answer as far as this precision can tell.
// A flat f takes a wider margin. It returns the bits at which an end moved, or 0.
func (s *loadSearch) closeIn(ctx context.Context, x precise.Ball, bits int64) (int64, error) {
	for fewer := int64(loadGuardBits); bits > 0; bits, fewer = bits-fewer, 2*fewer {
		margin, progress := x.Ldexp(-bits), false
		for _, side := range []precise.Ball{x.Sub(margin).Mid(), x.Add(margin).Mid()} {
			if !s.inside(side) {
				continue
			}
			decided, err := s.try(ctx, side, s.prec)
			if err != nil {
				return 0, err
			}
			progress = progress || decided
		}
		if progress {
			return bits, nil
		}
	}
	return 0, nil
}

func (s *loadSearch) inside(x precise.Ball) bool {
	return s.lo.Less(x) && (x.Less(s.hi) || !s.hi.IsFinite())
}

// precisionFor returns the bits that a probe at x needs: few while the steps are
// long. The secant method's error after the next two steps is about this step cubed.
func (s *loadSearch) precisionFor(x precise.Ball) uint {
	agreed := x.Log2() - x.Sub(s.last.load).Log2()
	return uint(min(float64(s.prec), 80+4*max(0, agreed)))
}

// try compares f(x) with the target, and moves an end to x if that is decided.
func (s *loadSearch) try(ctx context.Context, x precise.Ball, prec uint) (decided bool, err error) {
	if err := ctx.Err(); err != nil {
		return false, err
	}
	f, err := s.f(x.Rat())
	if err != nil || f == nil {
		return false, cmp.Or(err, errNoSearch)
	}
	value, err := f(ctx, prec)
	if err != nil {
		return false, err
	}
	target, err := s.target(ctx, prec)
	if err != nil {
		return false, err
	}
	switch meets := value.Less(target) || value.IsZero() && target.IsZero(); {
	case meets && !s.hi.IsFinite() && x.Log2() >= greatestLoadExp:
		return false, invalid("load", "the target is still met at the limit of 2^%d: tighten it", greatestLoadExp)
	case meets:
		s.lo = x
	case !target.Less(value) && prec < s.prec:
		return s.try(ctx, x, s.prec)
	case !target.Less(value):
		return false, nil
	case s.lo.IsZero() && x.Log2() < max(leastLoadExp, min(s.scale, target.Log2())-vanishingBits):
		load, _ := x.Round(2, precise.Nearest)
		return false, unmet(ctx, f, fmt.Sprintf("at a load of about %s, the least that is tried: raise the target", load))
	default:
		s.hi, s.missed = x, true
	}
	s.before, s.last = s.last, loadProbe{x, value.Quo(target).Log().Mid()}
	return true, nil
}

// next returns an exact load strictly between the ends.
func (s *loadSearch) next() precise.Ball {
	a, b := s.before, s.last
	step := b.load.Quo(a.load).Log().Mul(b.excess).Quo(a.excess.Sub(b.excess)).Mid()
	x := b.load.Mul(step.Exp()).Mid()
	// A secant step must be shorter than half the last one, and modest while an end is open.
	short := step.Abs().Ldexp(1).Less(s.lastStepWidth) || !s.lastStepWidth.IsFinite()
	closed := s.hi.IsFinite() && !s.lo.IsZero()
	if short && s.inside(x) && (closed || step.Abs().Less(precise.Int(1+s.strides, 0))) {
		s.lastStepWidth = step.Abs()
		// A short load makes a cheap model, and its last bits are noise.
		return s.shortened(x)
	}
	s.lastStepWidth = precise.Unknown()
	return s.bisect()
}

func (s *loadSearch) shortened(x precise.Ball) precise.Ball {
	if short := x.WithPrec(s.precisionFor(x) - 56).Mid().WithPrec(s.prec); s.precisionFor(x) < s.prec && s.inside(short) {
		return short
	}
	return x
}

// bisect halves the interval, or strides ever faster toward an end that is untried.
func (s *loadSearch) bisect() precise.Ball {
	lo, hi := s.lo.WithPrec(s.prec), s.hi.WithPrec(s.prec).Mid()
	switch {
	case !hi.IsFinite() && lo.IsZero():
		return precise.Float(0.75, s.prec)
	case !hi.IsFinite():
		return lo.Ldexp(1)
	case lo.IsZero():
		s.strides += s.strides/2 + 1
		return hi.WithPrec(16).Mid().WithPrec(s.prec).Ldexp(-s.strides)
	case !s.missed:
		s.strides += s.strides/2 + 1
		gap := hi.Sub(lo).Ldexp(-s.strides)
		if least := hi.Ldexp(2*loadGuardBits - int64(s.prec)); gap.Less(least) {
			gap = least
		}
		return hi.Sub(gap).Mid()
	case lo.Ldexp(2).Less(hi):
		return lo.Ldexp(int64(hi.Log2()-lo.Log2()+0.5) / 2)
	}
	return lo.Add(hi).Ldexp(-1).Mid()
}
