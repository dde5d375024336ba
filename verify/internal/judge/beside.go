package judge

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

// beside judges a claim in some relation to the value.
func (v *value) beside(ctx context.Context, c claim, relation, digits string, tolerance Tolerance) (mark, error) {
	limit, small := strings.CutPrefix(c.text, "<")
	switch {
	case small:
		c := parseClaim(limit)
		return v.bound(ctx, c, "its size", func(x precise.Ball) precise.Ball { return c.minus(x.Abs()) })
	case relation == lowerBound:
		return v.bound(ctx, c, "the value", func(x precise.Ball) precise.Ball { return c.minus(x).Neg() })
	case relation == upperBound:
		return v.bound(ctx, c, "the value", c.minus)
	case relation == asFloat64 && !tolerance.set():
		return v.float64(ctx, c, digits)
	}
	m, err := v.number(ctx, c, tolerance, false)
	if err != nil || m.grade != Wrong {
		return m, err
	}
	right, err := v.round(ctx, c.digits())
	text := right.String()
	if v.Exact != nil && c.kind != decimal {
		text = v.Exact.RatString()
	}
	m.note = joinNotes(v.diagnose(ctx, c, tolerance, false, nil), m.note, fmt.Sprintf("should be %.60s", text))
	return m, err
}

// bound judges a claim that holds where its slack is not negative.
func (v *value) bound(ctx context.Context, c claim, what string, slack func(precise.Ball) precise.Ball) (mark, error) {
	if !c.isNumber() {
		return c.unusable(), nil
	}
	if v.Exact != nil && c.equalsExactly(v.Exact) {
		return mark{grade: Correct}, nil
	}
	sign, proven, err := v.sign(ctx, c.digits(), slack)
	m := mark{grade: Correct}
	if sign < 0 {
		m = mark{grade: Wrong, note: "it does not bound " + what}
	} else if !proven {
		m.onBorder()
	}
	return m, err
}

// float64 judges a claim to be the float64 nearest to the value, or to the
// digits that the entry gives for it.
func (v *value) float64(ctx context.Context, c claim, digits string) (mark, error) {
	given, _ := strconv.ParseFloat(c.text, 64)            // out of range, it is 0 or an infinity
	if strings.Contains(strings.ToLower(c.text), "inf") { // as Go, C and Python spell it
		if given = math.Inf(1); strings.Contains(c.text, "-") {
			given = -given
		}
	} else if !c.isNumber() {
		return c.unusable(), nil
	}
	if rounded, err := strconv.ParseFloat(digits, 64); given == rounded && !errors.Is(err, strconv.ErrSyntax) {
		return mark{grade: Correct}, nil
	}
	nearest, err := v.nearestFloat64(ctx)
	if given == nearest {
		return mark{grade: Correct}, err
	}
	return mark{grade: Wrong, note: "the nearest float64 is " + strconv.FormatFloat(nearest, 'g', -1, 64)}, err
}
