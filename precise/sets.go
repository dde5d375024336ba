package precise

import "math/big"

// IsFinite reports whether x is bounded, that is, not unknown.
func (x Ball) IsFinite() bool { return !x.rad.isInf() }

// IsExact reports whether x is a single number.
func (x Ball) IsExact() bool { return x.rad.isZero() }

// IsZero reports whether x is exactly 0.
func (x Ball) IsZero() bool { return x.mid.isZero() && x.rad.isZero() }

// ContainsZero reports whether 0 lies in x.
func (x Ball) ContainsZero() bool {
	switch {
	case x.rad.less(x.mid.lower()):
		return false
	case !x.rad.less(x.mid.upper()):
		return true
	}
	return signOfSum(x.Abs().mid, x.rad.dyadic().neg()) <= 0
}

// Positive reports whether every number in x is above 0.
func (x Ball) Positive() bool { return x.mid.sign() > 0 && !x.ContainsZero() }

// Negative reports whether every number in x is below 0.
func (x Ball) Negative() bool { return x.mid.sign() < 0 && !x.ContainsZero() }

// Less reports whether every number in x is below every number in y.
func (x Ball) Less(y Ball) bool {
	return x.IsFinite() && y.IsFinite() && signOfSum(x.mid, x.rad.dyadic(), y.mid.neg(), y.rad.dyadic()) < 0
}

// Overlaps reports whether x and y have a number in common.
func (x Ball) Overlaps(y Ball) bool { return !x.Less(y) && !y.Less(x) }

// Contains reports whether every number in y lies in x.
func (x Ball) Contains(y Ball) bool {
	if !x.IsFinite() || !y.IsFinite() {
		return !x.IsFinite()
	}
	rx, ry := x.rad.dyadic(), y.rad.dyadic().neg()
	return signOfSum(rx, ry, x.mid, y.mid.neg()) >= 0 && signOfSum(rx, ry, x.mid.neg(), y.mid) >= 0
}

// Lower returns an exact ball at or below every number in x, with the sign of
// x's least number. An unknown ball stays unknown.
func (x Ball) Lower() Ball { return x.endpoint(-1) }

// Upper returns an exact ball at or above every number in x, with the sign of
// x's greatest number. An unknown ball stays unknown.
func (x Ball) Upper() Ball { return x.endpoint(+1) }

func (x Ball) endpoint(side int64) Ball {
	if x.IsExact() || !x.IsFinite() {
		return x
	}
	prec, rad := max(x.Prec(), x.size())+magBits, x.Rad()
	if side < 0 {
		rad = rad.Neg()
	}
	end := x.Mid().WithPrec(prec).Add(rad)
	if !end.IsExact() && end.IsFinite() {
		// Step outward by a power of two that exceeds the rounding error.
		exp := end.rad.exp
		if !end.mid.isZero() {
			exp = max(exp, end.mid.top()-int64(prec))
		}
		end = Ball{mid: end.mid.plus(dyadic{big.NewInt(side), exp})}
	}
	end.prec = x.prec
	return end
}

// Widen returns x with its radius increased by the greatest absolute value in
// e. It is how a bound on a truncation error enters a result.
func (x Ball) Widen(e Ball) Ball { return x.widen(e.upper()) }

func (x Ball) widen(e mag) Ball {
	if x.rad = x.rad.add(e); x.rad.isInf() {
		return unknown(x.prec)
	}
	x.fraction = nil
	return x
}

// Union returns a ball that contains x, y and everything between them. Radii
// have 32 bits, so the union of positive balls that differ by a factor above
// about 2^30 contains 0.
func (x Ball) Union(y Ball) Ball {
	prec := commonPrec(x, y)
	lo, hi := x.Lower(), x.Upper()
	otherLo, otherHi := y.Lower(), y.Upper()
	if !otherLo.IsFinite() || otherLo.Less(lo) {
		lo = otherLo
	}
	if !otherHi.IsFinite() || hi.Less(otherHi) {
		hi = otherHi
	}
	lo.prec, hi.prec = prec, prec
	return lo.Add(hi).Ldexp(-1).Widen(hi.Sub(lo).Ldexp(-1))
}
