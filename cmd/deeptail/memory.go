package main

import (
	"os"
	"runtime/debug"
)

const (
	// ballastSize is about the heap below which garbage is not collected. Ball
	// arithmetic makes much garbage and keeps little, so that by default the
	// collector would run all the time, and hold up the other cores.
	ballastSize = 24 << 20
	// softLimit has the collector work harder before a run takes 2 GB.
	softLimit = 1600 << 20
)

// tuneCollector sets what the environment leaves open. The ballast counts as heap
// while the caller keeps it alive. It is never touched, and so takes no memory.
func tuneCollector() (ballast []byte) {
	if os.Getenv("GOGC") == "" {
		ballast = make([]byte, ballastSize)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softLimit)
	}
	return ballast
}
