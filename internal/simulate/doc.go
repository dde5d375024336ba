// Package simulate runs slotted queues cell by cell, as a check that shares no
// formula with package queue.
//
// In each slot the free servers first take waiting cells, then the slot's
// arrivals join the queue. A run starts empty, and after its last slot of
// arrivals it goes on until it is empty again, so a [Path] is made of whole
// busy periods. The same seed gives the same path.
package simulate
