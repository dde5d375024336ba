package model

import (
	"math"
	"math/big"
	"sort"
	"strconv"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// Float gives the float64 nearest to r.
func Float(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

// Label writes a parameter to at most six digits.
func Label(r *big.Rat) string { return strconv.FormatFloat(Float(r), 'g', 6, 64) }

// Power gives rⁿ for n ≥ 0.
func Power(r *big.Rat, n int) *big.Rat {
	exponent := big.NewInt(int64(n))
	return new(big.Rat).SetFrac(new(big.Int).Exp(r.Num(), exponent, nil), new(big.Int).Exp(r.Denom(), exponent, nil))
}

// Range gives first, first + step, ... up to last.
func Range(first, last, step string) []*big.Rat {
	var values []*big.Rat
	end, increment := claim.Rat(last), claim.Rat(step)
	for r := claim.Rat(first); r.Cmp(end) <= 0; r = new(big.Rat).Add(r, increment) {
		values = append(values, r)
	}
	return values
}

// Threshold finds where a condition on the load starts to hold. It returns two
// neighbouring multiples of 1/steps: below, where it was false, and above,
// where it was true. It does not try the loads 0 and 1.
func Threshold(steps int64, holds func(load *big.Rat) bool) (below, above *big.Rat) {
	k := int64(sort.Search(int(steps)-1, func(k int) bool { return holds(big.NewRat(int64(k)+1, steps)) }))
	return big.NewRat(k, steps), big.NewRat(k+1, steps)
}

// PMF gives the exact P[X = n].
func PMF(d *queue.Distribution, n int64) precise.Real { return claim.Must(d.PMF(n)).Real }

// Tail gives the exact P[X > n].
func Tail(d *queue.Distribution, n int64) precise.Real { return claim.Must(d.Tail(n)).Real }

// PGF gives E[z^X] for 0 < |z| < 1 by summing the masses of d.
func PGF(d *queue.Distribution, z *big.Rat) precise.Real {
	return Series(z, func(e claim.Env, n int64) precise.Ball { return e.Of(PMF(d, n)) })
}

// Series sums p(n)·zⁿ over n ≥ 0, for probabilities p(n) and 0 < |z| < 1.
func Series(z *big.Rat, p func(e claim.Env, n int64) precise.Ball) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		x := e.Rat(z)
		terms := int64(float64(e.Prec)/-math.Log2(math.Abs(Float(z)))) + 1
		var sum precise.Ball
		for n := terms - 1; n >= 0; n-- {
			sum = sum.Mul(x).Add(p(e, n))
		}
		// Each p(n) is at most 1, so a geometric series bounds the rest.
		return sum.Widen(x.Abs().PowInt(terms).Quo(x.Abs().Neg().AddInt(1)))
	})
}

// Derivative encloses the derivative of the given order at x of a function whose
// derivatives all increase near x, as those of a generating function do between
// 0 and its first singularity. Such a derivative lies between the backward and
// the forward difference quotient. f may have a removable singularity at x, if
// at gives its value there.
func Derivative(order int, x *big.Rat, at precise.Real, f func(e claim.Env, x precise.Ball) precise.Ball) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		// With steps of 2^−prec each order cancels prec bits, and a removable
		// singularity as many again.
		fine := claim.Env{Ctx: e.Ctx, Prec: uint(order+2) * e.Prec}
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
func UnitRoot(e claim.Env, j, c int) precise.Complex {
	sin, cos := precise.Pi(e.Prec).MulInt(2 * int64(j)).QuoInt(int64(c)).SinCos()
	return precise.Rect(cos, sin)
}

// Complex gives x as a complex number.
func Complex(x precise.Ball) precise.Complex { return precise.Rect(x, precise.Ball{}) }
