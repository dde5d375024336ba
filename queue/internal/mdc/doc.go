// Package mdc computes the tail of the wait in the M/D/c queue: Poisson arrivals at
// the rate λ, and c servers that spend exactly one unit of time on a cell.
//
// All cells in service at one instant, and no others, have left one unit of time
// later. So at whole times the contents move as those of a slotted queue with Poisson
// arrivals, which package fifo solves. This package takes from there the tails of
// the number q of waiting cells and their dominant pole ζ, and turns them into the
// tail of the wait at any real t.
//
// # Near times
//
// Let k = ⌊t⌋ + 1, and look back k − t from a cell's arrival. Ahead of it are the q
// cells that were waiting then and the j that came since, a Poisson number with the
// mean μ = λ·(k − t). It waits longer than t if these take all the k·c turns at the
// servers up to that time. So
//
//	P[wait > t] = Σ P[j]·P[q ≥ k·c − j],
//
// a sum in which nothing cancels. Kingman's bound, P[q ≥ n] ≤ ζ^−n, puts the terms
// that are left out below a geometric series.
//
// # Far times
//
// The tails of q are known up to a limit, and later times need none beyond it. A cell
// follows the one c places ahead of it at a server, so the wait is the maximum of a
// random walk whose steps are at most 1. Its first rise above 0 is some h ≤ 1, and the
// chances of h times ζ^(c·h) sum to 1. So from t = 1 on,
//
//	G(t) = ζ^(c·t)·P[wait > t]
//
// is a weighted average of the G(t − h). An enclosure of G over one unit of time
// therefore holds at all later times.
package mdc
