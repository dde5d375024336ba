package fifo

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// tieBits is a precision that a few digits reach only at a tie.
const tieBits = 800

// asFraction returns a tail that is marked as a fraction, where it can tell which. That
// decides a tie, such as the quantile at 0.01 of a tail that is exactly 0.1^(n+1).
//
// With one server, Q(z)·X(z) = (1 − ρ)·(z − 1)·X(z)/(z − B(z)). Let A be a polynomial
// with integer coefficients over an integer, or the inverse of that, and let d be the
// constant term of A's numerator. Clearing fractions leaves a denominator with the
// constant term ±d^s, and outside it only 1 − ρ and the 1/E[a] of the cells ahead. So
// the coefficients up to z^m, and their sum, are multiples of one unit fraction.
func (q *Queue) asFraction(ctx context.Context, v Variable, n int64, tail precise.Ball, prec uint) (precise.Ball, error) {
	if q.servers > 1 || n < 0 || prec < tieBits {
		return tail, nil
	}
	if v == Present && n == 0 { // the server is busy
		return precise.Exactly(q.walk.b.Mean())(ctx, prec)
	}
	if v == Wait {
		_, n = q.waitEvent(n)
	}
	base, power := constantTerm(q.arrivals)
	if base == nil || float64(base.BitLen()-1)*float64(power*q.service)*float64(n+1) > float64(prec) {
		return tail, nil
	}
	denominator := new(big.Int).Exp(base, big.NewInt(power*q.service), nil)
	denominator.Exp(denominator, big.NewInt(n+1), nil)
	denominator.Mul(denominator, q.walk.rate.Num()).Mul(denominator, q.walk.rate.Denom())
	// A ball of radius below 1/2 holds one integer at most: that nearest to its centre.
	whole := tail.Mul(precise.BigInt(denominator, prec))
	if whole.Log2() < -1 || !whole.Rad().Ldexp(1).Less(precise.Int(1, prec)) {
		return tail, nil
	}
	centre := whole.Rat()
	centre.Add(centre, big.NewRat(1, 2))
	nearest := new(big.Int).Div(centre.Num(), centre.Denom())
	return precise.Exactly(new(big.Rat).SetFrac(nearest, denominator))(ctx, prec)
}

// constantTerm returns the d of [Queue.asFraction] as a power, or nil for a Poisson law.
func constantTerm(l law.Law) (base *big.Int, power int64) {
	switch l := l.(type) {
	case law.Listed:
		r, _ := l.Reduce(1).Rational()
		return r.Num[0], r.Power
	case law.Panjer:
		if n := l.Order(); n != 0 {
			// A(z) = ((v − u + u·z)/v)^n, where u/v = E[a]/n.
			step := new(big.Rat).Quo(l.Mean(), big.NewRat(n, 1))
			if n < 0 {
				return step.Denom(), -n
			}
			return new(big.Int).Sub(step.Denom(), step.Num()), n
		}
	}
	return nil, 0
}
