package claim

import (
	"context"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/second"
)

// A Check gathers the evidence for one claim, on one goroutine.
type Check struct {
	ctx       context.Context
	notes     []string
	conflicts []string
	grids     []*Grid
	sampled   bool
	chain     chainRecord
	factor    *big.Rat // on the formula as printed; nil except under [RunScaled]
}

// Context returns the context of the run.
func (c *Check) Context() context.Context { return c.ctx }

// Printed marks x as the value of the paper's formula, which [RunScaled] perturbs.
// The methods that take a list of points call it themselves.
func (c *Check) Printed(x precise.Real) precise.Real {
	if c.factor == nil {
		return x
	}
	return Formula(func(e Env) precise.Ball { return e.Of(x).MulRat(c.factor) })
}

// PrintedRat is [Check.Printed] for a fraction.
func (c *Check) PrintedRat(r *big.Rat) *big.Rat {
	if c.factor == nil {
		return r
	}
	return new(big.Rat).Mul(r, c.factor)
}

// Notef adds a sentence of evidence. The first one is the claim's line in the
// terminal, so it should be short. Numbers come from [Check.Show] and
// [Check.Error]; any other is labelled as float64 or simulated.
func (c *Check) Notef(format string, args ...any) {
	c.notes = append(c.notes, fmt.Sprintf(format, args...))
}

// Leadf is like Notef, but puts the sentence before all others.
func (c *Check) Leadf(format string, args ...any) {
	c.notes = append([]string{fmt.Sprintf(format, args...)}, c.notes...)
}

// Sampled records that the verdict rests on sample points. The methods that
// take a list of [Point] call it themselves.
func (c *Check) Sampled() { c.sampled = true }

// A Grid is a table of evidence.
type Grid struct {
	Title   string
	Columns []string
	Rows    [][]string

	// Featured puts the grid in its paper's summary, where grids with one title are joined.
	Featured bool
}

// Grid adds an empty table to the evidence.
func (c *Check) Grid(title string, columns ...string) *Grid {
	g := &Grid{Title: title, Columns: columns}
	c.grids = append(c.grids, g)
	return g
}

// Row appends a row.
func (g *Grid) Row(cells ...string) { g.Rows = append(g.Rows, cells) }

// Conflictf records that two of our own routes disagree. The verdict becomes
// Conflict, whatever the check returns.
func (c *Check) Conflictf(format string, args ...any) {
	c.conflicts = append(c.conflicts, fmt.Sprintf(format, args...))
}

// Agree requires that two of our own routes give the same number.
func (c *Check) Agree(what string, a, b precise.Real) {
	if !c.Equal(a, b) {
		c.Conflictf("Our two routes to %s disagree: %s against %s.", what, c.Show(a, 12), c.Show(b, 12))
	}
}

// Confirm requires that a second evaluation, which shares no code with the
// balls but has no error bound, matches x to [Digits] digits.
func (c *Check) Confirm(what string, x precise.Real, y second.Number) {
	other := precise.Exactly(Must(y.Rat()))
	if !c.Close(other, x, tolerance) {
		c.Conflictf("Balls and bigfloat disagree on %s: %s against %s.", what, c.Show(x, 12), c.Show(other, 12))
	}
}
