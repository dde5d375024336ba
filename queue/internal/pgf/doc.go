// Package pgf gets probabilities out of a generating function that can only be evaluated,
// not expanded. It needs nothing of the function but that no coefficient is negative.
//
// A [Circle] applies the trapezoid rule to Cauchy's integral on a circle, which is a
// discrete Fourier transform and gives all coefficients up to some order at once. Its
// aliasing error is bounded by one value of the function on a larger circle.
//
// [Chernoff] gives the least value of G(x)/xⁿ⁺¹ over x ≥ 1, which bounds the tail at n. The
// logarithm of that quotient is convex in log x, so it has one minimum, the saddle point.
package pgf
