package precise

import (
	"fmt"
	"math"
	"math/big"
)

// A Ball is the set of real numbers within a radius of a midpoint.
// The zero value is exactly 0.
type Ball struct {
	mid  dyadic
	rad  mag
	prec uint
	// fraction, if set, is the very number that the ball stands for. It lets
	// Real.Cmp decide a tie. No operation that changes the number passes it on.
	fraction *big.Rat
}

// defaultPrec serves an operation none of whose operands has a precision.
const defaultPrec = 64

// Unknown returns the ball that contains every number.
func Unknown() Ball { return Ball{rad: magInf} }

func unknown(prec uint) Ball { return Ball{rad: magInf, prec: prec} }

// Int returns n exactly, with a working precision of prec bits.
func Int(n int64, prec uint) Ball { return Ball{mid: newDyadic(big.NewInt(n), 0), prec: prec} }

// BigInt returns a ball of prec bits that contains n. It is unknown if n is nil.
func BigInt(n *big.Int, prec uint) Ball {
	if n == nil {
		return unknown(prec)
	}
	return rounded(newDyadic(new(big.Int).Set(n), 0), mag{}, prec)
}

// Rat returns a ball of prec bits that contains r. It is unknown if r is nil.
func Rat(r *big.Rat, prec uint) Ball {
	if r == nil {
		return unknown(prec)
	}
	return Ball{mid: newDyadic(r.Num(), 0), prec: prec}.Quo(Ball{mid: dyadic{man: r.Denom()}})
}

// Float returns f exactly, with a working precision of prec bits.
// NaN and the infinities give the unknown ball.
func Float(f float64, prec uint) Ball {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return unknown(prec)
	}
	fraction, exp := math.Frexp(f)
	return Ball{mid: newDyadic(big.NewInt(int64(fraction*(1<<53))), int64(exp)-53), prec: prec}
}

// rounded returns a ball that contains mid ± rad, with a midpoint of at most
// prec bits. It takes over mid's mantissa, which nothing else may refer to.
func rounded(mid dyadic, rad mag, prec uint) Ball {
	if prec == 0 {
		prec = defaultPrec
	}
	if size := mid.size(); size > 0 {
		cut, zeros := size-min(size, prec), mid.man.TrailingZeroBits()
		if zeros < cut {
			// Dropping the low bits moves the midpoint by less than one unit of what is left.
			rad = rad.add(magPow2(mid.exp + int64(cut)))
		} else if rad.isZero() {
			cut = zeros // keep exact numbers short
		}
		truncate(mid.man, cut)
		mid.exp += int64(cut)
		if top := mid.top(); top >= maxExp {
			rad = magInf
		} else if top < -maxExp {
			mid, rad = dyadic{}, rad.add(magPow2(top))
		}
	}
	if rad.isInf() {
		return unknown(prec)
	}
	return Ball{mid: mid, rad: rad, prec: prec}
}

// truncate drops the n low bits of z's absolute value.
func truncate(z *big.Int, n uint) {
	if z.Sign() < 0 {
		z.Neg(z.Rsh(z.Neg(z), n))
	} else {
		z.Rsh(z, n)
	}
}

// Prec returns the working precision in bits.
func (x Ball) Prec() uint {
	if x.prec == 0 {
		return defaultPrec
	}
	return x.prec
}

// WithPrec returns a ball that contains x and has a working precision of prec
// bits. Raising the precision loses nothing and gains no accuracy.
func (x Ball) WithPrec(prec uint) Ball {
	if x.mid.size() <= prec || x.mid.isZero() {
		x.prec = prec
		return x
	}
	return rounded(dyadic{newInt(len(x.mid.man.Bits())).Set(x.mid.man), x.mid.exp}, x.rad, prec)
}

// Mid returns the midpoint as an exact ball. An unknown ball stays unknown.
func (x Ball) Mid() Ball {
	if x.IsFinite() {
		x.rad, x.fraction = mag{}, nil
	}
	return x
}

// Rad returns the radius as an exact ball. An unknown ball stays unknown.
func (x Ball) Rad() Ball { return x.rad.ball(x.prec) }

func (a mag) ball(prec uint) Ball {
	if a.isInf() {
		return unknown(prec)
	}
	return Ball{mid: a.dyadic(), prec: prec}
}

// upper returns an upper bound of |x|.
func (x Ball) upper() mag { return x.mid.upper().add(x.rad) }

// Float64 returns the float64 nearest to the midpoint, or NaN if x is unknown.
func (x Ball) Float64() float64 {
	if !x.IsFinite() {
		return math.NaN()
	}
	return x.mid.float64()
}

// Log2 estimates log₂ of the midpoint's absolute value, also where Float64
// would overflow or underflow. It is −Inf for 0 and +Inf if x is unknown.
func (x Ball) Log2() float64 {
	if !x.IsFinite() {
		return math.Inf(1)
	}
	if x.mid.isZero() {
		return math.Inf(-1)
	}
	top := x.mid.top()
	return float64(top) + math.Log2(math.Abs(dyadic{x.mid.man, x.mid.exp - top}.float64()))
}

// Accuracy returns a number of bits n such that the radius is at most 2^−n
// times the midpoint. It is held within ±2^30: the top for an exact ball, the
// bottom for an inexact one centred on 0.
func (x Ball) Accuracy() int {
	const most = 1 << 30
	switch {
	case x.IsExact():
		return most
	case x.mid.isZero():
		return -most
	}
	return int(max(-most, min(most, x.mid.top()-1-x.rad.exp)))
}

// Rat returns the midpoint as a fraction, whose size grows with the exponent.
// It returns nil if x is unknown or its binary exponent is beyond ±2^30.
func (x Ball) Rat() *big.Rat {
	switch exp := x.mid.exp; {
	case !x.IsFinite() || max(exp, -exp) > 1<<30:
		return nil
	case x.mid.isZero():
		return new(big.Rat)
	case exp >= 0:
		return new(big.Rat).SetInt(new(big.Int).Lsh(x.mid.man, uint(exp)))
	default:
		return new(big.Rat).SetFrac(x.mid.man, new(big.Int).Lsh(big.NewInt(1), uint(-exp)))
	}
}

// String returns an interval that contains x, as in "[0.33333 +/- 3.4e-6]".
func (x Ball) String() string {
	if !x.printable() {
		return "[+/- inf]"
	}
	digits := max(1, int(float64(min(int(x.Prec()), x.Accuracy()))/bitsPerDigit))
	mid, _ := x.Mid().Round(digits, Nearest)
	rad, _ := x.Sub(mid.Ball(x.Prec()+magBits)).upper().ball(0).Round(2, Ceil)
	return fmt.Sprintf("[%s +/- %s]", mid, rad)
}
