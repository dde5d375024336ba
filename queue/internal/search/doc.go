// Package search inverts a monotone function whose values are proven but costly: it finds
// the least whole number, or the greatest load, at which the function meets a target.
//
// Both searches keep a bracket around the answer, and only a proven comparison of a value
// with the target moves an end of it. Everything else in this package merely chooses where to
// evaluate next, so a poor choice costs time and never a digit.
//
// The choice comes from the asymptotic forms that tails and loss ratios have. Call
// log(value/target) the excess: the answer is where it crosses zero.
//
//   - Against a whole number n, the excess is close to a + b·nᵖ. The power p is 1 for a
//     geometric tail, 2 for a normal one, and 0 (a logarithm) for a loss ratio at load 1.
//     [Least] fits a, b and p to the three values nearest to the target.
//   - Against the logarithm of the load, the excess is close to a line, both in light and in
//     heavy traffic. [MaxLoad] starts from the line on which the value is 1 at load 1, and goes
//     on by inverse interpolation. It works at few bits while it is far from the answer.
//
// Where the function has another shape, both fall back on bisection.
package search

import (
	"errors"
)

// ErrNil reports a search that lacks its function or its target.
var ErrNil = errors.New("the function or the target is nil: give both")

// An IsRefusal reports whether an error means that the argument of a function is past a
// limit. A search then goes on below that argument, whereas any other error ends it.
type IsRefusal func(error) bool
