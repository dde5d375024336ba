package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
	"github.com/deeptail/deeptail/verify/internal/second"
)

// exactLossClaims covers the loss ratios and the tail that section 7 gives as exact.
func exactLossClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "67",
		Statement: "The loss of M/G/1 with K waiting places follows from the tail of the unlimited queue.",
		Formula:   `\mathrm{clr} = (1-\rho) \frac{P[Q>K-1]}{1-\rho P[Q>K-1]}`,
		Command:   "clr --time continuous --load 0.8 --buffer 30",
		Check:     checkContinuousLoss,
	}, {
		ID:        "68",
		Statement: "The loss of the slotted queue with room for K cells follows from the same tail.",
		Formula:   `\mathrm{clr} = \frac{1-\rho}{\rho} \frac{P[Q>K-1]}{1-P[Q>K-1]}`,
		Command:   "clr --load 0.8 --buffer 30",
		Check:     checkSlottedLoss,
	}, {
		ID:        "69",
		Statement: "The tail of M/D/1 is a series of positive terms.",
		Formula:   `P[Q>K-1] = (1-\lambda)\lambda^K \sum_{n=1}^\infty \frac{n^{n+K}}{(n+K)!} (\lambda e^{-\lambda})^n`,
		Command:   "tail --load 0.5 --of queue --at 49",
		Check:     checkTailSeries,
	}, {
		ID:        "73",
		Statement: "The loss of M/M/1 with room for K customers has a closed form.",
		Formula:   `\mathrm{clr} = \frac{(1-\rho)\rho^K}{1-\rho^{K+1}}`,
		Check:     checkMarkovLoss,
	}}
}

var smallBuffers = []int{1, 5, 30}

func checkContinuousLoss(c *claim.Check) claim.Verdict {
	var points []claim.Point
	for _, s := range services() {
		for _, k := range smallBuffers {
			overflow := model.Tail(s.Of(queue.Queue), k-1)
			points = append(points, claim.Point{
				At: claim.At("%s, K = %d", s, k),
				Printed: claim.Formula(func(e claim.Env) precise.Ball {
					p := e.Of(overflow)
					return p.MulRat(sub(integer(1), s.Load)).Quo(e.Int(1).Sub(p.MulRat(s.Load)))
				}),
				Truth: blocking(s, k),
			})
		}
	}
	verdict := c.Identity(points)
	c.Notef("The true values solve the balance equations at departures. The rows marked geometric are exponential service.")
	return verdict
}

func checkSlottedLoss(c *claim.Check) claim.Verdict {
	var points []claim.Point
	for _, s := range services() {
		for _, k := range smallBuffers {
			overflow := model.Tail(s.Of(queue.Queue), k-1)
			p := claim.Point{
				At: claim.At("%s, K = %d", s, k),
				Printed: claim.Formula(func(e claim.Env) precise.Ball {
					p := e.Of(overflow)
					return p.MulRat(quo(sub(integer(1), s.Load), s.Load)).Quo(e.Int(1).Sub(p))
				}),
				Truth: balancedLoss(s, k),
			}
			c.Agree("the loss ratio at "+p.At, s.Loss(k), p.Truth)
			points = append(points, p)
		}
	}
	verdict := c.Identity(points)
	c.Notef("The true values solve the balance equations of the finite queue.")
	return verdict
}

// treeSum returns Σ weight(n)·(λe^−λ)ⁿ over n ≥ 0, for λ < 1 and
// 0 ≤ weight(n) ≤ eⁿ⁺¹. It calls weight with n = 0, 1, 2, ... in turn, and
// stops when the rest is below 2^−bits of the sum.
func treeSum(e claim.Env, load *big.Rat, bits uint, weight func(n int64) precise.Ball) precise.Ball {
	lambda, euler := e.Rat(load), e.Int(1).Exp()
	x := lambda.Mul(lambda.Neg().Exp())
	ratio := x.Mul(euler)
	// The terms from n on are at most e·ratioⁿ each, so rest bounds their sum.
	rest := euler.Quo(e.Int(1).Sub(ratio))
	var total precise.Ball
	for n, power := int64(0), e.Int(1); !rest.Less(total.Ldexp(-int64(bits))); n++ {
		total = total.Add(weight(n).Mul(power))
		power, rest = power.Mul(x), rest.Mul(ratio)
	}
	return total.Widen(rest)
}

func checkTailSeries(c *claim.Check) claim.Verdict {
	var points []claim.Point
	for _, m := range []model.FIFO{md1("0.2"), md1("0.5")} {
		for _, k := range []int{1, 10, 50} {
			points = append(points, claim.Point{
				At: claim.At("%s, K = %d", m, k),
				Printed: claim.Formula(func(e claim.Env) precise.Ball {
					divisor := e.Rat(factorial(k - 1))
					// n^(n+K)/(n+K)! is one term of the series of eⁿ, so at most eⁿ.
					series := treeSum(e, m.Load, e.Prec, func(n int64) precise.Ball {
						divisor = divisor.MulInt(n + int64(k))
						return e.Int(n).PowInt(n + int64(k)).Quo(divisor)
					})
					return series.MulRat(mul(sub(integer(1), m.Load), claim.Pow(m.Load, k)))
				}),
				Truth: model.Tail(m.Of(queue.Queue), k-1),
			})
		}
	}
	return c.Identity(points)
}

// markovLoss is (73).
func markovLoss(load *big.Rat, k int) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		full := e.Rat(load).PowInt(int64(k))
		return full.MulRat(sub(integer(1), load)).Quo(e.Int(1).Sub(full.MulRat(load)))
	})
}

func checkMarkovLoss(c *claim.Check) claim.Verdict {
	var points []claim.Point
	for _, load := range []string{"0.5", "1.25", "0.8"} {
		for _, k := range smallBuffers {
			rho := claim.Rat(load)
			p := claim.Point{
				At:      claim.At("load %s, K = %d", load, k),
				Printed: markovLoss(rho, k),
				Truth:   blocking(single(model.Geometric, load), k-1),
			}
			r, one := second.Rat(rho), second.Int(1)
			c.Confirm("(73) at "+p.At, p.Printed, one.Sub(r).Mul(r.PowInt(int64(k))).Quo(one.Sub(r.PowInt(int64(k+1)))))
			points = append(points, p)
		}
	}
	return c.Identity(points)
}
