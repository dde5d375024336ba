package walraevens

import (
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// A regime is one of the three rows of (26) and of (30).
type regime int

const (
	nonGeometric regime = iota - 1 // the pole does not exist
	transitional                   // the pole and the branch point coincide
	geometric                      // the pole comes first
)

func (r regime) String() string {
	return [...]string{"branch point", "transition", "pole"}[r-nonGeometric]
}

// The singularities have closed forms for binomial arrivals, which is all that
// this file serves.

// inletCount is N.
func (k calc) inletCount() int64 { return int64(k.law) }

// branchBase is the N-th root of A where A⁽¹⁾ = λ₁·A^((N−1)/N) equals 1.
func (k calc) branchBase() precise.Ball { return k.l1.Log().QuoInt(1 - k.inletCount()).Exp() }

// yB is Y(z_B).
func (k calc) yB() precise.Ball { return k.branchBase().PowInt(k.inletCount()) }

// zB is z_B, from (32) at z₁ = Y(z_B).
func (k calc) zB() precise.Ball {
	return k.branchBase().AddInt(-1).MulInt(k.inletCount()).Sub(k.l1.Mul(k.yB().AddInt(-1))).Quo(k.l2).AddInt(1)
}

// vB is V(ẑ_B), the solution of V·A₁′(V) = A₁(V).
func (k calc) vB() precise.Ball {
	return k.Int(k.inletCount()).Sub(k.l1).Quo(k.l1.MulInt(k.inletCount() - 1))
}

// zHatB is ẑ_B.
func (k calc) zHatB() precise.Ball { return k.vB().Quo(k.a1(k.vB())) }

func (k calc) zT() precise.Ball { return k.Of(k.pooled.Pole()) }
func (k calc) zH() precise.Ball { return k.Of(k.highOnly.Pole()) }

// zHatL is ẑ_L.
func (k calc) zHatL() precise.Ball { return k.zT().Quo(k.a1(k.zT())) }

// regime tells whether z_T comes before the greatest value top of Y or of V.
// Above 1, A_T(z) exceeds z just when z is past z_T.
func (m mix) regime(c *claim.Check, top func(calc) precise.Ball) regime {
	return regime(c.Compare(m.formula(func(k calc) precise.Ball { return k.aT(top(k)) }), m.formula(top)))
}

// transitionLoad is the λ_T whose z_T equals top. It depends on λ₁ alone.
func (k calc) transitionLoad(top precise.Ball) precise.Ball {
	return top.Log().QuoInt(k.inletCount()).Expm1().MulInt(k.inletCount()).Quo(top.AddInt(-1))
}

// slopeY is (24), given y = Y(z).
func (k calc) slopeY(y, z precise.Ball) precise.Ball {
	return k.partial(0, 1, y, z).Quo(k.one.Sub(k.partial(1, 0, y, z)))
}

// slopeV is (28), given v = V(z).
func (k calc) slopeV(v, z precise.Ball) precise.Ball { return k.a1(v).Quo(k.one.Sub(z.Mul(k.da1(v)))) }

// kY is the K_Y of (25).
func (k calc) kY() precise.Ball {
	y, z := k.yB(), k.zB()
	return k.partial(0, 1, y, z).MulInt(2).Quo(k.partial(2, 0, y, z)).Sqrt()
}

// kV is the K_V of (29).
func (k calc) kV() precise.Ball {
	return k.a1(k.vB()).MulInt(2).Quo(k.zHatB().Mul(k.law.Derivative(2, k.l1, k.vB()))).Sqrt()
}

// totalMass is (22).
func (k calc) totalMass(n int64) precise.Ball {
	z := k.zT()
	return k.one.Sub(k.lT).Mul(z.AddInt(-1)).Quo(k.daT(z).AddInt(-1)).Mul(z.PowInt(-n))
}

// highMass is (23).
func (k calc) highMass(n int64) precise.Ball {
	z := k.zH()
	return k.one.Sub(k.l1).Mul(z.AddInt(-1)).Quo(k.da1(z).AddInt(-1)).Mul(z.PowInt(-n))
}

// highDelayMass is (27), which is (23) divided by λ₁.
func (k calc) highDelayMass(n int64) precise.Ball { return k.highMass(n).Quo(k.l1) }

// highDelayTail is (31). The paper does not define its ẑ_H; it can only be z_H.
func (k calc) highDelayTail(n int64) precise.Ball { return summed(k.highDelayMass(n+1), k.zH()) }

// summed adds to a mass all later ones, if they fall by the factor z.
func summed(mass, z precise.Ball) precise.Ball { return mass.Mul(z).Quo(z.AddInt(-1)) }

// lowMass is (26).
func (k calc) lowMass(r regime, n int64) precise.Ball {
	z, pi, root := k.zB(), precise.Pi(k.Prec), k.Int(n).Sqrt()
	if r == geometric {
		z = k.zT()
	}
	common := k.one.Sub(k.lT).Mul(k.a2(z)).Mul(z.AddInt(-1).Sqr()).Quo(k.a2(z).AddInt(-1)).Mul(z.PowInt(-n))
	switch r {
	case geometric:
		return common.Quo(z.Mul(k.slopeY(z, z).AddInt(-1)))
	case transitional:
		return common.Quo(k.kY()).Mul(z.Mul(pi).Inv().Sqrt()).Quo(root)
	}
	return common.Mul(k.kY()).QuoInt(2).Mul(z.Quo(pi).Sqrt()).Quo(z.Sub(k.yB()).Sqr()).Quo(root.PowInt(3))
}

// printedLowDelayMass is (30) as the copy checked has it.
func (k calc) printedLowDelayMass(r regime, n int64) precise.Ball {
	scale := k.one.Sub(k.lT).Quo(k.l2)
	if r == geometric {
		z := k.zT()
		a := k.a1(z)
		return scale.Mul(z.Sub(a)).Mul(a.Sub(z.Mul(k.da1(z)))).Quo(a.Sqr().Mul(k.daT(z).AddInt(-1))).Mul(z.Quo(a).PowInt(-n))
	}
	z, v, pi, root := k.zHatB(), k.vB(), precise.Pi(k.Prec), k.Int(n).Sqrt()
	scale = scale.Mul(z.PowInt(-n))
	if r == transitional {
		return scale.Quo(k.kV().Mul(z.Sqrt()).Mul(pi)).Mul(z.Mul(k.aT(v)).Sub(v)).Quo(k.daT(v).AddInt(-1)).Quo(root)
	}
	shape := z.AddInt(-1).Mul(v.Mul(k.daT(v)).Sub(k.aT(v))).Quo(v.Sub(k.aT(v)).Sqr())
	return scale.Mul(k.kV()).Quo(pi.Quo(z).Sqrt().MulInt(2)).Mul(shape).Quo(root.PowInt(3))
}

// lowDelayMass is (30) with the π of its second row under the square root.
func (k calc) lowDelayMass(r regime, n int64) precise.Ball {
	if r == transitional {
		return k.printedLowDelayMass(r, n).Mul(precise.Pi(k.Prec).Sqrt())
	}
	return k.printedLowDelayMass(r, n)
}

// lowDelayTail is the unnumbered formula after (31).
func (k calc) lowDelayTail(r regime, n int64) precise.Ball {
	if r == geometric {
		return summed(k.lowDelayMass(r, n+1), k.zHatL())
	}
	return summed(k.lowDelayMass(r, n+1), k.zHatB())
}
