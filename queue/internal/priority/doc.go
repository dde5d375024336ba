// Package priority solves the slotted queue with one server and two classes, of
// which the high one always goes first. Equation numbers are those of Walraevens,
// Steyaert and Bruneel, "Performance analysis of a single-server ATM queue with
// a priority scheduling" (2003).
//
// The high class alone, and both classes together, are first-come-first-served queues. What is
// left for this package is the low class. Throughout, A(y, z) is the generating function
// of the high and low arrivals in a slot, A₁(y) = A(y, 1), A₂(z) = A(1, z) and
// A_T(z) = A(z, z). Their means are λ₁, λ₂ and λ < 1, and z_T is the solution of A_T(z) = z above 1.
//
// The generating functions of the low class's contents (6) and delay (12) are explicit but for
// one function each. That is the solution Y(z) of y = A(y, z) for the contents, and V(z) of
// y = z·A₁(y) for the delay. The right side is called the kernel here. A solution has a
// square-root branch point, and the generating function may have a pole before it. Which comes
// first is the regime (singular.go), and sets the shape of the far tail.
//
// A tail comes from one of three routes, and a mass is the difference of two tails.
//
//   - A short delay is a finite sum, by Lagrange's inversion formula (lagrange.go).
//   - A far tail is an integral around the branch cut, with the pole's residue. Its time hardly
//     depends on n (contour.go).
//   - All tails up to some n come at once from values on a circle (circle.go), at each of which the
//     kernel's equation is solved with a proven error (solver.go). This route always applies, and
//     serves small n, long sweeps, and whatever the contour cannot prove.
package priority
