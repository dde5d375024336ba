// Package queue computes distributions, loss ratios and dimensions of queues,
// with every digit proven, however far out in the tail.
//
// A model is built from exact rational parameters: [NewFIFO] for a slotted
// first-come-first-served queue, [FIFO.WithBuffer] for a finite buffer,
// [NewBursty] for arrivals from a Markov source, [NewContinuous] and [NewContinuousMAP]
// for queues in continuous time, [NewShared] for a buffer shared by links, and
// [NewPriority] for two classes. Building one is cheap. Its methods return a
// [Quantity], which does the work when it is asked for digits, and which also
// offers the published approximations that apply to it.
//
// The zero value of a model or of a [Quantity] is not usable.
//
// Models are safe for concurrent use and cache their work, so keep one model
// for all the questions about it. [Least] and [MaxLoad] invert any quantity.
package queue
