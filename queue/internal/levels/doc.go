// Package levels finds the stationary law of a Markov chain whose state is a level and a
// phase, and whose moves are the same at every level but the first few. The level is held
// between 0 and a top, which may be infinite.
//
// # Crossings
//
// A move of several levels is taken one level at a time. What crosses the cut between two
// levels is then a new phase and a number of levels still to go. Such a pair is a port.
// A stretch of levels is described to its neighbours by the port through which the chain
// leaves it, for each port through which it may enter, and by the rewards that it collects
// meanwhile: time, and levels lost at the top. This is a [segment]. Two segments are
// joined by censoring the cut between them, with no subtraction.
//
// A segment that reaches up to the top is a cap. It is a matrix of first passages from the
// U upward ports to the d downward ones. That matrix is thin where few moves go down: N
// on-off sources on c servers have d = c(c+1)/2, whatever N is. The solver lowers a cap to
// level 1, solves the chain of the phases at level 0, and follows the flow from there upward.
//
// # Many levels
//
// There are three ways to pass n levels, which are chosen by their cost.
//
//   - One level at a time. The caps serve every top, and are kept in a [trail].
//   - Once a cap no longer changes, and the upward flow changes only by a factor from one
//     level to the next, the rest is a geometric series: see [orbit]. This is the quickest,
//     but it comes late or never if bursts are very long or the chain is periodic.
//   - A segment joined to itself is twice as long, so log n joins pass n levels in any
//     chain: see [block]. Each costs U³.
//
// With no top, the cap is the same at every level: see unbounded.go. If there is no boundary
// either, the ladder heights of the walk may give the law much sooner: see ladder.go.
//
// # Accuracy
//
// By the matrix-tree theorem, the ratio of two stationary masses is a ratio of polynomials
// in the transition probabilities, with non-negative coefficients and of degree at most 1
// in each row. So are a probability of absorption and a reward up to absorption. If r rows
// change by factors within e^±ε, such a quantity changes by a factor within e^±2rε, however
// slowly the chain mixes (O'Cinneide's argument for state reduction).
//
// A computed segment is the exact one but for such a change, which package wide bounds.
// The exponents 2rε of all joins add up to the slack of a segment. A cap that has nearly
// stopped changing is treated alike: to keep it is one more small change in each level, so
// no proof of convergence is needed. The slack grows in proportion to the number of
// levels, and 10⁹ of them cost 30 bits.
package levels
