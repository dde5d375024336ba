// Package gao checks Gao, Wittevrongel, Walraevens, Moeneclaey and Bruneel on
// the delay in multiserver queues whose services take several slots.
package gao

import (
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// Paper returns the claims and figures.
func Paper() claim.Paper {
	return claim.Paper{
		ID:      "gao",
		Authors: "Gao, Wittevrongel, Walraevens, Moeneclaey and Bruneel",
		Title:   "Calculation of delay characteristics for multiserver queues with constant service times",
		Remark:  "The copy checked names no journal.",
		Claims:  claims,
		Figures: figures,
	}
}

// inlets is the N of the paper's switch.
const inlets = model.Law(8)

// example is the output buffer of the paper's Fig. 5, at load 0.7.
func example() model.FIFO { return model.NewFIFO(inlets, claim.Rat("0.7"), 2, 5) }

const exampleFlags = "--arrivals binomial:8 --load 0.7 --servers 2 --service 5"

// samples has queues in which c and s share a factor, and queues in which they do not.
func samples() []model.FIFO {
	return []model.FIFO{
		model.NewFIFO(model.Geometric, claim.Rat("0.5"), 1, 3),
		model.NewFIFO(model.Geometric, claim.Rat("0.5"), 4, 2),
		model.NewFIFO(inlets, claim.Rat("0.6"), 3, 2),
		example(),
	}
}

var claims = []claim.Claim{{
	ID:        "3",
	Statement: "In one slot each service advances by a slot, and the arrivals join with none done.",
	Formula:   `u_{j,k+1} = u_{j-1,k} + a_k, \quad 1 \le j \le s - 1`,
	Check:     func(c *claim.Check) claim.Verdict { return checkOnPaths(c, "pairs of a slot and a j", advance) },
}, {
	ID:        "4",
	Statement: "The cells with no service done are those that waited, and the new ones.",
	Formula:   `u_{0,k+1} = (u_{s-1,k} - c)^+ + a_k`,
	Check:     func(c *claim.Check) claim.Verdict { return checkOnPaths(c, "slots", renewal) },
}, {
	ID:        "5",
	Statement: "The generating function of the contents follows from the zeros inside the unit circle.",
	Formula:   `V(z) = c (1 - \rho) \frac{(z - 1) A(z)^s}{z^c - A(z)^s} \prod_{i=1}^{c-1} \frac{z - z_i}{1 - z_i}`,
	Command:   "pmf " + exampleFlags + " --of system --at 0:20",
	Check:     model.System.CheckPGF(samples, model.AtZ, contentsPGF),
}, {
	ID:        "6",
	Statement: "The cells with at most j slots of service done lack s − j − 1 slots of arrivals.",
	Formula:   `U_j(z) = \frac{V(z)}{A(z)^{s-j-1}}, \quad -1 \le j \le s - 1`,
	Command:   "pmf " + exampleFlags + " --of queue --at 0:20",
	Check:     checkServed,
}, {
	ID:        "7",
	Statement: "The generating function of the delay follows from that of the contents.",
	Formula: `D(z^c) = \frac{z^{cs} (1 - z^c)}{c z^{cs} A'(1)} \sum_{j=0}^{c-1} \frac{w_j}{(1 - w_j)^2} \\ ` +
		`\cdot \frac{[z^{cs} - A(w_j)^s] [A(w_j) - 1]}{A(w_j)^s [A(w_j) - z^c]} V(w_j), \quad w_j = \beta^j z^s`,
	Command: "pmf " + exampleFlags + " --of delay --at 5:20",
	Check:   model.Delay.CheckPGF(samples, model.AtPowerC, delayFromContents),
}, {
	ID:        "9",
	Statement: "A cell waits s slots more for every c cells ahead of it.",
	Formula:   `w \ge l s + i \quad \text{exactly when} \quad f + u_{s-i-1,J} - c \ge l c`,
	Check:     func(c *claim.Check) claim.Verdict { return checkOnPaths(c, "pairs of a cell and an i", waiting) },
}, {
	ID:        "15",
	Statement: "The tail probabilities of q_i sum as for a variable that is never below −1.",
	Formula:   `\sum_{m=0}^{\infty} P[q_i \ge m] z^m = \frac{1 - z Q_i(z)}{1 - z}`,
	Check:     checkTailTransform,
}, {
	ID:        "17",
	Statement: "The cells ahead of a cell in its own slot follow from the law of the arrivals.",
	Formula:   `F(z) = \frac{A(z) - 1}{A'(1) (z - 1)}`,
	Check:     checkAhead,
}, {
	ID:        "19",
	Statement: "An average over the c-th roots of unity keeps every c-th term of a geometric series.",
	Formula:   `\frac{1}{c} \sum_{j=0}^{c-1} \frac{1}{1 - \beta^j z^s} = \frac{1}{1 - z^{cs}}`,
	Check:     checkRootAverage,
}, {
	ID:        "20",
	Statement: "The generating function of the wait follows from that of the contents.",
	Formula: `W(z^c) = \frac{1 - z^c}{c z^{cs}} \sum_{j=0}^{c-1} \frac{w_j}{1 - w_j} \\ ` +
		`\cdot \frac{[A(w_j)^s - z^{cs}] F(w_j) V(w_j)}{A(w_j)^s [A(w_j) - z^c]}, \quad w_j = \beta^j z^s`,
	Command: "pmf " + exampleFlags + " --of wait --at 0:15",
	Check:   model.Wait.CheckPGF(samples, model.AtPowerC, waitPGF),
}, {
	ID:        "21",
	Statement: "The generating function of the delay has a closed form.",
	Formula: `D(z^c) = \frac{1 - \rho}{A'(1)} \sum_{j=0}^{c-1} \frac{1 - z^c}{1 - w_j^{-1}} \frac{A(w_j) - 1}{A(w_j) - z^c} \\ ` +
		`\cdot \prod_{i=1}^{c-1} \frac{w_j - z_i}{1 - z_i}, \quad w_j = \beta^j z^s`,
	Command: "pmf " + exampleFlags + " --of delay --at 5:20",
	Check:   model.Delay.CheckPGF(samples, model.AtPowerC, delayPGF),
}, {
	ID:        "22",
	Statement: "The first derivative of (21) gives the mean delay.",
	Formula:   `E[d] = \frac{1}{c} \frac{\mathrm{d}}{\mathrm{d}z} D(z^c) \quad \text{at} \quad z = 1`,
	Command:   "mean " + exampleFlags + " --of delay",
	Check:     model.Delay.CheckMoment(samples, model.Mean, meanDelay),
}, {
	ID:        "23",
	Statement: "The mean delay obeys Little's law.",
	Formula:   `E[d] = \frac{E[v]}{A'(1)}`,
	Command:   "mean " + exampleFlags + " --of delay",
	Check:     model.Delay.CheckMoment(samples, model.Mean, littleDelay),
}, {
	ID:        "24",
	Statement: "Two derivatives of (21), combined by (25), give the variance of the delay.",
	Formula: `\mathrm{var}[d] = D''(1) + D'(1) - D'(1)^2 \\ ` +
		`D''(1) = \frac{1}{c^2} \frac{\mathrm{d}^2}{\mathrm{d}z^2} D(z^c) - \frac{c - 1}{c} D'(1) \quad \text{at} \quad z = 1`,
	Command: "variance " + exampleFlags + " --of delay",
	Check:   model.Delay.CheckMoment(samples, model.Variance, delayVariance),
}, {
	ID:        "26",
	Statement: "A denominator of (21) vanishes at each of c points with the same modulus.",
	Formula:   `z_d(m) = \beta^{-m} z_v^{1/s}, \quad A(\beta^{ms} z_d(m)^s) = z_d(m)^c`,
	Command:   "pole " + exampleFlags,
	Check:     checkPoles,
}, {
	ID:        "27",
	Statement: "The dominant poles, with the constant (28), give the masses of a long delay.",
	Formula: `P[d = n] \approx -C_d z_v^{-cn/s} \\ C_d = \frac{c (1 - \rho)}{A'(1)} \frac{1 - z_v^{c/s}}{1 - z_v^{-1}} \\ ` +
		`\cdot \frac{A(z_v) - 1}{s z_v A'(z_v) - c z_v^{c/s}} \prod_{i=1}^{c-1} \frac{z_v - z_i}{1 - z_i}`,
	Command: "pmf " + exampleFlags + " --of delay --at 6,15,52 --compare",
	Check:   model.Delay.CheckDecay(samples, model.Masses, delayMass, 6, 15, 52),
}, {
	ID:        "29",
	Statement: "The dominant poles give the tail of the delay.",
	Formula:   `P[d > T] \approx -C_d \frac{z_v^{-cT/s}}{z_v^{c/s} - 1}`,
	Command:   "tail " + exampleFlags + " --of delay --at 6,15,52 --compare",
	Check:     model.Delay.CheckDecay(samples, model.Tails, delayTail, 6, 15, 52),
}, {
	ID:        "jitter",
	Statement: "At equal load the delay varies less for c = s = 8 than for c = s = 4.",
	Formula:   `\mathrm{var}[d]_{c = s = 8} < \mathrm{var}[d]_{c = s = 4}`,
	Command:   "variance --arrivals geometric --load 0.9 --servers 4,8 --service 4,8 --of delay",
	Check:     checkJitter,
}, {
	ID:        "quantile",
	Statement: "For N = 8, c = 2, s = 5 and load 0.7, one delay in a million exceeds about 52 slots.",
	Formula:   `P[d > 52] \approx 10^{-6}`,
	Command:   "quantile " + exampleFlags + " --of delay --prob 1e-6",
	Check:     checkQuantile,
}}
