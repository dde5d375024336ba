package walraevens

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

const (
	byShare     = " for N = 16 and α = 0.25, 0.5, 0.75, and without priority (FIFO) for α = 0.5. All curves are exact; the logarithmic axis is our choice."
	byRegime    = " for N = 16, λ₁ = 0.4 and three values of λ₂: 0.1, that of the transition, and 0.4. The exact curves replace the paper's simulation. The range of n is our choice." + claim.Hidden
	nearTheEdge = " for N = 16 and λ₁ = 0.4, exactly and by each row. The paper does not say how far from the transition it takes the outer rows; we chose 0.005 in λ₂." + claim.Hidden
	byFormula   = " The dashed curves use (31) and the formula after it, in the row whose regime holds at the exact load. Curves run together where the same bound decides."
)

var figures = []claim.Figure{
	{ID: "3", Caption: "Mean contents" + byShare, Plot: momentPlot("mean contents", u1, u2, (*queue.Distribution).Mean, calc.pooledMean)},
	{ID: "4", Caption: "Variance of the contents" + byShare, Plot: momentPlot("variance of the contents", u1, u2, (*queue.Distribution).Variance,
		func(k calc) precise.Ball { return k.pooledVariance(k.Rat(k.share)) })},
	{ID: "5", Caption: "Exact correlation of the two classes' contents for N = 16 and α = 0.25, 0.5, 0.75, and without priority (FIFO) for α = 0.5.", Plot: correlationPlot},
	{ID: "6", Caption: "Mean delay" + byShare, Plot: momentPlot("mean delay (slots)", d1, d2, (*queue.Distribution).Mean,
		func(k calc) precise.Ball { return k.Of(k.pooled.Of(queue.Delay).Mean().Real) })},
	{ID: "7", Caption: "Variance of the delay" + byShare, Plot: momentPlot("variance of the delay", d1, d2, (*queue.Distribution).Variance,
		func(k calc) precise.Ball { return k.Of(k.pooled.Of(queue.Delay).Variance().Real) })},
	{ID: "8", Caption: "The rates at which the pole meets the branch point, for N = 16. Above its curve a tail of class 2 is geometric. Above the straight line the queue is unstable.", Plot: regionPlot},
	{ID: "9", Caption: "Masses of the contents, exactly and by (23) and (26)," + byRegime, Plot: regimePlot(lowContents, u1, calc.highMass, 30)},
	{ID: "10", Caption: "Masses of the delay, exactly and by (27) and the corrected (30)," + byRegime, Plot: regimePlot(lowDelay, d1, calc.highDelayMass, 80)},
	{ID: "11", Caption: "Masses of the contents of class 2 near the transition of (26)," + nearTheEdge, Plot: edgePlot(lowContents, 30)},
	{ID: "12", Caption: "Masses of the delay of class 2 near the transition of the corrected (30)," + nearTheEdge, Plot: edgePlot(lowDelay, 80)},
	{ID: "13", Caption: "The greatest load with P[d₁ > 10] ≤ 10^−X and P[d₂ > 100] ≤ 1e-9, for N = 16 and X = 1 to 9." + byFormula, Plot: func(c *claim.Check) tables.Plot {
		return loadPlot(c, allShares(), "X", []int64{9, 8, 7, 6, 5, 4, 3, 2, 1}, func(x int64) (bound, bound) { return bound{10, x}, lowBound })
	}},
	{ID: "14", Caption: "The greatest load with P[d₁ > T₁] ≤ 1e-4 and P[d₂ > 100] ≤ 1e-9, for N = 16. We chose T₁ = 3 to 8." + byFormula, Plot: func(c *claim.Check) tables.Plot {
		return loadPlot(c, allShares(), "T₁", []int64{3, 4, 5, 6, 7, 8}, func(t int64) (bound, bound) { return bound{t, 4}, lowBound })
	}},
	{ID: "15", Caption: "The greatest load with P[d₁ > 10] ≤ 1e-4 and P[d₂ > T₂] ≤ 1e-9, for N = 16. The values of T₂ are our choice." + byFormula, Plot: func(c *claim.Check) tables.Plot {
		return loadPlot(c, allShares(), "T₂", []int64{50, 100, 150, 250}, func(t int64) (bound, bound) { return bound{10, 4}, bound{t, 9} })
	}},
}

// pooledMean is the mean contents of class 1 without priority.
func (k calc) pooledMean() precise.Ball { return k.Of(uT.Exact(k.mix).Mean().Real).MulRat(k.share) }

// overLoads plots a quantity of the switch with the given α against the load.
func overLoads(name string, loads []*big.Rat, share *big.Rat, f func(m mix) float64) tables.Curve {
	return claim.Sweep(name, "", loads, func(load *big.Rat) float64 { return f(newMix(inlets, load, share)) })
}

func momentPlot(label string, high, low variable, moment func(*queue.Distribution) queue.Quantity, pooled func(calc) precise.Ball) func(*claim.Check) tables.Plot {
	return func(c *claim.Check) tables.Plot {
		plot := tables.Plot{XLabel: "total arrival rate", YLabel: label, LogY: true}
		loads := claim.Range("0.05", "0.975", "0.025")
		for class, v := range []variable{high, low} {
			for _, share := range shares() {
				name := fmt.Sprintf("class %d, α = %s", class+1, claim.Label(share))
				plot.Curves = append(plot.Curves, overLoads(name, loads, share, func(m mix) float64 { return c.Log10(moment(v.Exact(m)).Real) }))
			}
		}
		plot.Curves = append(plot.Curves, overLoads("FIFO", loads, big.NewRat(1, 2), func(m mix) float64 { return c.Log10(m.formula(pooled)) }))
		return plot
	}
}

func correlationPlot(c *claim.Check) tables.Plot {
	plot := tables.Plot{XLabel: "total arrival rate", YLabel: "correlation"}
	loads := claim.Range("0.01", "0.99", "0.02")
	for _, share := range shares() {
		plot.Curves = append(plot.Curves, overLoads("α = "+claim.Label(share), loads, share, func(m mix) float64 { return c.Float(m.correlation()) }))
	}
	plot.Curves = append(plot.Curves, overLoads("FIFO", loads, big.NewRat(1, 2), func(m mix) float64 { return c.Float(m.formula(calc.pooledCorrelation)) }))
	return plot
}

func regionPlot(c *claim.Check) tables.Plot {
	highs := append(claim.Range("0.001", "0.016", "0.005"), claim.Range("0.02", "0.99", "0.01")...)
	return tables.Plot{XLabel: "arrival rate of class 1", YLabel: "arrival rate of class 2", Curves: []tables.Curve{
		claim.Sweep("contents", "", highs, func(high *big.Rat) float64 { return c.Float(lowContents.transitionRate(high)) }),
		claim.Sweep("delay", "", highs, func(high *big.Rat) float64 { return c.Float(lowDelay.transitionRate(high)) }),
		claim.Sweep("total rate = 1", "", highs, func(high *big.Rat) float64 { return 1 - claim.Float(high) }),
	}}
}

// massCurves gives the exact masses of a variable and a formula for them.
func massCurves(c *claim.Check, name string, exact *queue.Distribution, last int64, printed func(n int64) precise.Real) []tables.Curve {
	const floor = -14
	return []tables.Curve{
		claim.Decay(c, name, "", 1, last, 1, floor, func(n int64) precise.Real { return model.PMF(exact, n) }),
		claim.Decay(c, name, "formula", 1, last, 1, floor, printed),
	}
}

// rowCurves is massCurves for class 2 at λ₁ = 0.4, with one row of the formula.
func (v lowVariable) rowCurves(c *claim.Check, low *big.Rat, row regime, last int64) []tables.Curve {
	m := rates(claim.Rat("0.4"), low)
	name := fmt.Sprintf("class 2 at rate %.3g (%s)", claim.Float(low), row)
	return massCurves(c, name, v.Exact(m), last, func(n int64) precise.Real { return v.mass.at(m, row, n) })
}

// edge gives the λ₂ of the transition for λ₁ = 0.4, to six digits.
func (v lowVariable) edge(c *claim.Check) *big.Rat {
	return claim.Rat(c.Show(v.transitionRate(claim.Rat("0.4")), 6))
}

func (v lowVariable) massPlot() tables.Plot {
	return tables.Plot{XLabel: "n", YLabel: fmt.Sprintf("P[%s = n]", map[queue.Variable]string{queue.System: "contents", queue.Delay: "delay"}[v.name]), LogY: true}
}

func regimePlot(v lowVariable, high variable, highMass func(calc, int64) precise.Ball, last int64) func(*claim.Check) tables.Plot {
	return func(c *claim.Check) tables.Plot {
		plot, m := v.massPlot(), rates(claim.Rat("0.4"), claim.Rat("0.1"))
		plot.Curves = massCurves(c, "class 1", high.Exact(m), last, func(n int64) precise.Real {
			return m.formula(func(k calc) precise.Ball { return highMass(k, n) })
		})
		for i, low := range []*big.Rat{claim.Rat("0.1"), v.edge(c), claim.Rat("0.4")} {
			plot.Curves = append(plot.Curves, v.rowCurves(c, low, nonGeometric+regime(i), last)...)
		}
		return plot
	}
}

func edgePlot(v lowVariable, last int64) func(*claim.Check) tables.Plot {
	return func(c *claim.Check) tables.Plot {
		plot := v.massPlot()
		for row := nonGeometric; row <= geometric; row++ {
			plot.Curves = append(plot.Curves, v.rowCurves(c, new(big.Rat).Add(v.edge(c), big.NewRat(5*int64(row), 1000)), row, last)...)
		}
		return plot
	}
}

// allShares are the α of Figs. 13 to 15. At 0 and 1 one class has no cells.
func allShares() []*big.Rat { return append(claim.Range("0.02", "0.98", "0.02"), claim.Rat("0.999")) }

// loadPlot draws the greatest load that meets both classes' bounds, for each
// value of a parameter. Values whose curves coincide get one curve.
func loadPlot(c *claim.Check, mixes []*big.Rat, parameter string, values []int64, bounds func(value int64) (high, low bound)) tables.Plot {
	plot := tables.Plot{XLabel: "share α of class 1", YLabel: "greatest load"}
	lows := map[bound][][2]float64{} // by α: exact, printed
	for _, value := range values {
		high, low := bounds(value)
		if lows[low] == nil {
			for _, share := range mixes {
				exact, printed, _ := low.lowLoads(c, share)
				lows[low] = append(lows[low], [2]float64{c.Float(exact), c.Float(printed)})
			}
		}
		name := fmt.Sprintf("%s = %d", parameter, value)
		pair := []tables.Curve{{Name: name}, {Name: name, Method: "formula"}}
		// Class 1 does not see class 2, so its bound is one on λ₁ = α·λ_T.
		all := big.NewRat(1, 1)
		for k, rate := range []precise.Real{high.exactLoad(c, d1, all), high.highLoad(c, all)} {
			for i, share := range mixes {
				x := claim.Float(share)
				pair[k].Points = append(pair[k].Points, tables.Point{X: x, Y: min(c.Float(rate)/x, lows[low][i][k])})
			}
		}
		last := plot.Curves[max(len(plot.Curves)-len(pair), 0):]
		if !slices.EqualFunc(last, pair, func(a, b tables.Curve) bool { return slices.Equal(a.Points, b.Points) }) {
			plot.Curves = append(plot.Curves, pair...)
			continue
		}
		for k := range last {
			last[k].Name += fmt.Sprint(", ", value)
		}
	}
	return plot
}
