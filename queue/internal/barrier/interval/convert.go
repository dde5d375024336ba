package interval

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/deeptail/deeptail/precise"
)

// FromBalls returns intervals that hold the non-negative numbers in xs. It reports
// false if a ball is unknown.
func FromBalls(xs []precise.Ball, prec uint) (z Vector, ok bool) {
	z = Zeros(len(xs), prec)
	for i, x := range xs {
		if !z.bound(2*i).setBall(x.Lower(), down) || !z.bound(2*i+1).setBall(x.Upper(), up) {
			return z, false
		}
	}
	return z, true
}

// setBall makes z, which is 0, a bound of max(x, 0) for an exact x.
func (z bound) setBall(x precise.Ball, round direction) (ok bool) {
	if !x.Positive() {
		return x.IsFinite()
	}
	// Any exponent is right. This one leaves an integer part that fills the digits.
	exp := int64(math.Floor(x.Log2()/bits.UintSize)) - int64(len(z.digits)) - 1
	scaled := x.Ldexp(-exp * bits.UintSize)
	if !scaled.IsExact() {
		return false
	}
	r := scaled.Rat()
	z.set(quotient(r.Num(), r.Denom(), round), exp, round)
	return true
}

// quotient returns x/y rounded to an integer, for x ≥ 0 and y > 0.
func quotient(x, y *big.Int, round direction) *big.Int {
	q, rest := new(big.Int).QuoRem(x, y, new(big.Int))
	if round == up && rest.Sign() != 0 {
		q.Add(q, big.NewInt(1))
	}
	return q
}

// Ball returns a ball that contains the number z.
func (z Vector) Ball() precise.Ball {
	prec := uint(z.size * bits.UintSize)
	ball := func(b bound) precise.Ball { return precise.BigInt(b.integer(), prec).Ldexp(*b.exp * bits.UintSize) }
	lower, upper := z.bound(0), z.bound(1)
	switch {
	case upper.isZero():
		return precise.Ball{}
	case max(*upper.exp, -*upper.exp) > math.MaxInt64/2/bits.UintSize:
		return precise.Unknown()
	case lower.isZero() || *lower.exp < *upper.exp-1:
		return precise.Ball{}.Widen(ball(upper))
	}
	least := ball(lower)
	return least.Widen(ball(upper).Sub(least)).WithPrec(prec - bits.UintSize)
}

// SetGeometricSum sets the number z to 1/(1 − x), which rises with x. It reports
// false if x may be 1 or more.
func (z Vector) SetGeometricSum(x Vector) (ok bool) {
	// In units of B^−size, x is an integer once it is rounded.
	one := new(big.Int).Lsh(big.NewInt(1), uint(z.size*bits.UintSize))
	square := new(big.Int).Lsh(one, uint(z.size*bits.UintSize))
	for k := range 2 {
		gap := new(big.Int).Set(one)
		if b := x.bound(k); !b.isZero() {
			below := -*b.exp - int64(z.size) // the digits under the unit
			if below < 0 {
				return false
			}
			gap.Sub(gap, new(big.Int).SetBits(b.digits[min(below, int64(z.size)):]))
			if below > 0 {
				gap.Sub(gap, big.NewInt(int64(rounding(k))))
			}
		}
		if gap.Sign() <= 0 {
			return false
		}
		z.bound(k).set(quotient(square, gap, rounding(k)), -int64(z.size), rounding(k))
	}
	return true
}
