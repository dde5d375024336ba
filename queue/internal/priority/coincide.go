package priority

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// coincide tries to prove that the pole is the branch point, which balls can only ever
// disprove. The two coincide when z_T solves ∂A/∂y(z, z) = 1 for the contents, and
// z·A₁′(z) = A₁(z) for the delay. The argument pole encloses z_T.
//
// For a rational A_T, both that condition and A_T(z) = z are polynomial equations. Clearing
// the denominators adds no solution within the radius of convergence, since the numerator and the
// denominator of a [law.Rational] have no common zero. The only solution of the second equation
// between 1 and that radius is z_T. So if the common divisor of the two polynomials changes sign
// there, z_T solves both.
func coincide(ctx context.Context, j Joint, of Variable, pole precise.Ball) (bool, error) {
	if total, ok := j.Total().(law.Panjer); ok { // a faster route, for any order
		return coincidePanjer(total, j.High().Mean(), of), nil
	}
	margin := j.contentsMargin()
	if of.isTime() {
		margin = elasticityMargin(j.High(), big.NewRat(1, 1))
	}
	fixed := fixedPoints(j.Total())
	around := pole.Widen(pole.Ldexp(-int64(pole.Prec() / 2)))
	if value, _ := j.Total().PGF(around); margin == nil || fixed == nil || !value.IsFinite() || !around.AddInt(-1).Positive() {
		return false, nil
	}
	divisor, err := commonDivisor(ctx, fixed, margin)
	return divisor.at(around.Lower()).Mul(divisor.at(around.Upper())).Negative(), err
}

// maxExpandedDegree is the greatest degree to which fixedPoints multiplies out a power.
const maxExpandedDegree = 4096

// fixedPoints returns Num^Power − z·Den^Power, which vanishes where A(z) = z. It is nil if
// the law is not known to be rational, or if its power is too high to multiply out.
func fixedPoints(l law.Law) polynomial {
	r, ok := l.Rational()
	if !ok || float64(r.Power)*float64(max(len(r.Num), len(r.Den))-1) > maxExpandedDegree {
		return nil
	}
	num, den := wholePolynomial(r.Num), wholePolynomial(r.Den)
	above, below := num, den.times(polynomial{new(big.Rat), big.NewRat(1, 1)})
	for range r.Power - 1 {
		above, below = above.times(num), below.times(den)
	}
	return above.minus(below)
}

// elasticityMargin returns a polynomial that vanishes where scale·z·A′(z)/A(z) = 1. It is nil
// if the law is not known to be rational.
func elasticityMargin(l law.Law, scale *big.Rat) polynomial {
	r, ok := l.Rational()
	if !ok {
		return nil
	}
	num, den := wholePolynomial(r.Num), wholePolynomial(r.Den)
	slope := num.zDerivative().times(den).minus(den.zDerivative().times(num))
	return slope.times(polynomial{product(scale, big.NewRat(r.Power, 1))}).minus(num.times(den))
}

// coincidePanjer uses A′(z) = mean·A(z)/(1 + step·(z − 1)) with step = mean/order. With
// A_T(z) = z, that makes the condition linear, and its rational solution is tried as z_T.
func coincidePanjer(total law.Panjer, highMean *big.Rat, of Variable) bool {
	one, order := big.NewRat(1, 1), total.Exponent()
	if order.Sign() == 0 {
		return false // e^x is irrational for a rational x ≠ 0
	}
	totalStep := quo(total.Mean(), order)
	step := totalStep
	if of.isTime() {
		step = quo(highMean, order)
	}
	if highMean.Cmp(step) <= 0 {
		return false
	}
	z := quo(complement(step), sub(highMean, step))
	base := sum(one, product(totalStep, sub(z, one)))
	if base.Sign() <= 0 {
		return false
	}
	if order.Sign() < 0 {
		base.Inv(base)
	}
	// A power of a fraction in lowest terms is in lowest terms.
	order.Abs(order)
	return isPower(base.Num(), order, z.Num()) && isPower(base.Denom(), order, z.Denom())
}

// isPower reports whether a^(p/q) = b, for positive a, b and p/q. If so, a = t^q and b = t^p
// for a whole t. Unless t is 1, that limits p and q by the lengths of b and a.
func isPower(a *big.Int, exponent *big.Rat, b *big.Int) bool {
	p, q := exponent.Num(), exponent.Denom()
	if p.Cmp(big.NewInt(int64(b.BitLen()))) > 0 || q.Cmp(big.NewInt(int64(a.BitLen()))) > 0 {
		return a.BitLen() == 1 && b.BitLen() == 1
	}
	return int64(a.BitLen()-1)*p.Int64() < int64(b.BitLen())*q.Int64() &&
		new(big.Int).Exp(a, p, nil).Cmp(new(big.Int).Exp(b, q, nil)) == 0
}
