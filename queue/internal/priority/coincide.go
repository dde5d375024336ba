package priority

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
)

// coincide decides exactly whether the pole is the branch point, which balls can
// only ever deny. That is so when z_T solves ∂A/∂y(z, z) = 1 for the contents, and
// z·A₁′(z) = A₁(z) for the delay.
func coincide(ctx context.Context, j Joint, of Variable) (bool, error) {
	if total, ok := j.Total().(law.Panjer); ok {
		return coincidePanjer(total, j.High().Mean(), of), nil
	}
	var margin []*big.Rat
	if of.isTime() {
		margin = listedMasses(j.High())
		for k, mass := range margin {
			mass.Mul(mass, big.NewRat(int64(k-1), 1))
		}
	} else {
		margin = j.diagonalSlope()
		margin[0] = sub(margin[0], big.NewRat(1, 1))
	}
	// (A_T(z) − z)/(z − 1) = Σ P[a > k]·zᵏ − 1 rises for z > 0, so z_T is its only
	// positive zero, and a simple one. A divisor has that zero if it changes sign.
	tails := listedMasses(j.Total())[1:]
	for k := len(tails) - 2; k >= 0; k-- {
		tails[k].Add(tails[k], tails[k+1])
	}
	tails[0].Sub(tails[0], big.NewRat(1, 1))
	divisor, err := commonDivisor(ctx, tails, margin)
	return err == nil && divisor[0].Sign() != divisor[len(divisor)-1].Sign(), err
}

// coincidePanjer uses A′(z) = mean·A(z)/(1 + step·(z − 1)) with step = mean/order. With
// A_T(z) = z, that makes the condition linear, and its rational solution is tried as z_T.
func coincidePanjer(total law.Panjer, highMean *big.Rat, of Variable) bool {
	if total.Order() == 0 {
		return false // e^x is irrational for a rational x ≠ 0
	}
	one, order := big.NewRat(1, 1), big.NewRat(total.Order(), 1)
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
	if total.Order() < 0 {
		base.Inv(base)
	}
	// A power of a fraction in lowest terms is in lowest terms. Lengths are compared
	// first, so that a large order costs nothing.
	power := max(total.Order(), -total.Order())
	matches := func(root, x *big.Int) bool {
		return int64(root.BitLen()-1)*power < int64(x.BitLen()) && new(big.Int).Exp(root, big.NewInt(power), nil).Cmp(x) == 0
	}
	return matches(base.Num(), z.Num()) && matches(base.Denom(), z.Denom())
}

// commonDivisor is Euclid's algorithm for polynomials. It overwrites its arguments.
func commonDivisor(ctx context.Context, a, b []*big.Rat) ([]*big.Rat, error) {
	for a, b = monic(a), monic(b); len(b) > 0; a, b = b, monic(a) {
		for ; len(a) >= len(b); a = a[:len(a)-1] {
			lead, shift := a[len(a)-1], len(a)-len(b)
			for k, c := range b[:len(b)-1] {
				if ctx.Err() != nil {
					return nil, ctx.Err()
				}
				a[shift+k].Sub(a[shift+k], product(lead, c))
			}
		}
	}
	return a, nil
}

// monic drops a polynomial's leading zeros and makes its leading coefficient 1.
func monic(p []*big.Rat) []*big.Rat {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	for _, c := range p { // the leading one changes last
		c.Quo(c, p[len(p)-1])
	}
	return p
}
