package precise

import "context"

// BracketRoot is [PolishRoot] for a function that changes sign between lo and
// hi, and needs no starting point. The zero that it returns is proven to lie
// strictly between them. At one of the two ends f may be undefined or zero.
func BracketRoot(ctx context.Context, f func(x Ball) (value, slope Ball), lo, hi Ball, prec uint) (Ball, error) {
	if f == nil {
		return unknown(prec), errNil
	}
	if !lo.Less(hi) {
		return unknown(prec), nil
	}
	b := bracket{f: f, lo: lo.Mid(), hi: hi.Mid()}
	for p := min(prec, 2*float64Bits); ; p = min(prec, 2*p) {
		if start, ok := b.search(ctx, p); ok {
			zero, err := PolishRoot(ctx, f, start, prec)
			if err != nil || lo.Less(zero) && zero.Less(hi) {
				return zero, err
			}
		}
		if p == prec || ctx.Err() != nil {
			return unknown(prec), ctx.Err()
		}
	}
}

// A bracket is an interval in which f changes sign. It only steers the search:
// the proof is PolishRoot's.
type bracket struct {
	f      func(x Ball) (value, slope Ball)
	lo, hi Ball
	slope  int   // +1 if f rises through its zero, −1 if it falls, 0 if not yet known
	reach  int64 // how many binades the next step toward an end at 0 descends
}

// search narrows the bracket at prec bits, by Newton steps while they stay
// inside it and shrink quickly, and by bisection otherwise. It returns a point
// near the zero, if it can tell which way f runs.
func (b *bracket) search(ctx context.Context, prec uint) (Ball, bool) {
	if b.slope == 0 {
		b.slope = b.signAt(b.hi, prec)
	}
	if b.slope == 0 {
		b.slope = -b.signAt(b.lo, prec)
	}
	if b.slope == 0 {
		return Ball{}, false
	}
	x, lastStep := b.middle(prec), magInf
	for i := uint(0); i < 4*prec && ctx.Err() == nil && b.inside(x); i++ {
		value, slope := b.f(x)
		if value.ContainsZero() {
			break
		}
		if value.mid.sign() == b.slope {
			b.hi = x
		} else {
			b.lo = x
		}
		step := value.Quo(slope)
		next := x.Sub(step).Mid()
		if step.upper().less(x.upper().ldexp(-int64(prec * 2 / 3))) {
			return next, true
		}
		if b.inside(next) && step.upper().ldexp(2).less(lastStep) {
			x, lastStep = next, step.upper()
		} else {
			x, lastStep = b.middle(prec), magInf
		}
	}
	return x, true
}

func (b *bracket) inside(x Ball) bool { return b.lo.Less(x) && x.Less(b.hi) }

// signAt returns the sign of f(x), or 0 if it is not certain.
func (b *bracket) signAt(x Ball, prec uint) int {
	if value, _ := b.f(x.WithPrec(prec)); !value.ContainsZero() {
		return value.mid.sign()
	}
	return 0
}

// middle bisects the bracket, in the exponent where its ends are far apart.
func (b *bracket) middle(prec uint) Ball {
	lo, hi := b.lo.WithPrec(prec).Mid(), b.hi.WithPrec(prec).Mid()
	switch {
	case lo.IsZero():
		b.reach += b.reach/2 + 1
		return hi.Ldexp(-b.reach)
	case lo.Positive() && hi.mid.top() > lo.mid.top()+3:
		return lo.Ldexp((hi.mid.top() - lo.mid.top()) / 2)
	}
	return lo.Add(hi).Ldexp(-1).Mid()
}
