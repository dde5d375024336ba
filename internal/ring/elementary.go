package ring

import (
	"errors"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/precise"
)

// Real reports whether the function with the given name may be taken of x in
// balls, and fails if not. The caller has dealt with the rational results.
func (a *Arith) Real(function string, x *Number) bool {
	if x.HasParameters() {
		a.Fail("%w: %s(%v) is no polynomial in the parameters; give them values, or make that number a parameter of its own", field.ErrIrrational, function, x)
	}
	return a.irrational("%s(%v)", function, x) && a.Spend(100*stepWork(int(a.Prec), int(a.Prec)))
}

// Exp returns eˣ.
func (a *Arith) Exp(x *Number) *Number {
	switch n, whole := x.Int(); {
	case x == nil:
		return Int(1)
	case !a.Real("exp", x):
		return nil
	case whole && max(n, -n) <= 16:
		return a.power(eName, int(n))
	}
	if y := a.expOfLogs(x); y != nil {
		return y
	}
	return Ball(a.Enclose(x).Exp())
}

// Log returns the natural logarithm of x.
func (a *Arith) Log(x *Number) *Number {
	switch r, n := x.multipleOf(eName); {
	case x.Is(1):
		return nil
	case r != nil && Rat(r).Is(1):
		return Int(int64(n))
	case !x.HasParameters() && a.Sign(x) <= 0:
		a.Fail("%w: log(%v) has no real value; the argument's constant term must be positive", field.ErrUndefined, x)
	}
	if !a.Real("log", x) {
		return nil
	}
	if x.rat == nil || !isSmall(x.rat) {
		return Ball(a.Enclose(x).Log())
	}
	return a.Sub(a.smallLog(x.rat.Num().Int64()), a.smallLog(x.rat.Denom().Int64()))
}

// SinCos returns sin x and cos x.
func (a *Arith) SinCos(x *Number) (sin, cos *Number) {
	switch r, n := x.multipleOf(rootPiName); {
	case x == nil:
		return nil, Int(1)
	case n == 2:
		if twelfths, ok := a.Mul(Rat(r), Int(12)).Int(); ok && (twelfths%2 == 0 || twelfths%3 == 0) {
			return a.sinTwelfths(twelfths), a.sinTwelfths(twelfths + 6)
		}
	}
	if !a.Real("sin", x) {
		return nil, nil
	}
	s, c := a.Enclose(x).SinCos()
	return Ball(s), Ball(c)
}

// sinTwelfths returns sin(nπ/12) for an n that 2 or 3 divides. At 30°, 45°, 60° and
// 90° that is half the root of 1, 2, 3 and 4.
func (a *Arith) sinTwelfths(n int64) *Number {
	switch n = (n%24 + 24) % 24; {
	case n >= 12:
		return a.Neg(a.sinTwelfths(n - 12))
	case n == 0:
		return nil
	}
	return a.smallRoot(big.NewRat(min(n, 12-n, 5)-1, 4))
}

// Pow returns xʳ. It takes the real root of a negative x if r's denominator is odd.
func (a *Arith) Pow(x *Number, r *big.Rat) *Number {
	switch {
	case r.Sign() == 0:
		return Int(1)
	case x == nil && r.Sign() < 0:
		a.Fail("%w: this is a negative power of zero; change the base", field.ErrUndefined)
		return nil
	case x == nil || x.Is(1) || Rat(r).Is(1):
		return x
	case x.rat != nil:
		y, err := rationals.Pow(x.rat, r)
		if err == nil {
			_, bits := Rat(y).Size()
			a.Spend(stepWork(bits, bits))
			return a.checked(Rat(y))
		}
		if !errors.Is(err, field.ErrIrrational) || a.Prec == 0 {
			a.Keep(err)
			return nil
		}
	case r.IsInt() && r.Sign() < 0:
		return a.Pow(a.Quo(Int(1), x), new(big.Rat).Neg(r))
	case r.IsInt() && x.parameters && x.poly.Len() > 1:
		return a.polynomialPower(x, r.Num())
	case r.IsInt():
		return Power(x, r.Num(), a.Mul)
	}
	if twice := new(big.Rat).Add(r, r); twice.IsInt() {
		if root := a.exactRoot(x); root != nil {
			return a.Pow(root, twice)
		}
	}
	if x.parameters {
		a.Fail("%w: (%v)^(%s) is no polynomial in the parameters; divide the base by it, or give them values", field.ErrIrrational, x, r.RatString())
	} else if a.Sign(x) < 0 && r.Denom().Bit(0) == 0 {
		a.Fail("%w: (%v)^(%s) is not real; change the sign of the base", field.ErrUndefined, x, r.RatString())
	}
	if !a.Real("a power", x) {
		return nil
	}
	y, err := field.Of[precise.Ball](int(a.Prec)).Pow(a.Enclose(x), r)
	a.Keep(err)
	return Ball(y)
}

// polynomialPower returns xⁿ for an x with several terms. With several parameters the
// powers grow so fast that one factor at a time is quicker than squaring.
func (a *Arith) polynomialPower(x *Number, n *big.Int) *Number {
	switch {
	case n.Cmp(big.NewInt(MaxMonomials)) >= 0: // xⁿ has more than n terms
		a.tooManyMonomials()
		return nil
	case len(x.poly.Names()) == 1:
		return Power(x, n, a.Mul)
	}
	power := x
	for range n.Int64() - 1 {
		power = a.Mul(power, x)
	}
	return power
}

// exactRoot returns √x if that is a product of the constants, and otherwise nil.
func (a *Arith) exactRoot(x *Number) *Number {
	if x.parameters || x.asPoly().Len() != 1 {
		return nil
	}
	t := x.asPoly().Terms()[0]
	for i, f := range t.Factors {
		if t.Factors[i].Power /= 2; f.Power%2 != 0 {
			return nil
		}
	}
	if t.Coeff.Sign() < 0 {
		return nil
	}
	return a.Mul(a.smallRoot(t.Coeff), a.fromPoly(poly.Term{Coeff: big.NewRat(1, 1), Factors: t.Factors}.Poly(), true))
}

// Power returns xⁿ for n ≥ 1 by repeated squaring.
func Power[T any](x T, n *big.Int, mul func(T, T) T) T {
	power := x
	for i := n.BitLen() - 2; i >= 0; i-- {
		if power = mul(power, power); n.Bit(i) == 1 {
			power = mul(power, x)
		}
	}
	return power
}
