package model

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/balance"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// Arguments gives the points at which generating functions are compared. To
// agree to 30 digits at 1/3, two of them must agree in some 60 coefficients.
func Arguments() []*big.Rat { return []*big.Rat{big.NewRat(-1, 4), big.NewRat(1, 3)} }

// An Argument says where a formula in z evaluates the generating function.
type Argument func(m FIFO, z *big.Rat) *big.Rat

// AtZ is the Argument of a formula for G(z).
func AtZ(_ FIFO, z *big.Rat) *big.Rat { return z }

// AtPowerC is the Argument of a formula for G(z^c).
func AtPowerC(m FIFO, z *big.Rat) *big.Rat { return Power(z, m.Servers) }

// ChainOf gives the chain's law of a variable.
func (m FIFO) ChainOf(chain *balance.Steady, v queue.Variable) balance.PMF {
	return map[queue.Variable]balance.PMF{
		queue.System: chain.System, queue.Queue: chain.Queue, queue.Delay: chain.Delay, queue.Wait: chain.Delay[m.Service:],
	}[v]
}

// CheckPGF judges a formula for a generating function against the sum of the
// exact masses, which the balance equations confirm.
func CheckPGF(c *claim.Check, models []FIFO, v queue.Variable, argument Argument, printed func(m FIFO, z *big.Rat) precise.Real) claim.Verdict {
	witness := Witness{Check: c}
	var points []claim.Point
	for _, m := range models {
		exact, chain := m.Of(v), m.ChainOf(m.Chain(c), v)
		for _, z := range Arguments() {
			x := argument(m, z)
			p := claim.Point{At: claim.At("%s, z = %s", m, z.RatString()), Printed: printed(m, z), Truth: PGF(exact, x)}
			witness.Confirm(p.At, p.Truth, chain.PGF(Float(x)))
			points = append(points, p)
		}
	}
	defer witness.Note()
	return c.Identity(points)
}

// A Reading takes one kind of probability from either route.
type Reading struct {
	Exact func(d *queue.Distribution, n int64) precise.Real
	Chain func(p balance.PMF, n int) float64
}

// The readings P[X = n] and P[X > n].
var (
	Masses = Reading{PMF, balance.PMF.At}
	Tails  = Reading{Tail, balance.PMF.Tail}
)

// CheckDecay judges a formula that should become exact as n grows. The balance
// equations confirm the exact value at the first n, where float64 can resolve it.
func CheckDecay(c *claim.Check, models []FIFO, v queue.Variable, read Reading, printed func(m FIFO, n int64) precise.Real, ns ...int64) claim.Verdict {
	witness := Witness{Check: c}
	runs := make([][]claim.Point, len(models))
	for i, m := range models {
		exact := m.Of(v)
		for _, n := range ns {
			runs[i] = append(runs[i], claim.Point{At: claim.At("%s, n = %d", m, n), Printed: printed(m, n), Truth: read.Exact(exact, n)})
		}
		witness.Confirm(runs[i][0].At, runs[i][0].Truth, read.Chain(m.ChainOf(m.Chain(c), v), int(ns[0])))
	}
	defer witness.Note()
	return c.Asymptotic(runs...)
}
