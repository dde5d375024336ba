package gao

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// idle is 1 − ρ.
func idle(e claim.Env, m model.FIFO) precise.Ball { return e.Rat(m.Load).Neg().AddInt(1) }

// oneMinus is 1 − z.
func oneMinus(z precise.Complex) precise.Complex { return z.Neg().AddInt(1) }

// contents is (5), V(z).
func contents(e claim.Env, m model.FIFO, z precise.Complex) precise.Complex {
	c := int64(m.Servers)
	frame := m.ComplexA(e, z).PowInt(int64(m.Service))
	return z.AddInt(-1).Mul(frame).Quo(z.PowInt(c).Sub(frame)).Mul(m.Product(e, z)).Scale(idle(e, m).MulInt(c))
}

// served is (6), U_j(z).
func served(m model.FIFO, j int, at *big.Rat) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		z := e.Rat(at)
		return claim.RealValue(contents(e, m, claim.Complex(z))).Quo(m.A(e, z).PowInt(int64(m.Service - j - 1)))
	})
}

// contentsPGF is (5) at a real point.
func contentsPGF(m model.FIFO, at *big.Rat) precise.Real { return served(m, m.Service-1, at) }

// ahead is (17), F(z).
func ahead(e claim.Env, m model.FIFO, z precise.Complex) precise.Complex {
	return m.ComplexA(e, z).AddInt(-1).Quo(z.AddInt(-1).Scale(e.Rat(m.Rate)))
}

// overRoots sums a term over w = β^j·z^s, with a = A(w), for j = 0 to c − 1.
func overRoots(e claim.Env, m model.FIFO, z precise.Ball, term func(w, a precise.Complex) precise.Complex) precise.Ball {
	var sum precise.Complex
	for j := range m.Servers {
		w := claim.UnitRoot(e, j, m.Servers).Scale(z.PowInt(int64(m.Service)))
		sum = sum.Add(term(w, m.ComplexA(e, w)))
	}
	return claim.RealValue(sum)
}

// delayFromContents is (7), which gives D(z^c).
func delayFromContents(m model.FIFO, at *big.Rat) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		c, s, z := int64(m.Servers), int64(m.Service), e.Rat(at)
		zc, zcs := z.PowInt(c), z.PowInt(c*s)
		sum := overRoots(e, m, z, func(w, a precise.Complex) precise.Complex {
			above := claim.Complex(zcs).Sub(a.PowInt(s)).Mul(a.AddInt(-1))
			below := a.PowInt(s).Mul(a.Sub(claim.Complex(zc)))
			return w.Quo(oneMinus(w).Sqr()).Mul(above).Quo(below).Mul(contents(e, m, w))
		})
		return zcs.Mul(zc.Neg().AddInt(1)).Quo(zcs.MulInt(c).Mul(e.Rat(m.Rate))).Mul(sum)
	})
}

// waitPGF is (20), which gives W(z^c).
func waitPGF(m model.FIFO, at *big.Rat) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		c, s, z := int64(m.Servers), int64(m.Service), e.Rat(at)
		zc, zcs := z.PowInt(c), z.PowInt(c*s)
		sum := overRoots(e, m, z, func(w, a precise.Complex) precise.Complex {
			above := a.PowInt(s).Sub(claim.Complex(zcs)).Mul(ahead(e, m, w)).Mul(contents(e, m, w))
			below := a.PowInt(s).Mul(a.Sub(claim.Complex(zc)))
			return w.Quo(oneMinus(w)).Mul(above).Quo(below)
		})
		return zc.Neg().AddInt(1).Quo(zcs.MulInt(c)).Mul(sum)
	})
}

// delay is (21), which gives D(z^c).
func delay(e claim.Env, m model.FIFO, z precise.Ball) precise.Ball {
	zc := claim.Complex(z.PowInt(int64(m.Servers)))
	sum := overRoots(e, m, z, func(w, a precise.Complex) precise.Complex {
		return oneMinus(zc).Quo(oneMinus(w.Inv())).Mul(a.AddInt(-1)).Quo(a.Sub(zc)).Mul(m.Product(e, w))
	})
	return idle(e, m).Quo(e.Rat(m.Rate)).Mul(sum)
}

// delayPGF is (21) at a rational point.
func delayPGF(m model.FIFO, at *big.Rat) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball { return delay(e, m, e.Rat(at)) })
}

// delayDerivative is a derivative of (21) at z = 1.
func delayDerivative(m model.FIFO, order int) precise.Real {
	return claim.Derivative(order, big.NewRat(1, 1), claim.Num("1"), func(e claim.Env, z precise.Ball) precise.Ball { return delay(e, m, z) })
}

// meanDelay is (22).
func meanDelay(m model.FIFO) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball { return e.Of(delayDerivative(m, 1)).QuoInt(int64(m.Servers)) })
}

// littleDelay is (23).
func littleDelay(m model.FIFO) precise.Real {
	return claim.Ratio(m.Of(queue.System).Mean().Real, precise.Exactly(m.Rate))
}

// delayVariance is (24), with D″(1) from (25).
func delayVariance(m model.FIFO) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		c, first := int64(m.Servers), e.Of(meanDelay(m))
		second := e.Of(delayDerivative(m, 2)).QuoInt(c * c).Sub(first.MulInt(c - 1).QuoInt(c))
		return second.Add(first).Sub(first.Sqr())
	})
}

// slotDecay is z_v^(c/s).
func slotDecay(e claim.Env, m model.FIFO) precise.Ball {
	return e.Of(m.Pole()).Pow(e.Rat(big.NewRat(int64(m.Servers), int64(m.Service))))
}

// delayMass is (27), with C_d from (28).
func delayMass(m model.FIFO, n int64) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		c, s := int64(m.Servers), int64(m.Service)
		z, decay := e.Of(m.Pole()), slotDecay(e, m)
		constant := idle(e, m).MulInt(c).Quo(e.Rat(m.Rate)).
			Mul(decay.Neg().AddInt(1)).Quo(z.Inv().Neg().AddInt(1)).
			Mul(m.A(e, z).AddInt(-1)).Quo(z.Mul(m.Slope(e, z)).MulInt(s).Sub(decay.MulInt(c))).
			Mul(m.RealProduct(e, z))
		return constant.Neg().Mul(decay.PowInt(-n))
	})
}

// delayTail is (29), whose numerator is (27) at n = T.
func delayTail(m model.FIFO, n int64) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball { return e.Of(delayMass(m, n)).Quo(slotDecay(e, m).AddInt(-1)) })
}
