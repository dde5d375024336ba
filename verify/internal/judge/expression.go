package judge

// Entries that are formulas, such as 1/5!, sqrt(pi)/2 or 0.3333/2.
//
// A formula whose numbers are all whole claims to equal the value. A decimal with
// a fractional part may have been rounded, so the formula then stands for the
// range of values that it takes as that decimal moves within its last place.

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/internal/expansion"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/precise"
)

// An expression is a formula from the table.
type expression struct {
	tree    *formula.Node
	written expansion.Value // with every decimal taken as exact
	rounded bool            // it has a decimal that may have been rounded
}

// readClaim is parseClaim for an entry that may also be a formula.
func readClaim(ctx context.Context, text string) (claim, error) {
	c := parseClaim(text)
	if !c.maybeFormula {
		return c, nil
	}
	x, err := readExpression(ctx, text)
	switch {
	case err != nil:
		c.flaw = notUnderstood + err.Error()
	case x.written.Real == nil:
		c = claim{text: text, kind: polynomial, expression: x}
	case x.written.Exact != nil && !x.rounded:
		c = fractionClaim(x.written.Exact)
	default:
		if c = (claim{text: text, kind: constant, expression: x, enclose: accurate(ctx, x.written.Real)}); !c.ball(64).IsFinite() {
			c = claim{text: text, kind: unreadable, flaw: notUnderstood + "its value cannot be told from 0"}
		}
	}
	return c, ctx.Err()
}

func readExpression(ctx context.Context, text string) (*expression, error) {
	tree, err := formula.Parse(text)
	x := &expression{tree: tree}
	if err == nil {
		x.written, err = expansion.Constant(ctx, tree)
	}
	if err != nil {
		if fault, ok := errors.AsType[*formula.Error](err); ok {
			err = fault.Err // its position is in the respelled text, not in the file
		}
		// The remedy that follows the cause is for someone who types an expression.
		cause, _, _ := strings.Cut(err.Error(), "; ")
		return nil, errors.New(cause)
	}
	for _, term := range summands(tree) {
		x.rounded = x.rounded || hasRoundedFactor(term)
	}
	return x, nil
}

func fractionClaim(r *big.Rat) claim {
	return claim{text: r.String(), kind: fraction, num: r.Num(), den: r.Denom()}
}

// accurate returns x as a function whose balls have about the accuracy asked for,
// or are unknown. A ball that cancellation has widened would pass for a tie.
func accurate(ctx context.Context, x precise.Real) func(prec uint) precise.Ball {
	const mostCancelled = 4096 // bits
	return func(prec uint) precise.Ball {
		for extra := uint(32); extra <= mostCancelled; extra *= 4 {
			if ball, err := x(ctx, prec+extra); err == nil && (ball.IsZero() || ball.Accuracy() >= int(prec)) {
				return ball
			}
		}
		return precise.Unknown()
	}
}

// constant judges a formula without parameters that is irrational or has a rounded decimal.
func (v *value) constant(ctx context.Context, c claim) (mark, error) {
	x := c.expression
	if !x.rounded {
		return v.fraction(ctx, c)
	}
	if v.Exact != nil && c.equalsExactly(v.Exact) {
		return mark{grade: Correct, right: AllDigits}, nil
	}
	right, err := v.rightDigits(ctx, c)
	if err != nil {
		return mark{}, err
	}
	for _, grade := range []Grade{Correct, Truncated} {
		ranges, err := x.ranges(ctx, grade)
		if err != nil {
			return mark{}, err
		}
		sign, proven, err := v.sign(ctx, c.digits(), func(value precise.Ball) precise.Ball { return slack(ctx, ranges, value) })
		if m := (mark{grade: grade, right: right}); err != nil || sign >= 0 {
			if !proven {
				m.onBorder()
			}
			return m, err
		}
	}
	return mark{grade: Wrong, right: right}, nil
}

// slack is twice the distance from x to the nearer end of the sum of the ranges,
// and is negative if x lies outside.
func slack(ctx context.Context, ranges [][2]expansion.Value, x precise.Ball) precise.Ball {
	var width precise.Ball
	offset := x.Ldexp(1)
	for _, ends := range ranges {
		a, b := accurate(ctx, ends[0].Real)(workingPrec(x)), accurate(ctx, ends[1].Real)(workingPrec(x))
		width, offset = width.Add(a.Sub(b).Abs()), offset.Sub(a).Sub(b)
	}
	return width.Sub(offset.Abs())
}

// ranges returns the two extreme values of each term of the formula, when its
// decimals were rounded (for Correct) or also cut off (for Truncated).
func (x *expression) ranges(ctx context.Context, grade Grade) (ranges [][2]expansion.Value, err error) {
	for _, term := range summands(x.tree) {
		var ends [2]expansion.Value
		for i, grow := range []bool{false, true} {
			if ends[i], err = expansion.Constant(ctx, moved(term, grow, grade)); err != nil {
				return nil, fmt.Errorf("the range of %.40s: %w", term, err)
			}
		}
		ranges = append(ranges, ends)
	}
	return ranges, nil
}
