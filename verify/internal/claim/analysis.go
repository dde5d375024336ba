package claim

import (
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// Series sums p(n)·zⁿ over n ≥ 0, for probabilities p(n) and 0 < |z| < 1.
func Series(z *big.Rat, p func(e Env, n int64) precise.Ball) precise.Real {
	return Formula(func(e Env) precise.Ball {
		return cutSeries(e, z, int64(float64(e.Prec)/-math.Log2(math.Abs(Float(z))))+1, p)
	})
}

// cutSeries encloses the sum of [Series] from its first terms.
func cutSeries(e Env, z *big.Rat, terms int64, p func(e Env, n int64) precise.Ball) precise.Ball {
	x := e.Rat(z)
	var sum precise.Ball
	for n := terms - 1; n >= 0; n-- {
		sum = sum.Mul(x).Add(p(e, n))
	}
	// Each p(n) is at most 1, so a geometric series bounds the rest.
	return sum.Widen(x.Abs().PowInt(terms).Quo(x.Abs().Neg().AddInt(1)))
}

// Derivative encloses the derivative of the given order at x of a function whose
// derivatives all increase near x, as those of a generating function do between
// 0 and its first singularity. Such a derivative lies between the backward and
// the forward difference quotient. f may have a removable singularity at x, if
// at gives its value there.
func Derivative(order int, x *big.Rat, at precise.Real, f func(e Env, x precise.Ball) precise.Ball) precise.Real {
	return Formula(func(e Env) precise.Ball {
		// With steps of 2^−prec each order cancels prec bits, and a removable
		// singularity as many again.
		fine := Env{Ctx: e.Ctx, Prec: uint(order+2) * e.Prec}
		quotient := func(direction int64) precise.Ball {
			step := fine.Int(direction).Ldexp(-int64(e.Prec))
			values := []precise.Ball{fine.Of(at)}
			for k := range int64(order) {
				values = append(values, f(fine, fine.Rat(x).Add(step.MulInt(k+1))))
			}
			for ; len(values) > 1; values = values[:len(values)-1] {
				for k := range values[1:] {
					values[k] = values[k+1].Sub(values[k]).Quo(step)
				}
			}
			return values[0]
		}
		return quotient(-1).Union(quotient(+1)).WithPrec(e.Prec)
	})
}

// RealValue reads a complex number that should be real. An imaginary part is
// added, so that it shows as an error.
func RealValue(z precise.Complex) precise.Ball { return z.Real().Add(z.Imag().Abs()) }

// UnitRoot gives exp(2πi·j/c).
func UnitRoot(e Env, j, c int) precise.Complex {
	sin, cos := precise.Pi(e.Prec).MulInt(2 * int64(j)).QuoInt(int64(c)).SinCos()
	return precise.Rect(cos, sin)
}

// Complex gives x as a complex number.
func Complex(x precise.Ball) precise.Complex { return precise.Rect(x, precise.Ball{}) }
