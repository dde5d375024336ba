package oneserver

import (
	"math"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// DenominatorBits returns a b such that, for count independent queues with the law l, the
// masses at 0 to n of all cells that wait, or of all that are present, have a common
// denominator of at most 2^b. It is +Inf if they are not known to be fractions. For queues
// with different laws the bounds add up.
//
// With A = (Num/Den)^Power, both generating functions of one queue are 1 − λ times a polynomial
// with whole coefficients, over z·Den^Power − Num^Power. The constant term of that divisor is
// −c, where c = Num(0)^Power. So the coefficient of zʲ in its power −count is a multiple of
// 1/c^(count + j).
func DenominatorBits(l law.Law, count int, n int64) float64 {
	r, ok := l.Rational()
	if !ok {
		return math.Inf(1)
	}
	return float64(count)*tie.Bits(l.Mean().Denom()) + float64(int64(count)+n)*float64(r.Power)*tie.Bits(r.Num[0])
}
