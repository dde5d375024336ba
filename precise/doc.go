// Package precise computes with real and complex numbers whose error is proven.
//
// A [Ball] is a midpoint and a radius, and a [Complex] is a disc. Every
// operation keeps one contract: if the operands contain some numbers, the
// result contains the exact result for those numbers. A result that is
// undefined or unbounded somewhere on the operands is the [Unknown] ball, which
// contains everything and spreads to whatever is computed from it.
//
// Balls are immutable values, safe to share between goroutines. Each carries a
// working precision in bits, and a result has the larger precision of its
// operands. Binary exponents reach ±2^60.
//
// A [Real] is a number that can be enclosed at any precision. Its methods raise
// the precision until the ball settles the question asked, such as the first
// twenty digits.
package precise
