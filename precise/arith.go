package precise

import (
	"math/big"
	"math/bits"
)

func commonPrec(x, y Ball) uint {
	if x.prec == 0 && y.prec == 0 {
		return defaultPrec
	}
	return max(x.prec, y.prec)
}

// Neg returns −x.
func (x Ball) Neg() Ball {
	x.mid, x.fraction = x.mid.neg(), nil
	return x
}

// Abs returns a ball that contains |x|.
func (x Ball) Abs() Ball {
	if x.mid.sign() < 0 {
		return x.Neg()
	}
	return x
}

// Add returns x + y.
func (x Ball) Add(y Ball) Ball {
	prec, rad := commonPrec(x, y), x.rad.add(y.rad)
	a, b := x.mid, y.mid
	if a.isZero() || !b.isZero() && a.top() < b.top() {
		a, b = b, a
	}
	// A term below the last bit of the other joins the radius, so the cost
	// does not grow with the gap between the exponents.
	if b.isZero() || b.top() < a.top()-int64(prec)-1 {
		return Ball{mid: a}.WithPrec(prec).widen(rad.add(b.upper()))
	}
	return rounded(a.plus(b), rad, prec)
}

// Sub returns x − y.
func (x Ball) Sub(y Ball) Ball { return x.Add(y.Neg()) }

// productRadius bounds |s·t − a·b| for |s − a| ≤ ra and |t − b| ≤ rb, given
// upper bounds of |a| and |b|: it is at most |a|·rb + ra·(|b| + rb).
func productRadius(a, ra, b, rb mag) mag { return a.mul(rb).add(ra.mul(b.add(rb))) }

// Mul returns x·y.
func (x Ball) Mul(y Ball) Ball {
	rad := productRadius(x.mid.upper(), x.rad, y.mid.upper(), y.rad)
	var mid dyadic
	if a, b := x.mid, y.mid; !a.isZero() && !b.isZero() {
		mid = dyadic{newInt(len(a.man.Bits())+len(b.man.Bits())).Mul(a.man, b.man), a.exp + b.exp}
	}
	return rounded(mid, rad, commonPrec(x, y))
}

// Sqr returns x².
func (x Ball) Sqr() Ball { return x.Mul(x) }

// Quo returns x/y, which is unknown if y contains 0.
func (x Ball) Quo(y Ball) Ball {
	prec, a, b := commonPrec(x, y), x.mid, y.mid
	// |s/t − a/b| = |(s−a) − (a/b)·(t−b)| / |t| ≤ (ra + |a|·rb/|b|) / (|b| − rb).
	// As rb/|b| is below 1, no step overflows unless the quotient does.
	size := b.lower()
	rad := x.rad.add(a.upper().mul(y.rad.quo(size))).quo(size.subDown(y.rad))
	if a.isZero() || rad.isInf() {
		return rounded(dyadic{}, rad, prec)
	}
	// Shift so that the integer quotient has more than prec bits.
	shift := uint(max(0, int(prec+1+b.size())-int(a.size())))
	words := int((a.size()+shift)/bits.UintSize) + 2
	q, r := newInt(words), newInt(words)
	q.QuoRem(r.Lsh(a.man, shift), b.man, r)
	exp := a.exp - b.exp - int64(shift)
	if r.Sign() != 0 {
		rad = rad.add(magPow2(exp))
	}
	return rounded(dyadic{q, exp}, rad, prec)
}

// Inv returns 1/x.
func (x Ball) Inv() Ball { return Int(1, 0).Quo(x) }

// AddInt returns x + n.
func (x Ball) AddInt(n int64) Ball { return x.Add(Int(n, 0)) }

// MulInt returns x·n.
func (x Ball) MulInt(n int64) Ball { return x.Mul(Int(n, 0)) }

// QuoInt returns x/n.
func (x Ball) QuoInt(n int64) Ball { return x.Quo(Int(n, 0)) }

// MulRat returns x·r, which is unknown if r is nil.
func (x Ball) MulRat(r *big.Rat) Ball {
	if r == nil {
		return unknown(x.prec)
	}
	return x.Mul(Ball{mid: newDyadic(r.Num(), 0)}).Quo(Ball{mid: dyadic{man: r.Denom()}})
}

// Ldexp returns x·2^n.
func (x Ball) Ldexp(n int64) Ball {
	if max(n, -n) > 2*maxExp || n < -2*maxExp {
		return unknown(x.prec)
	}
	if top := x.mid.top() + n; max(top, -top) >= maxExp {
		return x.Mul(Ball{mid: dyadic{big.NewInt(1), n / 2}}).Mul(Ball{mid: dyadic{big.NewInt(1), n - n/2}})
	}
	if !x.mid.isZero() {
		x.mid.exp += n
	}
	return Ball{mid: x.mid, prec: x.prec}.widen(x.rad.ldexp(n))
}

// PowInt returns x^n, with 0^0 = 1.
func (x Ball) PowInt(n int64) Ball {
	if n == 0 {
		return Int(1, x.prec)
	}
	return power(x, n)
}

// A number is a real or a complex ball.
type number[T any] interface {
	Sub(T) T
	Mul(T) T
	Quo(T) T
	Inv() T
	Mid() T
	Prec() uint
	WithPrec(uint) T
	IsFinite() bool
	ContainsZero() bool
	Contains(T) bool
	upper() mag
	radius() mag
	size() uint
	widen(mag) T
}

func (x Ball) radius() mag { return x.rad }
func (x Ball) size() uint  { return x.mid.size() }

// power returns x^n for n ≠ 0, by repeated squaring.
func power[T number[T]](x T, n int64) T {
	prec, m := x.Prec(), uint64(n)
	if n < 0 {
		m = -m
	}
	// Each squaring doubles the relative error so far: pay one bit for each.
	x = x.WithPrec(prec + uint(bits.Len64(m)) + 3)
	z := x
	for i := bits.Len64(m) - 2; i >= 0; i-- {
		z = z.Mul(z)
		if m>>i&1 == 1 {
			z = z.Mul(x)
		}
	}
	if n < 0 {
		z = z.Inv()
	}
	return z.WithPrec(prec)
}
