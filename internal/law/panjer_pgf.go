package law

import (
	"math"
	"math/big"
	"math/cmplx"

	"github.com/deeptail/deeptail/precise"
)

// base returns 1 + step·(x − 1), or an unknown ball where the series of A diverges.
func (p Panjer) base(x precise.Ball) precise.Ball {
	b := x.MulRat(p.step).Add(precise.Rat(p.rest, x.Prec()))
	if p.order.Sign() < 0 && !b.Positive() {
		return precise.Unknown()
	}
	return b
}

// PGF implements [Law].
func (p Panjer) PGF(x precise.Ball) (value, slope precise.Ball) {
	if p.order.Sign() == 0 {
		value = x.AddInt(-1).MulRat(p.mean).Exp()
		return value, value.MulRat(p.mean)
	}
	b := p.base(x)
	switch {
	case p.whole > 0:
		lower := b.PowInt(p.whole - 1)
		return lower.Mul(b), lower.MulRat(p.mean)
	case p.whole < 0:
		value = b.Inv().PowInt(-p.whole)
	default:
		value = b.Log().MulRat(p.order).Exp()
	}
	return value, value.Quo(b).MulRat(p.mean)
}

// LogSlope returns A′(x)/A(x). That is a rational function, so x may lie beyond the radius of convergence.
func (p Panjer) LogSlope(x precise.Ball) precise.Ball {
	return precise.Rat(p.mean, x.Prec()).Quo(x.AddInt(-1).MulRat(p.step).AddInt(1))
}

// ComplexPGF implements [Law]. For an order that is not whole, the branch cut is the
// real axis from the radius of convergence upward.
func (p Panjer) ComplexPGF(z precise.Complex) (value, slope precise.Complex) {
	mean := precise.Rat(p.mean, z.Prec())
	if p.order.Sign() == 0 {
		value = z.AddInt(-1).Scale(mean).Exp()
		return value, value.Scale(mean)
	}
	b := z.AddInt(-1).Scale(precise.Rat(p.step, z.Prec())).AddInt(1)
	if p.whole > 0 {
		lower := b.PowInt(p.whole - 1)
		return lower.Mul(b), lower.Scale(mean)
	}
	inverse := b.Inv()
	if p.whole < 0 {
		value = inverse.PowInt(-p.whole)
	} else {
		value = principalLog(b).Scale(precise.Rat(p.order, z.Prec())).Exp()
	}
	return value, value.Mul(inverse).Scale(mean)
}

// principalLog returns the logarithm of z whose imaginary part lies between −π and π.
// It is unknown if z may meet the negative real axis or 0.
//
// For any w, and u = z·e^−w − 1 with |u| < 1/2, the number w + log(1 + u) is a logarithm
// of z, and the series of log(1 + u) after u³ sums to at most |u|⁴/2. An estimate of the
// logarithm at a quarter of the precision therefore serves as w.
func principalLog(z precise.Complex) precise.Complex {
	prec := z.Prec()
	unknown := precise.Rect(precise.Unknown(), precise.Ball{})
	if !z.IsFinite() || z.ContainsZero() {
		return unknown
	}
	var w precise.Complex
	if prec > 4*48 {
		w = principalLog(z.Mid().WithPrec(prec/4 + 16)).Mid().WithPrec(prec)
	} else {
		size := math.Floor(max(z.Real().Log2(), z.Imag().Log2()))
		scaled := z.Scale(precise.Int(1, prec).Ldexp(-int64(size))).Complex128()
		w = precise.Complex128(cmplx.Log(scaled)+complex(size*math.Ln2, 0), prec)
	}
	u := z.Mul(w.Neg().Exp()).AddInt(-1)
	one, size := precise.Int(1, prec), u.WithPrec(32).Abs()
	series := u.Scale(one.QuoInt(3)).Sub(precise.Complex128(0.5, prec)).Mul(u).AddInt(1).Mul(u)
	log := w.Add(series).Widen(size.PowInt(4).Ldexp(-1))
	if !size.Ldexp(1).Less(one) || !log.Imag().Abs().Less(precise.Pi(64)) {
		return unknown
	}
	return log
}

// Products implements [Law].
func (p Panjer) Products(prec uint) float64 {
	exponential := 15 + 2*math.Cbrt(float64(prec))
	switch {
	case p.order.Sign() == 0:
		return exponential
	case p.whole == 0:
		return 3 * exponential
	}
	return 4 + powerProducts(p.whole)
}

// LogPGF128 implements [Law].
func (p Panjer) LogPGF128(z complex128) (log, slope complex128) {
	mean, order := complex(p.mean64, 0), complex(p.order64, 0)
	if order == 0 {
		return mean * (z - 1), mean
	}
	x := mean / order * (z - 1)
	if cmplx.Abs(x) < 1e-4 { // a large order would magnify the rounding of 1 + x
		return order * x * (1 - x*(0.5-x*(1.0/3-x/4))), mean / (1 + x)
	}
	base := complex(p.rest64, 0) + mean/order*z // 1 + x, which may be tiny
	return order * cmplx.Log(base), mean / base
}

// growth returns the ratio of Taylor coefficient k+1 at 1 to coefficient k, divided by the mean.
func (p Panjer) growth(k int64) *big.Rat {
	g := big.NewRat(1, k+1)
	if p.order.Sign() != 0 {
		left := new(big.Rat).Sub(p.order, big.NewRat(k, 1))
		g.Mul(g, left.Quo(left, p.order))
	}
	return g
}

// Taylor implements [Law].
func (p Panjer) Taylor(x precise.Ball, n int) []precise.Ball {
	t := make([]precise.Ball, n)
	if n == 0 {
		return t
	}
	factor := precise.Rat(p.mean, x.Prec())
	if p.whole <= 0 {
		if t[0], _ = p.PGF(x); p.order.Sign() < 0 {
			factor = factor.Quo(p.base(x))
		}
		for k := 1; k < n; k++ {
			t[k] = t[k-1].Mul(factor).MulRat(p.growth(int64(k - 1)))
		}
		return t
	}
	// Coefficient k is that at 1 times base^(order−k). The base may be 0, so its powers rise.
	last := min(int64(n-1), p.whole)
	t[0] = precise.Int(1, x.Prec())
	for k := range last {
		t[k+1] = t[k].Mul(factor).MulRat(p.growth(k))
	}
	b := p.base(x)
	for k, power := last, b.PowInt(p.whole-last); k >= 0; k, power = k-1, power.Mul(b) {
		t[k] = t[k].Mul(power)
	}
	return t
}

// TaylorAtOne implements [Law].
func (p Panjer) TaylorAtOne(n int) []*big.Rat {
	u := make([]*big.Rat, n)
	for k := range u {
		if u[k] = big.NewRat(1, 1); k > 0 {
			timesLong(u[k].Mul(p.mean, p.growth(int64(k-1))), u[k-1])
		}
	}
	return u
}

// timesLong multiplies a short fraction by a long one. Cancelling crosswise leaves lowest
// terms, and spares the divisor of two long numbers that [big.Rat.Mul] would compute.
func timesLong(short, long *big.Rat) {
	if short.Sign() == 0 || long.Sign() == 0 {
		short.SetInt64(0)
		return
	}
	a := new(big.Rat).SetFrac(short.Num(), long.Denom())
	b := new(big.Rat).SetFrac(long.Num(), short.Denom())
	short.Set(a) // so that Num and Denom refer to its parts
	short.Num().Mul(a.Num(), b.Num())
	short.Denom().Mul(a.Denom(), b.Denom())
}
