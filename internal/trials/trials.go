// Package trials sizes the seeded random comparisons in the tests, so that a
// large run is the same test as the small one in CI.
package trials

import (
	"os"
	"strconv"
	"testing"
)

// Count returns the usual number of cases, times the whole number in the
// environment variable DEEPTAIL_TRIALS if that is set.
func Count(t testing.TB, usual int) int {
	t.Helper()
	text := os.Getenv("DEEPTAIL_TRIALS")
	if text == "" {
		return usual
	}
	factor, err := strconv.Atoi(text)
	if err != nil || factor < 1 {
		t.Fatalf("DEEPTAIL_TRIALS is %q: give a whole number from 1 up", text)
	}
	return usual * factor
}
