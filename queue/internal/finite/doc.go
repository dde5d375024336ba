// Package finite solves the slotted queue with c servers and room for K cells, at any
// load, in a time that stops growing with K.
//
// The waiting cells q form a random walk with steps X = a − c, held between 0 and
// M = K − c. With A the generating function of the arrivals a, let ζ be the positive zero
// of z^c − A(z) other than 1. It lies above 1 below load 1, and below 1 in overload. At
// load 1 it is taken to be 1. Away from both ends of the buffer, the masses of q are
// nearly proportional to ζ^−x.
//
// A value comes from the first of these routes that gives its digits:
//
//   - State reduction (package barrier) solves a small buffer as it stands, in a time
//     proportional to K.
//   - Far from load 1, the walk hardly ever reaches one end of a large buffer, and a stand-in
//     takes its place (standin.go). Below load 1 that is the infinite buffer (package
//     fifo). In overload it is a small buffer, shifted to the top of the large one.
//   - Near load 1 both ends matter. A small buffer is then cut in the middle, and a geometric
//     stretch of masses is inserted (stretch.go). The residual of the balance equations
//     bounds the error afterwards (residual.go).
//   - In overload, a mass far below the top comes from a recurrence of order c, which is
//     raised to a power (descent.go).
//   - Some laws, such as nearly periodic ones, have masses that take very long to become
//     geometric. If their batches are short, the solver for chains with levels halves the
//     buffer again and again (levels.go).
//   - What is left goes to state reduction, at whatever that costs within the limit.
//
// The loss (loss.go) follows the same routes. For one server below load 1 the infinite buffer
// gives exact masses, tails and losses at every K.
package finite
