package gao

import (
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

var figures = []claim.Figure{{
	ID:      "1",
	Caption: "Exact mean delay with geometric arrivals. The text does not give c and s; we chose those of Fig. 2.",
	Plot: func(c *claim.Check) tables.Plot {
		return momentPlot(c, "mean delay (slots)", false, (*queue.Distribution).Mean)
	},
}, {
	ID: "2",
	Caption: "Exact variance of the delay with geometric arrivals, for c = 4, 8 and s = 1, 4, 8. The logarithmic axis is our choice. " +
		"It shows that for c = 8 the curves cross at light loads, where the variance is too small to see on a linear one.",
	Plot: func(c *claim.Check) tables.Plot {
		return momentPlot(c, "variance of the delay", true, (*queue.Distribution).Variance)
	},
}, {
	ID:      "3",
	Caption: "P[d > T] with geometric arrivals, load 0.8 and s = 5, exactly and by (29). The range of T is our choice." + claim.Hidden,
	Plot: func(c *claim.Check) tables.Plot {
		plot := tailPlot()
		for _, servers := range []int{1, 4, 8} {
			plot.Curves = append(plot.Curves, tails(c, fmt.Sprintf("c = %d", servers), model.NewFIFO(model.Geometric, claim.Rat("0.8"), servers, 5))...)
		}
		return plot
	},
}, {
	ID:      "5",
	Caption: "P[d > T] for N = 8, c = 2, s = 5 and loads 0.1 to 0.9, exactly and by (29). The range of T is our choice." + claim.Hidden,
	Plot: func(c *claim.Check) tables.Plot {
		plot := tailPlot()
		for _, load := range claim.Range("0.1", "0.9", "0.1") {
			plot.Curves = append(plot.Curves, tails(c, "load "+claim.Label(load), model.NewFIFO(inlets, load, 2, 5))...)
		}
		return plot
	},
}, {
	ID: "6",
	Caption: "The greatest load, in steps of 0.001, with P[d > T] ≤ 1e-6 for N = 8 and s = 5, exactly and by (29). " +
		"The text does not give c; we chose the divisors of N." + claim.Hidden,
	Plot: maxLoadPlot,
}}

func momentPlot(c *claim.Check, label string, logarithmic bool, moment func(*queue.Distribution) queue.Quantity) tables.Plot {
	plot := tables.Plot{XLabel: "load", YLabel: label, LogY: logarithmic}
	loads, read := claim.Range("0.025", "0.95", "0.025"), c.Float
	if logarithmic {
		loads, read = claim.Range("0.2", "0.95", "0.025"), c.Log10
	}
	for _, service := range []int{1, 4, 8} {
		for _, servers := range []int{4, 8} {
			plot.Curves = append(plot.Curves, claim.Sweep(fmt.Sprintf("c = %d, s = %d", servers, service), "", loads, func(load *big.Rat) float64 {
				return read(moment(model.NewFIFO(model.Geometric, load, servers, service).Of(queue.Delay)).Real)
			}))
		}
	}
	return plot
}

func tailPlot() tables.Plot { return tables.Plot{XLabel: "T (slots)", YLabel: "P[d > T]", LogY: true} }

// tails gives the exact tail of the delay, and (29) from T = s on.
func tails(c *claim.Check, name string, m model.FIFO) []tables.Curve {
	const last, floor = 100, -10
	exact := m.Of(queue.Delay)
	return []tables.Curve{
		claim.Decay(c, name, "", 0, last, 1, floor, func(n int64) precise.Real { return model.Tail(exact, n) }),
		claim.Decay(c, name, "(29)", int64(m.Service), last, 1, floor, func(n int64) precise.Real { return delayTail(m, n) }),
	}
}

// A tailFormula gives P[d > t].
type tailFormula func(m model.FIFO, t int64) precise.Real

func exactTail(m model.FIFO, t int64) precise.Real { return model.Tail(m.Of(queue.Delay), t) }

// greatestLoad gives the last multiple of 0.001 at which the switch has P[d > t] ≤ 10⁻⁶.
func greatestLoad(c *claim.Check, tail tailFormula, servers int, t int64) float64 {
	greatest, _ := claim.Threshold(1000, func(load *big.Rat) bool {
		return c.Less(claim.Num("1e-6"), tail(model.NewFIFO(inlets, load, servers, 5), t))
	})
	return claim.Float(greatest)
}

func maxLoadPlot(c *claim.Check) tables.Plot {
	plot := tables.Plot{XLabel: "T (slots)", YLabel: "greatest load"}
	thresholds := append(claim.Range("6", "19", "1"), claim.Range("20", "100", "4")...)
	for _, servers := range []int{1, 2, 4, 8} {
		curve := func(method string, tail tailFormula) tables.Curve {
			return claim.Sweep(fmt.Sprintf("c = %d", servers), method, thresholds, func(t *big.Rat) float64 {
				return greatestLoad(c, tail, servers, t.Num().Int64())
			})
		}
		plot.Curves = append(plot.Curves, curve("", exactTail), curve("(29)", delayTail))
	}
	return plot
}
