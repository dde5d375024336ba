package law

import (
	"math/big"
)

// A Panjer law has A(z) = (1 + mean·(z − 1)/order)^order. It is binomial for a
// positive order, which is whole, and negative binomial for any negative one. Order 0
// stands for the limit between the two, the Poisson law.
//
// The ratio of mass k+1 to mass k is a constant times (order − k)/(k + 1). It falls as
// k grows, except for an order between −1 and 0, where it rises toward 1/radius.
type Panjer struct {
	mean, order *big.Rat
	whole       int64    // the order if that is a whole number, and otherwise 0
	step, rest  *big.Rat // mean/order and 1 − step, which are 0 and 1 for order 0

	mean64, order64, rest64 float64
}

// Poisson returns the Poisson law with a positive mean.
func Poisson(mean *big.Rat) Law { return newPanjer(mean, new(big.Rat)) }

// IsPoisson reports whether l is known to be a Poisson law.
func IsPoisson(l Law) bool {
	p, ok := l.(Panjer)
	return ok && p.order.Sign() == 0
}

// Binomial returns the law of the successes in n trials, for 0 < mean ≤ n.
func Binomial(n int64, mean *big.Rat) Law {
	if mean.Cmp(big.NewRat(n, 1)) == 0 {
		return constant(n)
	}
	return newPanjer(mean, big.NewRat(n, 1))
}

// NegBinomial returns the law of a sum of r ≥ 1 geometric variables that start
// at 0. The mean, which is positive, is that of the sum.
func NegBinomial(r int64, mean *big.Rat) Law { return Polya(big.NewRat(r, 1), mean) }

// Polya returns the negative binomial law of any shape r > 0, with a positive mean.
func Polya(r, mean *big.Rat) Law { return newPanjer(mean, new(big.Rat).Neg(r)) }

// Shape returns r if l is known to be a negative binomial law, and otherwise nil.
func Shape(l Law) *big.Rat {
	if p, ok := l.(Panjer); ok && p.order.Sign() < 0 {
		return new(big.Rat).Neg(p.order)
	}
	return nil
}

// Stages returns r if l is known to be a sum of r geometric variables, and otherwise 0.
func Stages(l Law) int64 {
	p, _ := l.(Panjer)
	return max(0, -p.whole)
}

func newPanjer(mean, order *big.Rat) Panjer {
	p := Panjer{mean: new(big.Rat).Set(mean), order: order, step: new(big.Rat)}
	if order.Sign() != 0 {
		p.step.Quo(mean, order)
	}
	if order.IsInt() && order.Num().IsInt64() {
		p.whole = order.Num().Int64()
	}
	p.rest = new(big.Rat).Sub(big.NewRat(1, 1), p.step)
	p.mean64, _ = mean.Float64()
	p.order64, _ = order.Float64()
	p.rest64, _ = p.rest.Float64()
	return p
}

// Exponent returns the order: n for a binomial law, −r for a negative binomial one, and 0 for Poisson.
func (p Panjer) Exponent() *big.Rat { return new(big.Rat).Set(p.order) }

// Mean implements [Law].
func (p Panjer) Mean() *big.Rat { return new(big.Rat).Set(p.mean) }

// Support implements [Law].
func (p Panjer) Support() Support {
	if p.whole > 0 {
		return Support{0, p.whole, 1}
	}
	return Support{0, Unbounded, 1}
}

// Radius implements [Law].
func (p Panjer) Radius() *big.Rat {
	if p.order.Sign() >= 0 {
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
	if n == 1 {
		return p
	}
	copies := big.NewRat(n, 1)
	return newPanjer(new(big.Rat).Mul(p.mean, copies), new(big.Rat).Mul(p.order, copies))
}

// Thin implements [Law].
func (p Panjer) Thin(share *big.Rat) Law {
	if share.Sign() == 0 {
		return constant(0)
	}
	return newPanjer(new(big.Rat).Mul(p.mean, share), p.order)
}

// Reduce implements [Law]. The least value is 0 and the span 1, so nothing changes.
func (p Panjer) Reduce(int64) Law { return p }

// Key implements [Law].
func (p Panjer) Key() string { return "order " + p.order.RatString() + ", mean " + p.mean.RatString() }

// Decay implements [Law]. It is the ratio at k if the ratios fall, and their limit if they rise.
func (p Panjer) Decay(k int64) *big.Rat {
	if p.whole > 0 && k >= p.whole {
		return new(big.Rat)
	}
	if p.ratiosRise() {
		return new(big.Rat).Inv(p.Radius())
	}
	ratio := p.growth(k)
	return ratio.Mul(ratio, p.mean).Quo(ratio, p.rest)
}

func (p Panjer) ratiosRise() bool { return p.order.Sign() < 0 && p.order.Cmp(big.NewRat(-1, 1)) > 0 }

// FallsOnCircles implements [Law]. On a circle |A| is a rising function of Re z.
func (p Panjer) FallsOnCircles() bool { return true }

// Rational implements [Law]. With step = u/v, the base of the power is (v − u + u·z)/v.
func (p Panjer) Rational() (Rational, bool) {
	u, v := new(big.Int).Set(p.step.Num()), new(big.Int).Set(p.step.Denom())
	linear := []*big.Int{new(big.Int).Sub(v, u), u}
	switch {
	case p.whole > 0:
		return Rational{linear, []*big.Int{v}, p.whole}, true
	case p.whole < 0:
		return Rational{[]*big.Int{v}, linear, -p.whole}, true
	}
	return Rational{}, false
}
