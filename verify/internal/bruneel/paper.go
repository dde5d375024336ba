// Package bruneel checks Bruneel, Steyaert, Desmet and Petit on the tails of
// multiserver queues. Parts of the copy checked are missing or garbled. Where a
// formula is hard to read, the reading is the one that agrees with Gao et al.
// for services of one slot.
package bruneel

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// Paper returns the claims and figures.
func Paper() claim.Paper {
	return claim.Paper{
		ID:      "bruneel",
		Authors: "Bruneel, Steyaert, Desmet and Petit",
		Title:   "Analytic derivation of tail probabilities for queue lengths and waiting times in ATM multiserver queues",
		Source:  "European Journal of Operational Research 76 (1994) 563–572",
		Remark:  "The copy checked has no title and no figures. By its abstract it is most likely this paper, as Walraevens et al. cite it.",
		Claims:  claims,
		Figures: figures(),
	}
}

const (
	poleProduct = `\prod_{j=1}^{c-1} \frac{z_0 - z_j}{1 - z_j}`
	eightTenths = "--arrivals binomial:16 --load 0.8 --servers 4"
)

var claims = []claim.Claim{{
	ID:        "3",
	Statement: "The masses of a rational generating function are a sum over its poles.",
	Formula:   `P[g = n] = a_n - \sum_{j=1}^{N} \frac{b_j}{z_j} z_j^{-n}, \quad b_j = \frac{T(z_j)}{N'(z_j)}`,
	Command:   "pmf --arrivals binomial:3 --load 0.8 --of queue --at 20",
	Check:     checkPartialFractions,
}, {
	ID:        "5",
	Statement: "The generating function of the queue follows from the zeros inside the unit circle.",
	Formula:   `Q(z) = (c - E'(1)) \frac{z - 1}{z^c - E(z)} \prod_{j=1}^{c-1} \frac{z - z_j}{1 - z_j}`,
	Command:   "pmf " + eightTenths + " --of queue --at 0:20",
	Check:     model.Queue.CheckPGF(samples, model.AtZ, queuePGF),
}, {
	ID:        "6",
	Statement: "The dominant pole gives the masses of a long queue.",
	Formula:   `P[q = n] \approx -\frac{b_q}{z_0} z_0^{-n} \\ b_q = (c - E'(1)) \frac{z_0 - 1}{c z_0^{c-1} - E'(z_0)} ` + poleProduct,
	Command:   "pmf " + eightTenths + " --of queue --at 1,4,12 --compare",
	Check:     model.Queue.CheckDecay(samples, model.Masses, queueMass, 1, 4, 12),
}, {
	ID:        "7",
	Statement: "The dominant pole gives the tail of the queue.",
	Formula:   `P[q > Q] \approx -b_q \frac{z_0^{-Q-1}}{z_0 - 1}`,
	Command:   "tail " + eightTenths + " --of queue --at 1,4,12 --compare",
	Check:     model.Queue.CheckDecay(samples, model.Tails, queueTail, 1, 4, 12),
}, {
	ID:        "8",
	Statement: "The generating function of the delay is a sum over the c-th roots of unity.",
	Formula: `D(z^c) = \frac{c - E'(1)}{c E'(1)} \sum_{s=0}^{c-1} \frac{z^c - 1}{1 - (a^s z)^{-1}} \\ ` +
		`\cdot \frac{E(a^s z) - 1}{z^c - E(a^s z)} \prod_{j=1}^{c-1} \frac{a^s z - z_j}{1 - z_j}`,
	Command: "pmf " + eightTenths + " --of delay --at 1:10",
	Check:   model.Delay.CheckPGF(samples, model.AtPowerC, delayPGF),
}, {
	ID:        "11",
	Statement: "The masses of a long delay fall by the c-th power of the pole in each slot.",
	Formula:   `P[d = n] \approx -c \, b_d \, z_0^{-nc}`,
	Command:   "pmf " + eightTenths + " --of delay --at 2,3,6 --compare",
	Check: func(c *claim.Check) claim.Verdict {
		verdict := model.Delay.CheckDecay(samples, model.Masses, delayMass, 2, 3, 6)(c)
		c.Notef("The copy checked lacks (10.b), so b_d is taken from (12).")
		return verdict
	},
}, {
	ID:        "12",
	Statement: "The dominant pole gives the tail of the delay.",
	Formula: `P[d > D] \approx -\frac{c - E'(1)}{E'(1)} \frac{E(z_0) - 1}{c z_0^{c-1} - E'(z_0)} \\ ` +
		`\cdot \frac{z_0^{-Dc}}{z_0 - 1} ` + poleProduct,
	Command: "tail " + eightTenths + " --of delay --at 1,3,6 --compare",
	Check:   model.Delay.CheckDecay(samples, model.Tails, delayTail, 1, 3, 6),
}, {
	ID:        "13",
	Statement: "An output queue of a large switch behaves as if its arrivals were Poisson.",
	Formula:   `E(z) = \left(1 + \frac{pc}{N} (z - 1)\right)^N \to e^{pc(z-1)}`,
	Command:   "tail --arrivals binomial:1024 --load 0.8 --servers 4 --of queue --at 10",
	Check:     checkPoissonLimit,
}, {
	ID:        "sixth-decimal",
	Statement: "At X = 4, (7) is off only from the sixth decimal on.",
	Formula:   `\left| P[q > 4] + b_q \frac{z_0^{-5}}{z_0 - 1} \right| < 10^{-5}`,
	Command:   "tail " + eightTenths + " --of queue --at 4 --compare",
	Check:     checkSixthDecimal,
}, {
	ID:        "loss-versus-tail",
	Statement: "The infinite queue's tail lies above the finite queue's loss ratio at high load, and below it at low load.",
	Formula:   `P[q > X] > \mathrm{CLR}(X) \quad \text{at high load} \\ P[q > X] < \mathrm{CLR}(X) \quad \text{at low load}`,
	Featured:  true,
	Command:   "clr --arrivals binomial:16 --load 0.1:0.9:0.1 --servers 4 --buffer 24 --compare",
	Check:     checkLossVersusTail,
}}

// serverCounts are those of the paper's figures.
var serverCounts = []int{1, 2, 4}

// samples gives the paper's three output queues, and one with other arrivals.
func samples() []model.FIFO {
	return []model.FIFO{
		model.NewFIFO(model.Poisson, claim.Rat("0.6"), 3, 1),
		output(claim.Rat("0.5"), 1), output(claim.Rat("0.7"), 2), output(claim.Rat("0.8"), 4),
	}
}

func checkPartialFractions(c *claim.Check) claim.Verdict {
	m := model.NewFIFO(3, claim.Rat("0.8"), 1, 1)
	var points []claim.Point
	for _, n := range []int64{0, 1, 5, 20} {
		points = append(points, claim.Point{At: claim.At("%s, n = %d", m, n), Printed: partialFractions(m, n), Truth: model.PMF(m.Of(queue.Queue), n)})
	}
	return c.Identity(points)
}

func checkPoissonLimit(c *claim.Check) claim.Verdict {
	tail := func(law model.Law) precise.Real {
		return model.Tail(model.NewFIFO(law, big.NewRat(4, 5), 4, 1).Of(queue.Queue), 10)
	}
	limit := tail(model.Poisson)
	var run []claim.Point
	for _, n := range []model.Law{16, 1024, 65536} {
		run = append(run, claim.Point{At: claim.At("P[q > 10] at load 0.8, c = 4, N = %d", int(n)), Printed: tail(n), Truth: limit})
	}
	return c.Asymptotic(run)
}
