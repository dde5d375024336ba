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
// steps share. That leaves a walk with no periodicity.
//
// # Routes to a tail
//
// There are seven, each with its own proven error, and route.go takes the one whose estimated
// time is least. Each is at least twice as fast as all others somewhere. BenchmarkRoutes
// measures the cases below, in milliseconds of processor time for 20 digits from a cold start.
//
//	route      serves                         case: law, c, load, n            ms   next best
//	renewal    points near the origin         Poisson, 4, 0.8, 40               5   contour 38
//	inversion  very bursty arrivals           shape 1/100, 4, 0.5, 7000       600   renewal 1900
//	dominant   far points                     Poisson, 4, 0.8, 10^9            10   contour 47
//	contour    other poles close to ζ         Poisson, 200, 0.82, 4000         56   visits 142
//	visits     light loads                    shape 1/2, 1, 0.01, 30,000      126   over 2000
//	powers     short, nearly periodic laws    5 masses, 2, 0.5, 10^9            5   contour 59
//	phases     sums of a few geometric laws   geometric, 32, 0.1, 100,000       7   visits 110
//
// The first four work for every law. Each route has its file:
//
//   - renewal.go runs recurrences over the ladder heights of the walk (ladder.go).
//   - inversion.go solves those recurrences by fast products of long integers (fixed.go).
//   - dominant.go takes the residue at ζ, and bounds the rest on a larger circle (ring.go).
//   - fourier.go evaluates the contour integral by the trapezoid rule.
//   - visits.go sums over the number of steps of the walk. It needs a Panjer law.
//   - powers.go raises the recurrence to a power. It needs a law with a greatest batch.
//   - phase.go raises a matrix to a power. It needs a negative binomial law of whole order.
//
// # Notation
//
// In comments, A and B generate the arrivals in 1 and in s slots, φ(z) = B(z)/z^c,
// ζ is the zero of 1 − φ above 1, and R(z) = Π (z − z_j)/(1 − z_j) over the zeros of
// z^c − B(z) inside the unit circle. Then q has the generating function
// Q(z) = (c − E[b])·(z − 1)·R(z)/(z^c − B(z)): Bruneel, Steyaert, Desmet and Petit (5).
package fifo
