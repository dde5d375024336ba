// Package mmc evaluates the M/M/c and M/M/c/K queues in closed form.
//
// The unit of time is the mean service, so the rate of arrivals a is the offered
// traffic in erlangs, and the load is ρ = a/c. The contents are a birth-and-death
// chain, whose masses are in proportion to the weights
//
//	w(n) = a^n/n!        up to n = c,
//	w(c + i) = w(c)·ρ^i  for the W = K − c places to wait.
//
// So every quantity of the contents is made of ranges of the exponential series,
// which package expseries sums from the terms that matter, and of geometric sums.
// Those are built by doubling, with no subtraction, so that a load of 1, or next
// to 1, is no special case, and K costs log K.
//
// Poisson arrivals find the contents as they are at a random instant. An accepted
// cell that finds c + i cells waits for i + 1 departures, which come at the rate c.
// Mixing these Erlang laws gives the wait, and one more exponential time the delay.
// With a finite buffer their tails are again ranges of the exponential series: see
// time.go.
package mmc
