package main

// Tuning the heap for ball arithmetic, which makes much garbage and keeps little.

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// ballastSize is about the heap below which garbage is not collected. By default
	// the collector would run all the time, and hold up the other cores.
	ballastSize = 24 << 20
	// reserveSize is the part of the heap that gets huge pages, where there are any.
	reserveSize = 96 << 20
	// softLimit has the collector work harder before a run takes 2 GB.
	softLimit = 1600 << 20
)

// tuneCollector sets what the environment leaves open. The ballast counts as heap
// while the caller keeps it alive. It is never touched, and so takes no memory.
//
// A short run can spend a third of its time on the page faults of a fresh heap.
// So a reserve is allocated, marked for huge pages and freed at once. It is then
// the first place that later allocations use, and takes memory only as they do.
func tuneCollector() (ballast []byte) {
	if os.Getenv("GOGC") == "" {
		percent := debug.SetGCPercent(-1) // so that the two allocations start no collection
		ballast = make([]byte, ballastSize)
		if adviseHugePages(reserveSize) {
			runtime.GC()
		}
		debug.SetGCPercent(percent)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softLimit)
	}
	return ballast
}
