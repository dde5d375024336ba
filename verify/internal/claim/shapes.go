package claim

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A Point is one place where a formula meets the truth.
type Point struct {
	At        string       // the parameters: "load 0.8, K = 50"
	Printed   precise.Real // the formula as printed
	Corrected precise.Real // the formula with the proposed correction; nil at every point if there is none
	Truth     precise.Real // the same number by an independent route

	// Step, if not nil, tends to 0 along a run, and the formula's relative error is
	// a series in its powers. See [Check.Asymptotic].
	Step *big.Rat
}

// At formats the parameters of a Point.
func At(format string, args ...any) string { return fmt.Sprintf(format, args...) }

// A reading selects one version of the formula at a point.
type reading func(Point) precise.Real

func asPrinted(p Point) precise.Real   { return p.Printed }
func asCorrected(p Point) precise.Real { return p.Corrected }

// A rule returns the index of a point where a reading breaks it, or −1.
type rule func(points []Point, read reading) int

// everywhere is the rule that ok is true at each point.
func everywhere(ok func(value, truth precise.Real) bool) rule {
	return func(points []Point, read reading) int {
		return slices.IndexFunc(points, func(p Point) bool { return !ok(read(p), p.Truth) })
	}
}

// Identity judges a formula that should equal the truth at every point:
// Holds, Misprint if only the corrected formula does, or Fails.
func (c *Check) Identity(points []Point) Verdict {
	verdict := c.judge(points, everywhere(c.Equal))
	if verdict == Holds {
		p := points[len(points)-1]
		c.Notef("Both sides agree to %d digits at %s; at %s they are %s.",
			Digits, count(len(points)), p.At, c.showOrZero(p.Truth))
	}
	return verdict
}

// Within judges a formula whose relative error the paper says is at most limit.
func (c *Check) Within(limit string, points []Point) Verdict {
	verdict := c.judge(points, everywhere(func(v, truth precise.Real) bool { return c.Close(v, truth, limit) }))
	return c.measure(verdict, points)
}

// UpperBound judges a formula that should never lie below the truth.
func (c *Check) UpperBound(points []Point) Verdict {
	verdict := c.judge(points, everywhere(func(v, truth precise.Real) bool { return !c.Less(v, truth) }))
	return c.measure(verdict, points)
}

// LowerBound judges a formula that should never lie above the truth.
func (c *Check) LowerBound(points []Point) Verdict {
	verdict := c.judge(points, everywhere(func(v, truth precise.Real) bool { return !c.Less(truth, v) }))
	return c.measure(verdict, points)
}

// shownDigits is the length of the values in the evidence of a Point.
const shownDigits = 7

// judge tabulates the points and applies a rule to both readings. Unless the
// verdict is Holds, it notes the counterexample. It makes the points remember
// their values.
func (c *Check) judge(points []Point, broken rule) Verdict {
	if len(points) == 0 {
		Abortf("no points to compare")
	}
	for i := range points {
		p := &points[i]
		p.Printed, p.Truth = Remember(c.Printed(p.Printed)), Remember(p.Truth)
		if p.Corrected != nil {
			p.Corrected = Remember(c.Printed(p.Corrected))
		}
	}
	c.Sampled()
	c.tabulate(points)
	i := broken(points, asPrinted)
	if i < 0 {
		return Holds
	}
	p := points[i]
	c.Notef("At %s it gives %s instead of %s.", p.At, c.showOrZero(p.Printed), c.showOrZero(p.Truth))
	if p.Corrected == nil || broken(points, asCorrected) >= 0 {
		c.Notef("The relative error is %s.", c.Error(p.Printed, p.Truth))
		return Fails
	}
	c.Notef("The relative error is %s as printed, and %s once corrected.", c.Error(p.Printed, p.Truth), c.Error(p.Corrected, p.Truth))
	return Misprint
}

func (c *Check) tabulate(points []Point) {
	g := c.Grid("", "at", "true value", "as printed", "relative error")
	readings := []reading{asPrinted}
	if points[0].Corrected != nil {
		g.Columns = append(g.Columns, "corrected", "relative error")
		readings = append(readings, asCorrected)
	}
	for _, p := range points {
		row := []string{p.At, c.showOrZero(p.Truth)}
		for _, read := range readings {
			row = append(row, c.showOrZero(read(p)), c.Error(read(p), p.Truth))
		}
		g.Row(row...)
	}
}

// showOrZero shows a value that may be zero by cancellation, and then has no digits.
func (c *Check) showOrZero(x precise.Real) string {
	b := Must(x.Refine(c.ctx, Digits, func(b precise.Ball) bool {
		return !b.ContainsZero() || b.Abs().Less(precise.Rat(Rat(negligible), 64))
	}))
	if b.ContainsZero() && !b.IsZero() {
		return "below " + negligible
	}
	return c.Show(x, shownDigits)
}

// measure notes the smallest and the largest error of a formula that passed.
func (c *Check) measure(verdict Verdict, points []Point) Verdict {
	if verdict != Holds {
		return verdict
	}
	best, worst := points[0], points[0]
	for _, p := range points[1:] {
		if c.worse(best, p) {
			best = p
		}
		if c.worse(p, worst) {
			worst = p
		}
	}
	if least := c.Error(best.Printed, best.Truth); len(points) > 1 && least == c.Error(worst.Printed, worst.Truth) {
		c.Notef("The relative error is %s at each of %s.", least, count(len(points)))
		return verdict
	}
	if best.At == worst.At {
		c.Notef("The relative error is %s at %s.", c.Error(worst.Printed, worst.Truth), worst.At)
		return verdict
	}
	c.Notef("The relative error runs from %s to %s over %s.", c.Error(best.Printed, best.Truth), c.Error(worst.Printed, worst.Truth), count(len(points)))
	c.Notef("It is smallest at %s, and largest at %s.", best.At, worst.At)
	return verdict
}

// worse reports whether the printed formula is further off at p than at q.
func (c *Check) worse(p, q Point) bool {
	if c.Equal(p.Printed, p.Truth) {
		return false
	}
	return c.Equal(q.Printed, q.Truth) || c.Less(errorSize(q, asPrinted), errorSize(p, asPrinted))
}

func errorSize(p Point, read reading) precise.Real { return Abs(RelativeError(read(p), p.Truth)) }

func count(points int) string {
	if points == 1 {
		return "1 point"
	}
	return fmt.Sprintf("%d points", points)
}
