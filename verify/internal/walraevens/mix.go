package walraevens

import (
	"fmt"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/balance"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// inlets is the N of the paper's switch.
const inlets = model.Law(16)

// A mix is a priority queue in which each cell is of class 1 with probability
// α, so that A(z₁, z₂) = A_T(αz₁ + (1−α)z₂). For a binomial law this is (32).
type mix struct {
	law              model.Law
	load, share      *big.Rat // λ_T and α
	high, low        *big.Rat // λ₁ and λ₂
	exact            *queue.Priority
	pooled, highOnly model.FIFO // the same cells without priority; class 1 alone
}

func newMix(law model.Law, load, share *big.Rat) mix {
	high := new(big.Rat).Mul(load, share)
	return mix{
		law: law, load: load, share: share, high: high, low: new(big.Rat).Sub(load, high),
		exact:  claim.Must(queue.NewPriority(law.Arrivals(load), share)),
		pooled: model.NewFIFO(law, load, 1, 1), highOnly: model.NewFIFO(law, high, 1, 1),
	}
}

// rates gives the paper's switch with the arrival rates λ₁ and λ₂.
func rates(high, low *big.Rat) mix {
	load := new(big.Rat).Add(high, low)
	return newMix(inlets, load, new(big.Rat).Quo(high, load))
}

// samples has the paper's switch, a small one whose classes are strongly
// correlated, and Poisson arrivals, whose classes are independent.
func samples() []mix {
	return []mix{
		newMix(model.Poisson, claim.Rat("0.4"), claim.Rat("0.5")),
		newMix(3, claim.Rat("0.7"), claim.Rat("0.3")),
		newMix(inlets, claim.Rat("0.5"), claim.Rat("0.8")),
	}
}

func (m mix) String() string {
	return fmt.Sprintf("%s, λ₁ = %s, λ₂ = %s", m.law, claim.Label(m.high), claim.Label(m.low))
}

// A variable is one of the paper's random variables, by both routes.
type variable = model.Variable[mix]

func ofClass(class queue.Class, v queue.Variable) func(mix) *queue.Distribution {
	return func(m mix) *queue.Distribution { return claim.Must(m.exact.Distribution(class, v)) }
}

// longestDelay is the last delay that the chain follows.
const longestDelay = 200

var (
	uT = fromContents(func(m mix) *queue.Distribution { return m.pooled.Of(queue.System) }, balance.Joint.Total)
	u1 = fromContents(ofClass(queue.High, queue.System), balance.Joint.High)
	u2 = fromContents(ofClass(queue.Low, queue.System), balance.Joint.Low)
	d1 = variable{Exact: ofClass(queue.High, queue.Delay), Chain: func(c *claim.Check, m mix) balance.PMF {
		return m.rules(c).HighDelay(m.contents(c))
	}}
	d2 = variable{Exact: ofClass(queue.Low, queue.Delay), Chain: func(c *claim.Check, m mix) balance.PMF {
		return m.rules(c).LowDelay(m.contents(c), longestDelay)
	}}
)

func fromContents(exact func(mix) *queue.Distribution, margin func(balance.Joint) balance.PMF) variable {
	return variable{Exact: exact, Chain: func(c *claim.Check, m mix) balance.PMF { return margin(m.contents(c)) }}
}

// cutDigits sets the size of the chain: the masses have fallen by about this
// many digits at its edges.
const cutDigits = 16

// rules gives the queue to the balance equations.
func (m mix) rules(c *claim.Check) balance.Priority {
	size := func(q model.FIFO) int { return 2 + int(math.Ceil(cutDigits/c.Log10(q.Pole()))) }
	return balance.Priority{Arrivals: balance.Split(m.law.Table(m.load), claim.Float(m.share)), MaxHigh: size(m.highOnly), MaxLow: size(m.pooled)}
}

// contents solves the two-dimensional chain.
func (m mix) contents(c *claim.Check) balance.Joint {
	return claim.Must(m.rules(c).Contents(c.Context()))
}

// A calc has the symbols of the paper for one mix at one working precision.
type calc struct {
	claim.Env
	mix
	one, l1, l2, lT precise.Ball
}

func (m mix) at(e claim.Env) calc {
	return calc{e, m, e.Int(1), e.Rat(m.high), e.Rat(m.low), e.Rat(m.load)}
}

// formula makes a real number of an expression in the paper's symbols.
func (m mix) formula(f func(k calc) precise.Ball) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball { return f(m.at(e)) })
}

// partial differentiates A(z₁, z₂) i times in z₁ and j times in z₂.
func (k calc) partial(i, j int64, z1, z2 precise.Ball) precise.Ball {
	first, second := k.l1.Quo(k.lT), k.l2.Quo(k.lT)
	return k.law.Derivative(i+j, k.lT, first.Mul(z1).Add(second.Mul(z2))).Mul(first.PowInt(i)).Mul(second.PowInt(j))
}

// The joint generating function, its margins, and the derivatives of those.
func (k calc) a(z1, z2 precise.Ball) precise.Ball { return k.partial(0, 0, z1, z2) }
func (k calc) a1(z precise.Ball) precise.Ball     { return k.law.PGF(k.l1, z) }
func (k calc) a2(z precise.Ball) precise.Ball     { return k.law.PGF(k.l2, z) }
func (k calc) aT(z precise.Ball) precise.Ball     { return k.law.PGF(k.lT, z) }
func (k calc) da1(z precise.Ball) precise.Ball    { return k.law.Derivative(1, k.l1, z) }
func (k calc) daT(z precise.Ball) precise.Ball    { return k.law.Derivative(1, k.lT, z) }

// fixedPoint finds the one solution of x = f(x) between lo and hi.
func (k calc) fixedPoint(lo, hi precise.Ball, f func(x precise.Ball) (value, slope precise.Ball)) precise.Ball {
	return claim.Must(precise.BracketRoot(k.Ctx, func(x precise.Ball) (precise.Ball, precise.Ball) {
		value, slope := f(x)
		return x.Sub(value), k.one.Sub(slope)
	}, lo, hi, k.Prec))
}

// y is Y(z), the solution of Y = A(Y, z) below top.
func (k calc) y(z, top precise.Ball) precise.Ball {
	return k.fixedPoint(k.one.Neg(), top, func(y precise.Ball) (precise.Ball, precise.Ball) { return k.a(y, z), k.partial(1, 0, y, z) })
}

// v is V(z), the solution of (10) below top.
func (k calc) v(z, top precise.Ball) precise.Ball {
	return k.fixedPoint(k.one.Neg(), top, func(v precise.Ball) (precise.Ball, precise.Ball) { return z.Mul(k.a1(v)), z.Mul(k.da1(v)) })
}
