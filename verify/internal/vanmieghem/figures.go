package vanmieghem

import (
	"math"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

func figures() []claim.Figure {
	return []claim.Figure{{
		ID: "2",
		Caption: "Contents of a buffer shared by N links, each at load 0.8: exact, and by the pole approximation (49). " +
			"The marks are the absolute value of the alternating sum (45) in float64, until it passes 1. " +
			"The copy checked lacks the drawing; we chose m up to 40." + claim.Hidden,
		Plot: func(c *claim.Check) tables.Plot { return sharedPlot(c, []int{1, 2, 3, 4, 5}, 40, 1, true) },
	}, {
		ID:      "3",
		Caption: "Contents of a buffer shared by many links at load 0.8, exactly and by (49). The copy checked gives neither N nor the range of m; we chose both." + claim.Hidden,
		Plot:    func(c *claim.Check) tables.Plot { return sharedPlot(c, []int{8, 16, 32, 64}, 240, 2, false) },
	}, {
		ID: "error-of-72",
		Caption: "Not in the paper: the exact loss ratio of M/D/1/K divided by the estimate (72). " +
			"The paper offers (72) for loads above 0.8.",
		Map: heavyErrorMap,
	}}
}

// sharedPlot draws the masses of shared buffers from m = 0 to last.
func sharedPlot(c *claim.Check, linkCounts []int, last, step int, withFloat64 bool) tables.Plot {
	plot := tables.Plot{XLabel: "cells waiting, m", YLabel: "P[Q = m]", LogY: true}
	for _, n := range linkCounts {
		d := sharedWaiting(equalLoads(n, "0.8"))
		name := claim.At("N = %d", n)
		exact := tables.Curve{Name: name}
		pole := tables.Curve{Name: name, Method: "(49)"}
		sum := tables.Curve{Name: name, Method: "(45) in float64", Marks: true}
		for m := last; m >= 0; m -= step {
			x := float64(m)
			exact.Points = append(exact.Points, tables.Point{X: x, Y: logProbability(c, model.PMF(d, m))})
			pole.Points = append(pole.Points, tables.Point{X: x, Y: logProbability(c, massBy(d, m, queue.Pole))})
			if withFloat64 {
				sum.Points = append(sum.Points, tables.Point{X: x, Y: logProbability(c, claim.Abs(massBy(d, m, queue.Float64)))})
			}
		}
		plot.Curves = append(plot.Curves, exact, pole)
		if withFloat64 {
			plot.Curves = append(plot.Curves, sum)
		}
	}
	return plot
}

// logProbability returns log10 p, or a gap in the curve if p is not between 1e-12 and 1.
func logProbability(c *claim.Check, p precise.Real) float64 {
	if c.Less(p, claim.Num("1e-12")) || c.Less(claim.Num("1"), p) {
		return math.NaN()
	}
	return c.Log10(p)
}

func heavyErrorMap(c *claim.Check) tables.HeatMap {
	h := tables.HeatMap{XLabel: "buffer, K", YLabel: "load", ZLabel: "exact loss / (72)", LogZ: true}
	for k := 10; k <= 300; k += 10 {
		h.X = append(h.X, float64(k))
	}
	for percent := 75; percent <= 99; percent++ {
		m := md1(claim.At("0.%d", percent))
		h.Y = append(h.Y, float64(percent)/100)
		h.Z = append(h.Z, list(len(h.X), func(i int) float64 {
			k := int(h.X[i])
			return c.Log10(claim.Ratio(m.Loss(k), lossBy(m, k, queue.Heavy)))
		}))
	}
	return h
}
