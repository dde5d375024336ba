package precise

import (
	"context"
	"fmt"
	"math/big"
)

// equalBits is the agreement at which a comparison gives up.
const equalBits = 4096

// Cmp returns −1, 0 or +1 as x is below, equal to or above y. Equality is proven
// only between numbers that are exact: those from [Exactly], decimals of up to
// 10,000 digits written out, and balls without a radius. For other equal numbers,
// and for those that agree to about 1,200 digits, the error is [ErrNotCertified].
func (x Real) Cmp(ctx context.Context, y Real) (int, error) {
	if x == nil || y == nil {
		return 0, errNil
	}
	var agreement int
	difference, err := Real(func(ctx context.Context, prec uint) (Ball, error) {
		a, err := x(ctx, prec)
		if err != nil {
			return a, err
		}
		b, err := y(ctx, prec)
		agreement = min(a.Accuracy(), b.Accuracy())
		difference := a.Sub(b)
		if difference.ContainsZero() {
			if p, q := a.exactValue(), b.exactValue(); p != nil && q != nil {
				return Int(int64(p.Cmp(q)), prec), err
			}
		}
		return difference, err
	}).Refine(ctx, decisionDigits, func(ball Ball) bool {
		return ball.IsZero() || !ball.ContainsZero() || agreement > equalBits
	})
	if err == nil && !difference.IsZero() && difference.ContainsZero() {
		err = fmt.Errorf("%w: two numbers agree to %d bits and may be equal", ErrNotCertified, equalBits)
	}
	if err != nil {
		return 0, err
	}
	return difference.mid.sign(), nil
}

// exactValue returns the number that x stands for, or nil if that is not known
// or too long to write out.
func (x Ball) exactValue() *big.Rat {
	if x.fraction == nil && x.IsExact() && max(x.mid.exp, -x.mid.exp) <= maxRatExponent {
		return x.Rat()
	}
	return x.fraction
}
