// Package vinck checks Vinck and Bruneel on the relation between a queue's
// contents and its delay. The relation is one between counts, so it is checked
// exactly on simulated paths.
package vinck

import (
	"fmt"
	"slices"

	"github.com/deeptail/deeptail/internal/simulate"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/balance"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// Paper returns the claims. The paper has no figures of data.
func Paper() claim.Paper {
	return claim.Paper{
		ID:      "vinck",
		Authors: "Vinck and Bruneel",
		Title:   "A note on system contents and cell delay in FIFO ATM-buffers",
		Remark:  "The copy checked names no journal.",
		Claims:  claims,
	}
}

var (
	oneServer   = scenarios(0.8, 0, 1)
	someServers = scenarios(0.7, 0, 2, 3)
)

// delayFromContents is (17).
const delayFromContents = `P[D = n] = \frac{1}{\rho} \sum_{p=-c+1}^{c-1} (c - |p|) P[U = cn + p]`

var claims = []claim.Claim{{
	ID:        "5",
	Statement: "Whole busy periods have as many slots as cells, which gives (7).",
	Formula:   `\mathrm{count}(\text{slots with } U \ge 1) = N(m)`,
	Check:     onPaths(oneServer, busySlots),
}, {
	ID:        "6",
	Statement: "Whole busy periods have as many slots with n cells as cells with delay n, which gives (8).",
	Formula:   `\mathrm{count}(\text{slots with } U = n) = \mathrm{count}(\text{cells with } D = n)`,
	Check:     onPaths(oneServer, equalCounts),
}, {
	ID:        "9",
	Statement: "With one server and any arrivals, the contents and the delay have proportional masses.",
	Formula:   `P[U = 0] = 1 - \rho, \quad P[U = n] = \rho P[D = n]`,
	Command:   "pmf --load 0.8 --of delay --at 1:10",
	Check:     onPaths(oneServer, singleServer),
}, {
	ID:        "11",
	Statement: "One server that works c minislots to a slot obeys (9) at load ρ/c.",
	Formula:   `P[U_{\text{mini}} = 0] = 1 - \frac{\rho}{c}, \quad P[U_{\text{mini}} = n] = \frac{\rho}{c} P[D_{\text{mini}} = n]`,
	Check:     onPaths(someServers, equivalentServer),
}, {
	ID:        "12",
	Statement: "Each cell leaves the c servers in the slot in which it leaves that one server.",
	Formula:   `D = n \quad \text{exactly when} \quad cn - c < D_{\text{mini}} \le cn`,
	Check:     onPaths(someServers, sameSlot),
}, {
	ID:        "14",
	Statement: "A mass of the delay in slots is the sum of c masses of the delay in minislots.",
	Formula:   `P[D = n] = \sum_{p=0}^{c-1} P[D_{\text{mini}} = cn - p]`,
	Check:     onPaths(someServers, groupedDelays),
}, {
	ID:        "16",
	Statement: "A mass of the contents in a minislot is the average of c masses of the contents in a slot.",
	Formula:   `P[U_{\text{mini}} = n] = \frac{1}{c} \sum_{p=0}^{c-1} P[U = n + p]`,
	Check:     onPaths(someServers, spreadContents),
}, {
	ID:        "17",
	Statement: "With c servers and any arrivals, the delay follows from the contents.",
	Formula:   delayFromContents,
	Command:   "pmf --arrivals binomial:16 --load 0.8 --servers 4 --of delay --at 1:4",
	Check:     checkManyServers,
}, {
	ID:        "correlated",
	Statement: "Formula (17) holds for arrivals that come in bursts.",
	Formula:   delayFromContents,
	Command:   "pmf --arrivals onoff:4 --burst 5 --load 0.6 --servers 2 --of delay --at 1:4",
	Check:     func(c *claim.Check) claim.Verdict { return correlated().check(c) },
}, {
	ID:        "periodic",
	Statement: "Formula (17) holds for periodic arrivals, if the contents are averaged over the period.",
	Formula:   delayFromContents,
	Check:     func(c *claim.Check) claim.Verdict { return periodic().check(c) },
}, {
	ID:        "finite",
	Statement: "With a finite buffer, (9) and (17) hold at any offered load if ρ is the carried load.",
	Formula:   delayFromContents + ` \\ \rho = E[A] (1 - \mathrm{CLR})`,
	Command:   "pmf --load 1.2 --servers 2 --buffer 21 --of delay --at 1:4",
	Check:     checkFinite,
}, {
	ID:        "saturated",
	Statement: "If a finite buffer never empties, the counts of (6) differ by at most its size.",
	Formula:   `\sum_{n \ge 1} \left| \mathrm{count}(\text{cells with } D = n) - \mathrm{count}(\text{slots with } U = n) \right| \le K`,
	Check:     checkSaturated,
}}

func checkManyServers(c *claim.Check) claim.Verdict {
	verdict := onPaths(scenarios(0.8, 0, 2, 3, 8), manyServers)(c)
	m := model.NewFIFO(16, claim.Rat("0.8"), 4, 1)
	return claim.Both(verdict, inSteadyState(c, m.String(), m.Servers, m.Of(queue.System), precise.Exactly(m.Rate), m.Chain(c)))
}

func checkFinite(c *claim.Check) claim.Verdict {
	const buffer = 21
	verdict := onPaths(slices.Concat(scenarios(0.8, 10, 1, 3), scenarios(1.5, buffer, 1, 4)), manyServers)(c)
	m := model.NewFIFO(model.Poisson, claim.Rat("1.2"), 2, 1)
	contents := claim.Must(m.Finite(buffer).Distribution(queue.System))
	carried := claim.Formula(func(e claim.Env) precise.Ball { return e.Of(m.Loss(buffer)).Neg().AddInt(1).MulRat(m.Rate) })
	return claim.Both(verdict, inSteadyState(c, m.String(), m.Servers, contents, carried, m.FiniteChain(buffer)))
}

// inSteadyState applies (17) to exact contents, and compares the result with the
// chain, which follows each cell through the queue.
func inSteadyState(c *claim.Check, name string, servers int, contents *queue.Distribution, carried precise.Real, chain *balance.Steady) claim.Verdict {
	var points []claim.ChainPoint
	for n := 1; n <= 4; n++ {
		c.Witness(claim.At("%s, P[U = %d]", name, n), model.PMF(contents, n), chain.System.At(n))
		printed := claim.Formula(func(e claim.Env) precise.Ball {
			var sum precise.Ball
			window(servers, n, func(k int, weight int64) { sum = sum.Add(e.Of(model.PMF(contents, k)).MulInt(weight)) })
			return sum.Quo(e.Of(carried))
		})
		points = append(points, claim.ChainPoint{At: claim.At("n = %d", n), Printed: printed, Truth: chain.Delay.At(n)})
	}
	return c.ChainIdentity("P[D = n] in the steady state: "+name, points)
}

// checkSaturated cuts an overloaded path inside a busy period.
func checkSaturated(c *claim.Check) claim.Verdict {
	c.Sampled()
	grid := c.Grid("Simulated paths, cut before they drain", "arrivals", "cells", "empty slots", "sum of the differences")
	holds := true
	for _, s := range []scenario{
		{"2 cells in every slot", simulate.Constant(2), 1, 12},
		{"period 2 at load 1.5", simulate.Periodic(simulate.Constant(3), simulate.Constant(0)), 1, 12},
		{"poisson at load 2", simulate.Poisson(2), 1, 30},
	} {
		// The last arrivals are present from slot pathSlots on.
		t := s.run(c)
		contents := counts(t.System()[:pathSlots+1].Counts())
		var gap int64
		for n := 1; n < t.top(); n++ {
			difference := t.delays.at(n) - contents.at(n)
			gap += max(difference, -difference)
		}
		holds = holds && whole(gap).Cmp(c.PrintedRat(whole(int64(s.buffer)))) <= 0
		grid.Row(s.String(), fmt.Sprint(t.cells), fmt.Sprint(contents[0]), fmt.Sprint(gap))
	}
	last := grid.Rows[len(grid.Rows)-1]
	c.Notef("On a simulated path (%s) the counts differ by %s in all, among %s cells.", last[0], last[3], last[1])
	return claim.HoldsIf(holds)
}
