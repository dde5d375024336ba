package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/second"
)

// An erlang is the event that a sum of n unit exponentials exceeds K. It is the
// example for section 4, with G(s) = (1−s)⁻ⁿ and J(s) = Ks + n·log(1−s) + log s.
type erlang struct{ n, k int }

func (x erlang) at() string { return claim.At("Erlang-%d, K = %d", x.n, x.k) }

func (x erlang) tail() queue.Quantity {
	return claim.Must(claim.Must(queue.Erlang(x.n)).Tail(integer(x.k)))
}

// secondTail is e^−K·Σ Kʲ/j! over j < n, in bigfloat.
func (x erlang) secondTail() second.Number {
	head := sum(0, x.n-1, func(j int) *big.Rat { return quo(claim.Pow(integer(x.k), j), factorial(j)) })
	return second.Rat(head).Mul(second.Int(int64(-x.k)).Exp())
}

// saddle returns the maximum of J in (0, 1), a zero of Ks² − (K−n−1)s − 1, and its derivative in K.
func (x erlang) saddle(e claim.Env) (s, slope precise.Ball) {
	k, b := int64(x.k), e.Int(int64(x.k-x.n-1))
	root := b.Sqr().AddInt(4 * k).Sqrt()
	s = b.Add(root).QuoInt(2 * k)
	return s, s.Sub(s.Sqr()).Quo(root)
}

// logG returns the given number of Taylor coefficients of log G at the saddle point.
func (x erlang) logG(e claim.Env, terms int) series.Ball {
	s, _ := x.saddle(e)
	rest := series.Polynomial([]precise.Ball{e.Int(1).Sub(s), e.Int(-1)}, terms)
	return claim.Must(rest.Log(e.Ctx)).Scale(e.Int(int64(-x.n)))
}

// exponent returns the coefficients aₖ of J at the saddle point, by series arithmetic on (16).
func (x erlang) exponent(e claim.Env, terms int) series.Ball {
	at, _ := x.saddle(e)
	s := series.Polynomial([]precise.Ball{at, e.Int(1)}, terms)
	return s.Scale(e.Int(int64(x.k))).Sub(x.logG(e, terms)).Add(claim.Must(s.Log(e.Ctx)))
}

// saddleSum returns Rₘ of (17), which is also the bracket in (80), from a₂ and the table s**.
func saddleSum(m int, a2 precise.Ball, s func(k, m int) precise.Ball) precise.Ball {
	return sumBalls(1, 2*m, func(k int) precise.Ball {
		// Γ(j+½)/√π = (2j)!/(4ʲ·j!)
		gamma := quo(factorial(2*(k+m)), mul(claim.Pow(integer(4), k+m), factorial(k+m)))
		return s(k, 2*m).Quo(a2.PowInt(int64(k))).MulRat(quo(mul(sign(k), gamma), factorial(k)))
	})
}

// expansion is (17) with its sum cut after the given number of terms, each multiplied by factor(m).
func (x erlang) expansion(c *claim.Check, terms int, factor func(m int) *big.Rat) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		a := x.exponent(e, 2*terms+3).Coeffs()
		s, size := table(c, a, 2), a[2].Abs()
		bracket := sumBalls(1, terms, func(m int) precise.Ball {
			return saddleSum(m, a[2], s.At).Quo(size.PowInt(int64(m))).MulRat(factor(m))
		})
		return a[0].Neg().Exp().Quo(precise.Pi(e.Prec).Mul(size).Sqrt().MulInt(2)).Mul(bracket.Add(e.Int(1)))
	})
}

// secondRate is (20) in bigfloat. Here s* = 1 − n/K and σ = K/√n.
func (x erlang) secondRate() second.Number {
	n, k := second.Int(int64(x.n)), second.Int(int64(x.k))
	s := second.Int(1).Sub(n.Quo(k))
	rate := k.Mul(s).Add(n.Mul(n.Quo(k).Log()))
	return rate.Neg().Exp().Quo(s.Mul(k).Quo(n.Sqrt()).Mul(second.Pi().Mul(second.Int(2)).Sqrt()))
}
