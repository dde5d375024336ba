// Package fifo computes the steady state of a slotted queue with an infinite
// buffer, c servers, services of s slots, and independent arrivals in each slot.
//
// Seen once every s slots, the cells not in service follow q′ = max(q + b − c, 0),
// where b is the arrivals in s slots. So q is the maximum of a random walk with
// steps b − c. Every other variable reduces to the tail of q + x, for a variable
// x that is independent of q (Gao, Wittevrongel, Walraevens, Moeneclaey and
// Bruneel, (6) and (9)).
//
// A [Queue] first takes out the cells that always arrive, and any factor that the
// steps share. That leaves a walk with no periodicity, whose tails come from the
// cheapest of six routes, each with its own proven error:
//
//   - renewal.go: recurrences over the ladder heights, near the origin;
//   - dominant.go: the residue at the pole and Cauchy's bound on the rest (ring.go), far out;
//   - fourier.go: a contour integral, in between and where other poles lie close;
//   - visits.go: a sum over the steps of the walk, at light loads;
//   - powers.go: the recurrence raised to a power, if it is short;
//   - phase.go: a matrix power, for negative binomial arrivals of low order.
//
// In comments, A and B generate the arrivals in 1 and in s slots, φ(z) = B(z)/z^c,
// ζ is the zero of 1 − φ above 1, and R(z) = Π (z − z_j)/(1 − z_j) over the zeros of
// z^c − B(z) inside the unit circle. Then q has the generating function
// Q(z) = (c − E[b])·(z − 1)·R(z)/(z^c − B(z)): Bruneel, Steyaert, Desmet and Petit (5).
package fifo
