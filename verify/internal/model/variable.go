package model

import (
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/balance"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// PMF gives the exact P[X = n].
func PMF[N int | int64](d *queue.Distribution, n N) precise.Real {
	return claim.Must(d.PMF(int64(n))).Real
}

// Tail gives the exact P[X > n].
func Tail[N int | int64](d *queue.Distribution, n N) precise.Real {
	return claim.Must(d.Tail(int64(n))).Real
}

// PGF gives E[z^X] for 0 < |z| < 1 by summing the masses of d.
func PGF(d *queue.Distribution, z *big.Rat) precise.Real {
	return claim.Series(z, func(e claim.Env, n int64) precise.Ball { return e.Of(PMF(d, n)) })
}

// A Variable is a random variable of the queues of type M, by two routes. Its
// methods judge a formula against the first, which the second must confirm.
type Variable[M fmt.Stringer] struct {
	Exact func(m M) *queue.Distribution
	Chain func(c *claim.Check, m M) balance.PMF
}

// The variables of a first-come-first-served queue.
var (
	System = ofFIFO(queue.System, func(s *balance.Steady, _ int) balance.PMF { return s.System })
	Queue  = ofFIFO(queue.Queue, func(s *balance.Steady, _ int) balance.PMF { return s.Queue })
	Delay  = ofFIFO(queue.Delay, func(s *balance.Steady, _ int) balance.PMF { return s.Delay })
	Wait   = ofFIFO(queue.Wait, func(s *balance.Steady, service int) balance.PMF { return s.Delay[service:] })
)

func ofFIFO(v queue.Variable, law func(s *balance.Steady, service int) balance.PMF) Variable[FIFO] {
	return Variable[FIFO]{
		Exact: func(m FIFO) *queue.Distribution { return m.Of(v) },
		Chain: func(c *claim.Check, m FIFO) balance.PMF { return law(m.Chain(c), m.Service) },
	}
}

// Arguments gives the points at which generating functions are compared. To
// agree to 30 digits at 1/3, two of them must agree in some 60 coefficients.
func Arguments() []*big.Rat { return []*big.Rat{big.NewRat(-1, 4), big.NewRat(1, 3)} }

// AtZ is the argument of a formula for G(z).
func AtZ[M fmt.Stringer](_ M, z *big.Rat) *big.Rat { return z }

// AtPowerC is the argument of a formula for G(z^c).
func AtPowerC(m FIFO, z *big.Rat) *big.Rat { return claim.Pow(z, m.Servers) }

// CheckPGF judges a formula for a generating function against the sum of the masses.
func (v Variable[M]) CheckPGF(samples func() []M, argument func(M, *big.Rat) *big.Rat, printed func(M, *big.Rat) precise.Real) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		var points []claim.Point
		for _, m := range samples() {
			exact, chain := v.Exact(m), v.Chain(c, m)
			for _, z := range Arguments() {
				x := argument(m, z)
				p := claim.Point{At: claim.At("%s, z = %s", m, z.RatString()), Printed: printed(m, z), Truth: PGF(exact, x)}
				c.Witness(p.At, p.Truth, chain.PGF(claim.Float(x)))
				points = append(points, p)
			}
		}
		return c.Identity(points)
	}
}

// A Moment takes one number from either route.
type Moment struct {
	Exact func(*queue.Distribution) queue.Quantity
	Chain func(balance.PMF) float64
}

// The moments.
var (
	Mean     = Moment{(*queue.Distribution).Mean, balance.PMF.Mean}
	Variance = Moment{(*queue.Distribution).Variance, balance.PMF.Variance}
)

// CheckMoment judges a formula for a moment.
func (v Variable[M]) CheckMoment(samples func() []M, moment Moment, printed func(M) precise.Real) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		var points []claim.Point
		for _, m := range samples() {
			p := claim.Point{At: m.String(), Printed: printed(m), Truth: moment.Exact(v.Exact(m)).Real}
			c.Witness(p.At, p.Truth, moment.Chain(v.Chain(c, m)))
			points = append(points, p)
		}
		return c.Identity(points)
	}
}

// A Reading takes one kind of probability from either route.
type Reading struct {
	Exact func(d *queue.Distribution, n int64) precise.Real
	Chain func(p balance.PMF, n int) float64
}

// The readings P[X = n] and P[X > n].
var (
	Masses = Reading{PMF[int64], balance.PMF.At}
	Tails  = Reading{Tail[int64], balance.PMF.Tail}
)

// CheckDecay judges a formula that should become exact as n grows. The balance
// equations confirm the exact value at the first n, where float64 can resolve it.
func (v Variable[M]) CheckDecay(samples func() []M, read Reading, printed func(m M, n int64) precise.Real, ns ...int64) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		var runs [][]claim.Point
		for _, m := range samples() {
			var run []claim.Point
			exact := v.Exact(m)
			for _, n := range ns {
				run = append(run, claim.Point{At: claim.At("%s, n = %d", m, n), Printed: printed(m, n), Truth: read.Exact(exact, n)})
			}
			c.Witness(run[0].At, run[0].Truth, read.Chain(v.Chain(c, m), int(ns[0])))
			runs = append(runs, run)
		}
		return c.Asymptotic(runs...)
	}
}
