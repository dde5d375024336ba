package law

import (
	"math"
	"math/big"
	"math/cmplx"

	"github.com/deeptail/deeptail/precise"
)

// A Panjer law has A(z) = (1 + mean·(z − 1)/order)^order. It is binomial for a
// positive order and negative binomial for a negative one. Order 0 stands for
// the limit between the two, the Poisson law.
type Panjer struct {
	mean  *big.Rat
	order int64
	step  *big.Rat // mean/order, or nil for order 0

	mean64, rest64 float64 // the mean, and 1 − step
}

// Poisson returns the Poisson law with a positive mean.
func Poisson(mean *big.Rat) Law { return newPanjer(mean, 0) }

// IsPoisson reports whether l is a Poisson law.
func IsPoisson(l Law) bool {
	p, ok := l.(Panjer)
	return ok && p.order == 0
}

// Binomial returns the law of the successes in n trials, for 0 < mean ≤ n.
func Binomial(n int64, mean *big.Rat) Law {
	if mean.Cmp(big.NewRat(n, 1)) == 0 {
		return constant(n)
	}
	return newPanjer(mean, n)
}

// NegBinomial returns the law of a sum of r ≥ 1 geometric variables that start
// at 0. The mean, which is positive, is that of the sum.
func NegBinomial(r int64, mean *big.Rat) Law { return newPanjer(mean, -r) }

func newPanjer(mean *big.Rat, order int64) Panjer {
	p := Panjer{mean: new(big.Rat).Set(mean), order: order}
	if order != 0 {
		p.step = new(big.Rat).Quo(mean, big.NewRat(order, 1))
		p.rest64, _ = new(big.Rat).Sub(big.NewRat(1, 1), p.step).Float64()
	}
	p.mean64, _ = mean.Float64()
	return p
}

// Order returns n for a binomial law, −r for a negative binomial one, and 0 for Poisson.
func (p Panjer) Order() int64 { return p.order }

// Mean implements [Law].
func (p Panjer) Mean() *big.Rat { return new(big.Rat).Set(p.mean) }

// Support implements [Law].
func (p Panjer) Support() Support {
	if p.order > 0 {
		return Support{0, p.order, 1}
	}
	return Support{0, Unbounded, 1}
}

// Radius implements [Law].
func (p Panjer) Radius() *big.Rat {
	if p.order >= 0 {
		return nil
	}
	r := new(big.Rat).Inv(p.step)
	return r.Sub(big.NewRat(1, 1), r)
}

// Sum implements [Law].
func (p Panjer) Sum(n int64) Law {
	if n == 0 {
		return constant(0)
	}
	return newPanjer(new(big.Rat).Mul(p.mean, big.NewRat(n, 1)), p.order*n)
}

// base returns 1 + step·(x − 1), or an unknown ball where the series of A diverges.
func (p Panjer) base(x precise.Ball) precise.Ball {
	rest := new(big.Rat).Sub(big.NewRat(1, 1), p.step)
	b := x.MulRat(p.step).Add(precise.Rat(rest, x.Prec()))
	if p.order < 0 && !b.Positive() {
		return precise.Unknown()
	}
	return b
}

// PGF implements [Law].
func (p Panjer) PGF(x precise.Ball) (value, slope precise.Ball) {
	if p.order == 0 {
		value = x.AddInt(-1).MulRat(p.mean).Exp()
		return value, value.MulRat(p.mean)
	}
	b := p.base(x)
	if p.order < 0 {
		value = b.Inv().PowInt(-p.order)
		return value, value.Quo(b).MulRat(p.mean)
	}
	lower := b.PowInt(p.order - 1)
	return lower.Mul(b), lower.MulRat(p.mean)
}

// ComplexPGF implements [Law].
func (p Panjer) ComplexPGF(z precise.Complex) (value, slope precise.Complex) {
	mean := precise.Rat(p.mean, z.Prec())
	if p.order == 0 {
		value = z.AddInt(-1).Scale(mean).Exp()
		return value, value.Scale(mean)
	}
	b := z.AddInt(-1).Scale(mean.QuoInt(p.order)).AddInt(1)
	if p.order < 0 {
		inverse := b.Inv()
		value = inverse.PowInt(-p.order)
		return value, value.Mul(inverse).Scale(mean)
	}
	lower := b.PowInt(p.order - 1)
	return lower.Mul(b), lower.Scale(mean)
}

// Products implements [Law].
func (p Panjer) Products(prec uint) float64 {
	if p.order == 0 {
		return 15 + 2*math.Cbrt(float64(prec))
	}
	return 4 + powerProducts(p.order)
}

// LogPGF128 implements [Law].
func (p Panjer) LogPGF128(z complex128) (log, slope complex128) {
	mean, order := complex(p.mean64, 0), complex(float64(p.order), 0)
	if p.order == 0 {
		return mean * (z - 1), mean
	}
	x := mean / order * (z - 1)
	if cmplx.Abs(x) < 1e-4 { // a large order would magnify the rounding of 1 + x
		return order * x * (1 - x*(0.5-x*(1.0/3-x/4))), mean / (1 + x)
	}
	base := complex(p.rest64, 0) + mean/order*z // 1 + x, which may be tiny
	return order * cmplx.Log(base), mean / base
}

// growth returns the ratio of Taylor coefficient k+1 at 1 to coefficient k, over
// the mean, as a fraction.
func (p Panjer) growth(k int64) *big.Rat {
	g := big.NewRat(1, k+1)
	if p.order != 0 {
		g.Mul(g, big.NewRat(p.order-k, p.order))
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
	if p.order <= 0 {
		if t[0], _ = p.PGF(x); p.order < 0 {
			factor = factor.Quo(p.base(x))
		}
		for k := 1; k < n; k++ {
			t[k] = t[k-1].Mul(factor).MulRat(p.growth(int64(k - 1)))
		}
		return t
	}
	// Coefficient k is that at 1 times base^(order−k). The base may be 0, so its powers rise.
	last := min(int64(n-1), p.order)
	t[0] = precise.Int(1, x.Prec())
	for k := range last {
		t[k+1] = t[k].Mul(factor).MulRat(p.growth(k))
	}
	b := p.base(x)
	for k, power := last, b.PowInt(p.order-last); k >= 0; k, power = k-1, power.Mul(b) {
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
