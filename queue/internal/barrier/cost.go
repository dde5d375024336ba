package barrier

import (
	"fmt"
	"math"
)

const (
	// maxWork is in multiplications at 256 bits or less: about half an hour.
	maxWork = 8e9
	// maxBytes is for live data, and the garbage collector may let that double.
	maxBytes = 1e9

	// ballsPerLevel counts a level, and the masses and tails built from it.
	ballsPerLevel = 10
)

// A CostError reports sizes that together are past a limit.
type CostError struct {
	Need, Limit float64
	Unit        string
}

func (e *CostError) Error() string {
	return fmt.Sprintf("the state reduction would need about %.2g %s, past the limit of %.2g", e.Need, e.Unit, e.Limit)
}

// checkCost refuses m steps on rows of the given sizes if they would take too
// long or too much memory.
func checkCost(m, down, up int, prec uint) error {
	steps, width := float64(m), float64(down+up)
	// Karatsuba's exponent, from where the arithmetic outweighs its bookkeeping.
	product := 1 + math.Pow(float64(prec)/2048, 1.6)
	if work := (steps + 2) * (2*width + 16) * product; work > maxWork {
		return &CostError{work, maxWork, "multiplications"}
	}
	rows := min(steps, 6*float64(replayFan(down))) // two rows a side, three replays deep
	balls := ballsPerLevel*steps + rows*float64(down) + 8*width
	if bytes := balls * (176 + float64(prec)/4); bytes > maxBytes {
		return &CostError{bytes, maxBytes, "bytes"}
	}
	return nil
}
