// Package barrier solves the slotted queue with a finite buffer, at any load, in a time
// proportional to the buffer. Package finite builds large buffers on it.
//
// With c servers and room for K cells, the number of waiting cells moves as
//
//	q′ = min(max(q + X, 0), M),   X = a − c,   M = K − c:
//
// a random walk held between two barriers.
//
// # State reduction
//
// The inner states 1, ..., M−1 are removed one at a time, from the bottom up,
// as in the algorithm of Grassmann, Taksar and Heyman. Every inner state has
// the same row of transitions, shifted, so two rows describe the whole reduced
// chain. After n removals they are
//
//	bottom: where the walk from 0 first lands outside 1, ..., n
//	top:    where the walk from n+1 first lands outside 1, ..., n.
//
// Seen from the state it removes, the next step joins one row to the other:
// a walk from the bottom that lands on n+1 goes on by the top row, and by the
// symmetry of shifts a walk from the top that lands on 0 goes on by the bottom
// row. This is Schur's algorithm for a Toeplitz matrix. A step costs the width
// of the band and not its area, and does not depend on M, so one pass serves
// every buffer size.
//
// After M−1 steps only the barriers are left. Their two-state chain gives the
// lost cells as a sum of overshoots, and substituting back gives the masses of
// the inner states.
//
// A walk seldom goes far against its drift. Once that chance is below the
// precision, the landings on the barrier that it drifts to are no longer followed:
// see [chain]. So a heavy overload costs no more than the c steps down.
//
// # Accuracy
//
// Rows are only added and multiplied by non-negative numbers, so a value of
// 1e-1000 is as accurate as one near 1, and a zero is an exact zero. The one
// subtraction in a step is the pivot 1 − P[return to the start], which is at least
// the chance of one step with the drift. Summing the rest of the row would avoid
// it, but each entry would then stand in both a numerator and a denominator, and
// its bounds would part exponentially in n. As it is, every entry increases with
// every earlier entry. So rounding everything down gives a lower bound, rounding up
// an upper one, and their distance follows the true sensitivity, which is about n².
package barrier
