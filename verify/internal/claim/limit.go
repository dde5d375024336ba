package claim

// Formulas that should become exact in a limit.

import (
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// limitTolerance is how near to 1 the ratio of an asymptotic formula to the truth
// must come. A formula whose constant is off by more than twice this cannot pass.
const limitTolerance = "1e-3"

// Asymptotic judges a formula that should become exact along each run of points.
// It is Approximate if along every run its relative error at least halves and
// ends below 0.1%, and Holds if it is exact at every point. Otherwise it is a
// Misprint or Fails.
//
// Where the error falls only like 1/n, a point that far out costs too much. If
// the points of a run have a Step, the ratio is extrapolated to a step of 0, and
// that limit must be within 0.1% of 1.
func (c *Check) Asymptotic(runs ...[]Point) Verdict { return c.Approximation(nil, runs...) }

// Approximation is [Check.Asymptotic] for a formula that is also measured at
// points far from its limit, where only its sign must be right.
func (c *Check) Approximation(measured []Point, runs ...[]Point) Verdict {
	if len(runs) == 0 {
		Abortf("an approximation needs a limit in which it becomes exact")
	}
	points := slices.Concat(measured, slices.Concat(runs...))
	sameSign := everywhere(func(v, truth precise.Real) bool { return c.Sign(v) == c.Sign(truth) })
	converges := func(points []Point, read reading) int {
		start := len(measured)
		for _, run := range runs {
			run = points[start : start+len(run)] // these remember their values
			if start += len(run); !c.converges(run, read) {
				return start - 1
			}
		}
		return sameSign(points[:len(measured)], read)
	}
	verdict := c.measure(c.judge(points, converges), points)
	if verdict != Holds || everywhere(c.Equal)(points, asPrinted) < 0 {
		return verdict
	}
	if slices.ContainsFunc(points, func(p Point) bool { return p.Step != nil }) {
		c.Notef("Extrapolated to the limit, which is an estimate, its ratio to the true value is within %s of 1.", limitTolerance)
	}
	return Approximate
}

// converges reports whether the ratio of a reading to the truth is seen to tend to 1.
func (c *Check) converges(run []Point, read reading) bool {
	first, last := run[0], run[len(run)-1]
	if c.Equal(read(last), last.Truth) {
		return true
	}
	halved := !c.Less(Ratio(errorSize(first, read), errorSize(last, read)), Num("2"))
	return halved && c.Close(limitingRatio(run, read), Num("1"), limitTolerance)
}

// limitingRatio estimates the limit of reading/truth along a run. Without steps
// that is the last ratio. With them it is the value at 0 of the polynomial in the
// step that passes through all the ratios, by Lagrange's formula.
func limitingRatio(run []Point, read reading) precise.Real {
	if last := run[len(run)-1]; last.Step == nil {
		return Ratio(read(last), last.Truth)
	}
	return Formula(func(e Env) (sum precise.Ball) {
		for i, p := range run {
			weight := big.NewRat(1, 1)
			for j, q := range run {
				if j != i {
					weight.Mul(weight, q.Step).Quo(weight, new(big.Rat).Sub(q.Step, p.Step))
				}
			}
			sum = sum.Add(e.Of(Ratio(read(p), p.Truth)).MulRat(weight))
		}
		return sum
	})
}
