package vanmieghem

import (
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// poleClaims covers what section 6.1 says of the M/D/1 pole itself.
func poleClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "pole",
		Statement: "The M/D/1 queue has a simple real pole above 1.",
		Formula:   `\zeta = e^{\lambda(\zeta-1)}, \quad \zeta>1`,
		Command:   "pole --load 0.8 --compare",
		Featured:  true,
		Check:     checkPolishing,
	}, {
		ID:        "35",
		Statement: "Lagrange's series around the origin finds only the trivial zero.",
		Formula:   `e^{-\lambda} \sum_{n=0}^\infty \frac{(1+n)^{n-1}}{n!} (\lambda e^{-\lambda})^n = 1`,
		Check:     checkTrivialZero,
	}, {
		ID:        "heavy-traffic",
		Statement: "As the load tends to 1, the first term of (37) gives the pole's distance from 1.",
		Formula:   `\zeta - 1 \approx 2\frac{1-\lambda}{\lambda}`,
		Check:     checkHeavyTraffic,
	}, {
		ID:        "41",
		Statement: "Above load 0.84, the inverse square of the load is within 1% of the pole.",
		Formula:   `\zeta \approx \lambda^{-2}`,
		Command:   "pole --load 0.84 --compare",
		Check:     checkInverseSquare,
	}, {
		ID:        "41-above",
		Statement: "The estimate (41) always lies above the pole.",
		Formula:   `\lambda^{-2} > \zeta`,
		Check: func(c *claim.Check) claim.Verdict {
			return c.UpperBound(inverseSquares("0.01", "0.1", "0.5", "0.8", "0.9", "0.99", "0.999999"))
		},
	}}
}

// polished proves a simple zero of z − U(z) near start.
func polished(m model.FIFO, start float64) precise.Real {
	return claim.Remember(claim.Formula(func(e claim.Env) precise.Ball {
		f := func(z precise.Ball) (value, slope precise.Ball) {
			return z.Sub(m.A(e, z)), m.Slope(e, z).Neg().AddInt(1)
		}
		return claim.Must(precise.PolishRoot(e.Ctx, f, precise.Float(start, e.Prec), e.Prec))
	}))
}

// float64Slack is the relative error beyond which a float64 root counts as wrong.
const float64Slack = "1e-13"

func checkPolishing(c *claim.Check) claim.Verdict {
	c.Sampled()
	grid := c.Grid("", "load", "float64 root", "polished root", "distance in ulps")
	above, furthest := true, claim.Num("0")
	for _, load := range gridLoads {
		m := md1(load)
		rough := by(claim.Must(m.Exact.Pole()), queue.Float64)
		start := claim.Must(rough.NearestFloat64(c.Context()))
		root := polished(m, start)
		c.Agree("the pole at "+m.String(), root, m.Pole())
		c.Confirm("the pole at "+m.String(), root, secondPole(m.Load))
		if !c.Close(rough, root, float64Slack) {
			c.Conflictf("The float64 root at %s is off by %s.", m.String(), c.Error(rough, root))
		}
		above = above && c.Less(claim.Num("1"), c.Printed(root))

		ulp := precise.Exactly(new(big.Rat).SetFloat64(math.Nextafter(start, math.Inf(1)) - start))
		distance := claim.Ratio(claim.Abs(claim.Difference(rough, root)), ulp)
		if c.Less(furthest, distance) {
			furthest = distance
		}
		grid.Row(load, c.Show(rough, 20), c.Show(root, 20), c.Show(distance, 2))
	}
	c.Notef("Polishing confirms %d float64 poles; the worst is %s ulps off.", len(gridLoads), c.Show(furthest, 2))
	c.Notef("Each polished ball is proven to hold exactly one zero, and bigfloat finds the same number.")
	return claim.HoldsIf(above)
}

func checkTrivialZero(c *claim.Check) claim.Verdict {
	var points []claim.Point
	for _, load := range []string{"0.1", "0.3", "0.5"} {
		points = append(points, claim.Point{
			At: "load " + load,
			Printed: claim.Formula(func(e claim.Env) precise.Ball {
				divisor := e.Int(1)
				// (n+1)ⁿ/(n+1)! is below one term of the series of eⁿ⁺¹.
				return treeSum(e, claim.Rat(load), e.Prec, func(n int64) precise.Ball {
					divisor = divisor.MulInt(n + 1)
					return e.Int(n + 1).PowInt(n).Quo(divisor)
				}).Quo(e.Num(load).Exp())
			}),
			Truth: claim.Num("1"),
		})
	}
	return c.Identity(points)
}

func checkHeavyTraffic(c *claim.Check) claim.Verdict {
	var points []claim.Point
	for _, m := range []model.FIFO{md1("0.8"), md1("0.99"), md1("0.9999")} {
		points = append(points, claim.Point{
			At:      m.String(),
			Printed: precise.Exactly(quo(mul(integer(2), sub(integer(1), m.Load)), m.Load)),
			Truth:   claim.Difference(m.Pole(), claim.Num("1")),
		})
	}
	return c.Asymptotic(points)
}

func inverseSquares(loads ...string) []claim.Point {
	return list(len(loads), func(i int) claim.Point {
		m := md1(loads[i])
		return claim.Point{At: m.String(), Printed: precise.Exactly(claim.Pow(m.Load, -2)), Truth: m.Pole()}
	})
}

func checkInverseSquare(c *claim.Check) claim.Verdict {
	// The error is 1% where z = λ⁻²/1.01 solves log z = λ(z − 1).
	threshold := claim.Formula(func(e claim.Env) precise.Ball {
		f := func(lambda precise.Ball) (value, slope precise.Ball) {
			z := lambda.PowInt(-2).MulRat(big.NewRat(100, 101))
			return z.Log().Sub(lambda.Mul(z.AddInt(-1))), z.AddInt(1).Sub(lambda.Inv().MulInt(2))
		}
		return claim.Must(precise.BracketRoot(e.Ctx, f, e.Num("0.5"), e.Num("0.95"), e.Prec))
	})
	c.Notef("The error falls to 1%% at load %s.", c.Show(threshold, 5))
	return c.Within("0.01", inverseSquares("0.84", "0.85", "0.9", "0.95", "0.99", "0.9999"))
}
