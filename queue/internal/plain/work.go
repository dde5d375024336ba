package plain

import (
	"fmt"
	"math"
)

// The limits on one table of values at one precision.
const (
	maxSeconds   = 600
	maxMegabytes = 1000
)

// A WorkError reports a computation that was not begun because it is too large.
type WorkError struct {
	Prec     uint
	Estimate float64
	Limit    int
	Unit     string
}

func (e *WorkError) Error() string {
	return fmt.Sprintf("at %d bits this would take about %.2g %s, past the limit of %d", e.Prec, e.Estimate, e.Unit, e.Limit)
}

// CheckWork returns a *WorkError unless it is practical to add up the given number
// of products and to hold the given number of balls, at prec bits.
func CheckWork(products float64, prec uint, balls int) error {
	// A product in precise.Dot takes a fixed time, and that of Karatsuba's method.
	words := float64(prec) / 64
	if seconds := products * (40 + 3*math.Pow(words, 1.6)) * 1e-9; seconds > maxSeconds {
		return &WorkError{prec, seconds, maxSeconds, "seconds"}
	}
	if megabytes := float64(balls) * (100 + 8*words) * 1e-6; megabytes > maxMegabytes {
		return &WorkError{prec, megabytes, maxMegabytes, "MB"}
	}
	return nil
}
