package claim

import (
	"context"
	"errors"
	"strings"

	"github.com/deeptail/deeptail/tables"
)

// A Figure is a paper's figure, recomputed from its stated parameters.
type Figure struct {
	ID      string // the paper's figure number, or a name for a figure of our own
	Caption string // what is drawn, and what we chose where the paper is silent

	// Exactly one of these is set.
	Plot func(c *Check) tables.Plot
	Map  func(c *Check) tables.HeatMap
}

// Draw computes the Plot or the Map of a figure.
func Draw[T tables.Plot | tables.HeatMap](ctx context.Context, draw func(c *Check) T) (*T, error) {
	c := &Check{ctx: ctx}
	drawing, err := Catch(func() T { return draw(c) })
	if err == nil && len(c.conflicts) > 0 {
		err = errors.New(strings.Join(c.conflicts, " "))
	}
	return &drawing, err
}
