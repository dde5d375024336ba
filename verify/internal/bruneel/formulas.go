package bruneel

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// inlets is the N of the paper's switch.
const inlets = model.Law(16)

// output is an output queue of that switch.
func output(load *big.Rat, servers int) model.FIFO { return model.NewFIFO(inlets, load, servers, 1) }

// spare is c − E′(1).
func spare(e claim.Env, m model.FIFO) precise.Ball {
	return e.Int(int64(m.Servers)).Sub(e.Rat(m.Rate))
}

// queuePGF is (5).
func queuePGF(m model.FIFO, at *big.Rat) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		z := e.Rat(at)
		return spare(e, m).Mul(z.AddInt(-1)).Quo(z.PowInt(int64(m.Servers)).Sub(m.A(e, z))).Mul(m.RealProduct(e, z))
	})
}

// steepness is c·z^(c−1) − E′(z).
func steepness(e claim.Env, m model.FIFO, z precise.Ball) precise.Ball {
	c := int64(m.Servers)
	return z.PowInt(c - 1).MulInt(c).Sub(m.Slope(e, z))
}

// queueMass is (6.a), with b_q from (6.b).
func queueMass(m model.FIFO, n int64) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		z := e.Of(m.Pole())
		residue := spare(e, m).Mul(z.AddInt(-1)).Quo(steepness(e, m, z)).Mul(m.RealProduct(e, z))
		return residue.Neg().Mul(z.PowInt(-n - 1))
	})
}

// queueTail is (7), whose numerator is (6.a) at n = Q.
func queueTail(m model.FIFO, n int64) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball { return e.Of(queueMass(m, n)).Quo(e.Of(m.Pole()).AddInt(-1)) })
}

// delayPGF is (8), which gives D(z^c).
func delayPGF(m model.FIFO, at *big.Rat) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		c := int64(m.Servers)
		z := e.Rat(at)
		zc := claim.Complex(z.PowInt(c))
		var sum precise.Complex
		for s := range m.Servers {
			w := claim.UnitRoot(e, s, m.Servers).Scale(z)
			ew := m.ComplexA(e, w)
			term := zc.AddInt(-1).Quo(w.Inv().Neg().AddInt(1)).Mul(ew.AddInt(-1)).Quo(zc.Sub(ew))
			sum = sum.Add(term.Mul(m.Product(e, w)))
		}
		return claim.RealValue(sum).Mul(spare(e, m)).Quo(e.Rat(m.Rate).MulInt(c))
	})
}

// delayTail is (12).
func delayTail(m model.FIFO, n int64) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		z := e.Of(m.Pole())
		factor := spare(e, m).Quo(e.Rat(m.Rate)).Mul(m.A(e, z).AddInt(-1)).Quo(steepness(e, m, z))
		return factor.Neg().Mul(z.PowInt(-n * int64(m.Servers))).Quo(z.AddInt(-1)).Mul(m.RealProduct(e, z))
	})
}

// delayMass is (11). The copy lacks (10.b), so b_d is the value that (12) implies.
func delayMass(m model.FIFO, n int64) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		return e.Of(delayTail(m, n)).Mul(e.Of(m.Pole()).PowInt(int64(m.Servers)).AddInt(-1))
	})
}

// partialFractions is (3), with b_j from (2), for the queue of one server and
// three inlets. There Q(z) = T/N(z) with a constant T and a quadratic N.
func partialFractions(m model.FIFO, n int64) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		// z − E(z) = (z − 1)·N(z), where N(z) = a₀ − (a₂ + a₃)z − a₃z².
		a := m.Law.Masses(m.Rate)
		a0, a3 := e.Rat(a[0]), e.Rat(a[3])
		middle := e.Rat(a[2]).Add(a3)
		root := middle.Sqr().Add(a0.Mul(a3).MulInt(4)).Sqrt()
		var sum precise.Ball
		for _, slope := range []precise.Ball{root, root.Neg()} { // N′ at its two zeros
			z := slope.Add(middle).Quo(a3.MulInt(-2))
			sum = sum.Sub(spare(e, m).Quo(slope).Mul(z.PowInt(-n - 1)))
		}
		return sum
	})
}
