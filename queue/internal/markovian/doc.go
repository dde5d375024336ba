// Package markovian writes queues with a Markovian arrival process (MAP) as chains with
// levels, which package levels solves.
//
// The process has a phase. It moves from i to j at the rate D0[i][j] with no arrival, and at
// the rate D1[i][j] with one. The unit of time is the mean service.
//
//   - With exponential service (exponential.go), the contents and the phase are a chain in
//     continuous time, whose first c levels have fewer than c servers at work.
//   - With Erlang service on one server (erlang.go), the phase also counts the stages done.
//   - With deterministic service, the arrivals in one unit of time and the phase after it
//     have the generating function D(z) = exp(D0 + D1·z) (batches.go). On c servers the cells
//     in service at one instant, and no others, have left a unit of time later, so the
//     contents at whole times are those of a slotted queue fed by D(z) (deterministic.go).
//     On one server with a finite buffer, the cells that departures leave behind are a chain
//     with those batches, in which an idle period moves the phase to that after the next
//     arrival (departures.go).
//
// No step subtracts, so each rate has a small relative error, as the solver requires.
package markovian
