// Package walraevens checks Walraevens, Steyaert and Bruneel on a single server
// with two priority classes. Package queue starts from the same generating
// functions as the paper, so a two-dimensional chain confirms its values.
package walraevens

import (
	"slices"

	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// Paper returns the claims and figures.
func Paper() claim.Paper {
	return claim.Paper{
		ID:      "walraevens",
		Authors: "Walraevens, Steyaert and Bruneel",
		Title:   "Performance analysis of a single-server ATM queue with a priority scheduling",
		Source:  "Computers & Operations Research 30 (2003) 1807–1829",
		Claims:  slices.Concat(transformClaims, meanClaims, tailClaims),
		Figures: figures,
	}
}

// The flags for the last of the samples.
const (
	pooledFlags = " --arrivals binomial:16 --load 0.5"
	highFlags   = pooledFlags + " --high-share 0.8 --class high"
	lowFlags    = pooledFlags + " --high-share 0.8 --class low"
)

var transformClaims = []claim.Claim{{
	ID:        "2",
	Statement: "The joint generating function of the contents is fixed by its values at z₁ = 0.",
	Formula:   `U(z_1, z_2) = A(z_1, z_2) \\ \cdot \frac{(z_1 - z_2) U(0, z_2) + z_1 (z_2 - 1) U(0, 0)}{z_2 (z_1 - A(z_1, z_2))}`,
	Check:     againstChain(kernelPoints),
}, {
	ID:        "3",
	Statement: "The joint generating function of the contents follows from the root Y of its kernel.",
	Formula: `U(z_1, z_2) = (1 - \lambda_T) \frac{A(z_1, z_2) (z_2 - 1)}{z_2 - Y(z_2)} \frac{z_1 - Y(z_2)}{z_1 - A(z_1, z_2)} \\ ` +
		`Y(z) = A(Y(z), z)`,
	Check: againstChain(jointPoints),
}, {
	ID:        "4",
	Statement: "Priority does not change the total contents.",
	Formula:   `U_T(z) = (1 - \lambda_T) \frac{A_T(z) (z - 1)}{z - A_T(z)}`,
	Command:   "pmf" + pooledFlags + " --of system --at 0:10",
	Check:     checkTransform(calc.totalContents, uT),
}, {
	ID:        "5",
	Statement: "The contents of class 1 are those of a queue with no other class.",
	Formula:   `U_1(z) = (1 - \lambda_1) \frac{A_1(z) (z - 1)}{z - A_1(z)}`,
	Command:   "pmf" + highFlags + " --of system --at 0:10",
	Check:     checkTransform(calc.highContents, u1),
}, {
	ID:        "6",
	Statement: "The generating function of the contents of class 2 follows from Y.",
	Formula:   `U_2(z) = (1 - \lambda_T) \frac{A_2(z) (z - 1)}{z - Y(z)} \frac{1 - Y(z)}{1 - A_2(z)}`,
	Command:   "pmf" + lowFlags + " --of system --at 0:10",
	Check:     checkTransform(calc.lowContents, u2),
}, {
	ID:        "7",
	Statement: "The delay of class 1 is that of a queue with no other class.",
	Formula:   `D_1(z) = \frac{1 - \lambda_1}{\lambda_1} \frac{z (A_1(z) - 1)}{z - A_1(z)}`,
	Command:   "pmf" + highFlags + " --of delay --at 1:10",
	Check:     checkTransform(calc.highDelay, d1),
}, {
	ID:        "10",
	Statement: "The time in which a cell of class 2 moves up one place solves a fixed-point equation.",
	Formula:   `V(z) = z A_1(V(z))`,
	Check:     againstChain(advancePoints),
}, {
	ID:        "11",
	Statement: "The cells ahead of a cell of class 2 in its own slot follow from the law of the arrivals.",
	Formula:   `F_2(z) = \frac{A_T(z) - A_1(z)}{\lambda_2 (z - 1)}`,
	Check:     againstChain(aheadPoints),
}, {
	ID:        "12",
	Statement: "The generating function of the delay of class 2 follows from V.",
	Formula:   `D_2(z) = \frac{1 - \lambda_T}{\lambda_2} \frac{z (A_T(V(z)) - A_1(V(z)))}{V(z) - A_T(V(z))}`,
	Command:   "pmf" + lowFlags + " --of delay --at 1:10",
	Check:     checkTransform(calc.lowDelay, d2),
}, {
	ID:        "13",
	Statement: "The idle periods of class 1 have geometric lengths.",
	Formula:   `I(z) = \frac{(1 - A_1(0)) z}{1 - A_1(0) z}`,
	Check:     checkIdlePeriod,
}, {
	ID:        "14",
	Statement: "The busy periods of class 1 solve a fixed-point equation.",
	Formula:   `B(z) = \frac{A_1(z ((1 - A_1(0)) B(z) + A_1(0))) - A_1(0)}{1 - A_1(0)}`,
	Check:     againstChain(busyPoints),
}, {
	ID:        "15",
	Statement: "If the classes arrive independently, class 2 sees a server with interruptions.",
	Formula:   `U_2(z) = (1 - \lambda_T) \frac{A_2(z) (z - 1)}{z - X(z)} \frac{1 - X(z)}{1 - A_2(z)} \\ X(z) = A_1(X(z)) A_2(z)`,
	Command:   "pmf --load 0.5 --high-share 0.8 --class low --of system --at 0:10",
	Check:     checkInterrupted,
}}

var meanClaims = []claim.Claim{{
	ID:        "16",
	Statement: "The mean total contents have a closed form.",
	Formula:   `E[u_T] = \lambda_T + \frac{A_T''(1)}{2 (1 - \lambda_T)}`,
	Command:   "mean" + pooledFlags + " --of system",
	Check:     checkMean(calc.meanTotal, uT),
}, {
	ID:        "17",
	Statement: "The mean contents of class 1 have a closed form.",
	Formula:   `E[u_1] = \lambda_1 + \frac{\lambda_{11}}{2 (1 - \lambda_1)}`,
	Command:   "mean" + highFlags + " --of system",
	Check:     checkMean(calc.meanHigh, u1),
}, {
	ID:        "18",
	Statement: "The mean contents of class 2 have a closed form.",
	Formula:   `E[u_2] = \lambda_2 + \frac{2 \lambda_{12} + \lambda_{22}}{2 (1 - \lambda_T)} + \frac{\lambda_2 \lambda_{11}}{2 (1 - \lambda_T) (1 - \lambda_1)}`,
	Command:   "mean" + lowFlags + " --of system",
	Check:     checkMean(calc.meanLow, u2),
}, {
	ID:        "19",
	Statement: "The mean delay of class 1 has a closed form.",
	Formula:   `E[d_1] = 1 + \frac{\lambda_{11}}{2 \lambda_1 (1 - \lambda_1)}`,
	Command:   "mean" + highFlags + " --of delay",
	Check:     checkMean(calc.meanHighDelay, d1),
}, {
	ID:        "20",
	Statement: "The mean delay of class 2 has a closed form.",
	Formula:   `E[d_2] = 1 + \frac{2 \lambda_{12} + \lambda_{22}}{2 \lambda_2 (1 - \lambda_T)} + \frac{\lambda_{11}}{2 (1 - \lambda_T) (1 - \lambda_1)}`,
	Command:   "mean" + lowFlags + " --of delay",
	Check:     checkMean(calc.meanLowDelay, d2),
}, {
	ID:        "correlation",
	Statement: "The contents of the two classes are negatively correlated at low load, and positively at high load.",
	Formula:   `\rho_{u_1 u_2} < 0 \quad \text{at low load}, \quad \rho_{u_1 u_2} > 0 \quad \text{at high load}`,
	Command:   "correlation --arrivals binomial:16 --load 0.05,0.8 --high-share 0.5",
	Check:     checkCorrelation,
}}

// The rows of (30).
const (
	delayPoleRow = `\text{pole:} \quad \frac{1 - \lambda_T}{\lambda_2} \frac{(z_T - A_1(z_T)) (A_1(z_T) - z_T A_1'(z_T))}{A_1(z_T)^2 (A_T'(z_T) - 1)} ` +
		`\left(\frac{z_T}{A_1(z_T)}\right)^{-n}`
	delayBothRow   = ` \frac{z_B A_T(V) - V}{A_T'(V) - 1} n^{-1/2} z_B^{-n}`
	delayBranchRow = `\text{branch point:} \quad \frac{(1 - \lambda_T) K_V}{2 \lambda_2 \sqrt{\pi / z_B}} ` +
		`\frac{(z_B - 1) (V A_T'(V) - A_T(V))}{(V - A_T(V))^2} n^{-3/2} z_B^{-n}`
)

var tailClaims = []claim.Claim{{
	ID:        "22",
	Statement: "The dominant pole gives the masses of large total contents.",
	Formula:   `P[u_T = n] \approx (1 - \lambda_T) \frac{z_T - 1}{A_T'(z_T) - 1} z_T^{-n}`,
	Command:   "pmf" + pooledFlags + " --of system --at 2,5,15 --compare",
	Check:     checkDecay(calc.totalMass, uT, model.Masses),
}, {
	ID:        "23",
	Statement: "The dominant pole gives the masses of large contents of class 1.",
	Formula:   `P[u_1 = n] \approx (1 - \lambda_1) \frac{z_H - 1}{A_1'(z_H) - 1} z_H^{-n}`,
	Command:   "pmf" + highFlags + " --of system --at 2,5,15 --compare",
	Check:     checkDecay(calc.highMass, u1, model.Masses),
}, {
	ID:        "24",
	Statement: "The derivative of Y follows from its equation.",
	Formula:   `Y'(z) = \frac{A^{(2)}(Y(z), z)}{1 - A^{(1)}(Y(z), z)}`,
	Check:     checkSlope(calc.y, calc.slopeY),
}, {
	ID:        "25",
	Statement: "Y has a square-root branch point.",
	Formula:   `Y(z) \approx Y(z_B) - K_Y \sqrt{z_B - z}, \quad K_Y = \sqrt{\frac{2 A^{(2)}(Y(z_B), z_B)}{A^{(11)}(Y(z_B), z_B)}}`,
	Command:   "pole" + lowFlags + " --of system",
	Check:     checkBranch(lowContents, calc.y, calc.kY),
}, {
	ID:        "26",
	Statement: "The masses of large contents of class 2 take one of three forms.",
	Formula: `P[u_2 = n] \approx \\ ` +
		`\text{pole:} \quad (1 - \lambda_T) \frac{A_2(z_T) (z_T - 1)^2}{z_T (A_2(z_T) - 1) (Y'(z_T) - 1)} z_T^{-n} \\ ` +
		`\text{transition:} \quad \frac{1 - \lambda_T}{K_Y} \sqrt{\frac{1}{z_B \pi}} \frac{A_2(z_B) (z_B - 1)^2}{A_2(z_B) - 1} n^{-1/2} z_B^{-n} \\ ` +
		`\text{branch point:} \quad \frac{(1 - \lambda_T) K_Y}{2} \sqrt{\frac{z_B}{\pi}} \frac{A_2(z_B) (z_B - 1)^2}{(A_2(z_B) - 1) (z_B - Y(z_B))^2} n^{-3/2} z_B^{-n}`,
	Command: "pmf" + lowFlags + " --of system --at 20,60,180 --compare",
	Check:   checkRegimes(lowContents, model.Masses, calc.lowMass, nil),
}, {
	ID:        "27",
	Statement: "The dominant pole gives the masses of a long delay of class 1.",
	Formula:   `P[d_1 = n] \approx \frac{1 - \lambda_1}{\lambda_1} \frac{z_H - 1}{A_1'(z_H) - 1} z_H^{-n}`,
	Command:   "pmf" + highFlags + " --of delay --at 2,5,15 --compare",
	Check:     checkDecay(calc.highDelayMass, d1, model.Masses),
}, {
	ID:        "28",
	Statement: "The derivative of V follows from its equation.",
	Formula:   `V'(z) = \frac{A_1(V(z))}{1 - z A_1'(V(z))}`,
	Check:     checkSlope(calc.v, calc.slopeV),
}, {
	ID:        "29",
	Statement: "V has a square-root branch point. Here z_B stands for ẑ_B.",
	Formula:   `V(z) \approx V(z_B) - K_V \sqrt{z_B - z}, \quad K_V = \sqrt{\frac{2 A_1(V(z_B))}{z_B A_1''(V(z_B))}}`,
	Command:   "pole" + lowFlags + " --of delay",
	Check:     checkBranch(lowDelay, calc.v, calc.kV),
}, {
	ID:        "30",
	Statement: "The masses of a long delay of class 2 take one of three forms. Here z_B and V stand for ẑ_B and V(ẑ_B).",
	Formula: `P[d_2 = n] \approx \\ ` + delayPoleRow + ` \\ \text{transition:} \quad \frac{1 - \lambda_T}{\lambda_2 K_V \sqrt{z_B} \, \pi}` + delayBothRow +
		` \\ ` + delayBranchRow,
	Correction: "In the second row, π belongs under the square root, as in (26).",
	Corrected:  `\text{transition:} \quad \frac{1 - \lambda_T}{\lambda_2 K_V \sqrt{z_B \pi}}` + delayBothRow,
	Command:    "pmf" + lowFlags + " --of delay --at 20,60,180 --compare",
	Check:      checkRegimes(lowDelay, model.Masses, calc.printedLowDelayMass, calc.lowDelayMass),
}, {
	ID:        "31",
	Statement: "The dominant pole gives the tail of the delay of class 1.",
	Formula:   `P[d_1 > D] \approx \frac{P[d_1 = D + 1] \, z_H}{z_H - 1}`,
	Command:   "tail" + highFlags + " --of delay --at 2,5,15 --compare",
	Check:     checkDecay(calc.highDelayTail, d1, model.Tails),
}, {
	ID:        "low-tail",
	Statement: "Summing the corrected (30) as a geometric series in the dominant singularity z gives the tail of the delay of class 2.",
	Formula:   `P[d_2 > D] \approx \frac{P[d_2 = D + 1] \, z}{z - 1}`,
	Command:   "tail" + lowFlags + " --of delay --at 20,60,180 --compare",
	Check:     checkRegimes(lowDelay, model.Tails, calc.lowDelayTail, nil),
}, {
	ID:        "transition",
	Statement: "For N = 16 and λ₁ = 0.4, the tails of class 2 turn geometric at about λ₂ = 0.21.",
	Formula:   `z_T = z_B \quad \text{at} \quad \lambda_1 = 0.4, \, \lambda_2 \approx 0.21`,
	Command:   "pole --arrivals binomial:16 --load 0.61 --high-share 40/61 --class low --of delay",
	Check:     checkTransition,
}, {
	ID:        "maxload",
	Statement: "The sudden drop of the greatest load near α = 0.7 in Fig. 13 probably comes from the approximation.",
	Formula:   `\rho_{T,\mathrm{max}} = \text{the greatest } \lambda_T \text{ with } P[d_2 > 100] < 10^{-9}`,
	Featured:  true,
	Command:   "maxload --arrivals binomial:16 --high-share 0.68:0.78:0.02 --class low --of delay --at 100 --prob 1e-9 --digits 4",
	Check:     checkDip,
}, {
	ID:        "decisive",
	Statement: "In Figs. 13 to 15 the bound on class 1 decides at high α only for X ≥ 6, for T₁ ≤ 7 and for T₂ > 150.",
	Formula:   `P[d_1 > T_1] < 10^{-X}, \quad P[d_2 > T_2] < 10^{-9}`,
	Command:   "maxload --arrivals binomial:16 --high-share 0.99 --high-delay 10,1e-6 --low-delay 100,1e-9 --digits 4",
	Check:     checkDecisive,
}}
