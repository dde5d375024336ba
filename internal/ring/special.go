package ring

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/precise"
)

// maxSummands limits the terms of a hypergeometric series at a number.
const maxSummands = 200_000

// roundingBits is about what rounding costs in a long sum, so smaller terms gain little.
const roundingBits = 20

// Hypergeometric returns Σ tₙ, where t₀ = 1 and tₙ₊₁/tₙ = z·∏(aᵢ+n) / ((n+1)·∏(bⱼ+n)).
// No parameter may be zero or a negative integer, and the sum must converge.
//
// Pair each aᵢ with one of the bⱼ, counting 1 among them. From n on, once all of
// aᵢ+n and bⱼ+n are positive, (aᵢ+n)/(bⱼ+n) moves monotonically to 1, and a lone
// 1/(bⱼ+n) falls. So every later ratio is at most q = |z|·∏max(1, (aᵢ+n)/(bⱼ+n))
// over the lone bⱼ+n. If q < 1, the terms from tₙ on add up to at most |tₙ|/(1−q).
func (a *Arith) Hypergeometric(upper, lower []*Number, z *Number) *Number {
	if z == nil {
		return Int(1)
	}
	if !a.Real("hypergeom", z) {
		return nil
	}
	one, x := precise.Int(1, a.Prec), a.Enclose(z)
	lower = append(lower[:len(lower):len(lower)], Int(1))
	if len(upper) > len(lower) || len(upper) == len(lower) && a.Sign(Ball(x.Abs().AddInt(-1))) >= 0 {
		a.Fail("%w: the hypergeometric series does not converge inside a disc around %v; expand it where its argument is smaller", field.ErrUndefined, z)
	}
	term, largest := one, 0.0
	var sum precise.Ball
	for n := int64(0); n < maxSummands && a.Spend(float64(8*len(lower))*stepWork(int(a.Prec), int(a.Prec))); n++ {
		ratio, q, positive := x, x.Abs(), true
		for j, b := range lower {
			below := a.Enclose(b).AddInt(n)
			factor, bound := below.Inv(), below.Inv()
			if positive = positive && below.Positive(); j < len(upper) {
				above := a.Enclose(upper[j]).AddInt(n)
				factor, positive = above.Quo(below), positive && above.Positive()
				bound = factor.Union(one).Upper()
			}
			ratio, q = ratio.Mul(factor), q.Mul(bound)
		}
		if !term.IsFinite() {
			return Ball(term)
		}
		if largest = max(largest, term.Log2()); positive && q.Less(one) && term.Log2() < largest-float64(a.Prec)+roundingBits {
			return Ball(sum.Widen(term.Quo(one.Sub(q))))
		}
		sum, term = sum.Add(term), term.Mul(ratio)
	}
	a.Fail("%w: at %v the function needs more than the limit of %d terms; expand it nearer to 0", field.ErrTooLarge, z, maxSummands)
	return nil
}

// Atan returns the arc tangent of x.
func (a *Arith) Atan(x *Number) *Number {
	if x == nil || !a.Real("atan", x) {
		return nil
	}
	// Halving the angle twice brings |t| below tan(π/8), where the series is quick.
	t := a.Enclose(x)
	for range 2 {
		t = t.Quo(t.Sqr().AddInt(1).Sqrt().AddInt(1))
	}
	sum := a.Hypergeometric([]*Number{Int(1), Frac(1, 2)}, []*Number{Frac(3, 2)}, Ball(t.Sqr().Neg()))
	return a.Mul(Ball(t.Ldexp(2)), sum)
}

// Erf returns the error function of x, as 2x/√π · exp(−x²) · ₁F₁(1; 3/2; x²), whose
// terms have one sign.
func (a *Arith) Erf(x *Number) *Number {
	if x == nil || !a.Real("erf", x) {
		return nil
	}
	square := a.Mul(x, x)
	sum := a.Hypergeometric([]*Number{Int(1)}, []*Number{Frac(3, 2)}, square)
	return a.Mul(a.Mul(a.Add(x, x), a.RootPi(-1)), a.Mul(a.Exp(a.Neg(square)), sum))
}

// LambertW returns the w > −1 with w·eʷ = x.
func (a *Arith) LambertW(x *Number) *Number {
	if x == nil || !a.Real("lambertw", x) {
		return nil
	}
	if r, n := x.multipleOf(eName); r != nil && n >= 1 && r.Cmp(big.NewRat(int64(n), 1)) == 0 {
		return Rat(r)
	}
	if a.Sign(a.Add(x, a.Exp(Int(-1)))) <= 0 {
		a.Fail("%w: lambertw has no real series at %v; the argument's constant term must be above -1/e", field.ErrUndefined, x)
		return nil
	}
	// w·eʷ rises from −1/e at w = −1, and exceeds x at w = 1 + log(1 + |x|).
	y := a.Enclose(x)
	w, err := precise.BracketRoot(a.Ctx, func(w precise.Ball) (value, slope precise.Ball) {
		exp := w.Exp()
		return w.Mul(exp).Sub(y), w.AddInt(1).Mul(exp)
	}, precise.Int(-1, a.Prec), y.Abs().Log1p().AddInt(1).Upper(), a.Prec)
	a.Keep(err)
	return Ball(w)
}
