package judge

// Entries that are formulas, such as 1/5!, sqrt(pi)/2 or 0.3333/2.
//
// A formula claims to equal the value. If it has rounded decimals, it claims that
// the value is in the range that it covers as they move within their last places.

import (
	"context"
	"errors"
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/internal/expansion"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/precise"
)

// An expression is a formula from the table.
type expression struct {
	tree    *formula.Node
	written expansion.Value        // with every decimal taken as exact
	rounded map[*formula.Node]bool // the decimals that may have been rounded
}

// inexact reports whether the formula has a decimal, so that a tolerance applies to it.
func (x *expression) inexact() bool { return len(x.rounded) > 0 || x.tree.Contains(hasFraction) }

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
	case x.written.Exact != nil && !x.inexact():
		c = fractionClaim(x.written.Exact)
	default:
		if c = x.claim(ctx, text); !c.ball(64).IsFinite() {
			c = claim{text: text, kind: unreadable, flaw: notUnderstood + "its value cannot be told from 0"}
		}
	}
	return c, ctx.Err()
}

func readExpression(ctx context.Context, text string) (*expression, error) {
	tree, err := formula.Parse(text)
	x := &expression{tree: tree, rounded: map[*formula.Node]bool{}}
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
	x.findRounded(tree)
	x.findCoefficients(tree, x.written.Polynomial.Names())
	return x, nil
}

func (x *expression) claim(ctx context.Context, text string) claim {
	return claim{text: text, kind: constant, expression: x, enclose: accurate(ctx, x.written.Real)}
}

// constantClaim evaluates a formula without parameters. It fails unless the sign is known.
func constantClaim(ctx context.Context, tree *formula.Node) (c claim, ok bool) {
	written, err := expansion.Constant(ctx, tree)
	if err != nil || written.Real == nil {
		return c, false
	}
	c = (&expression{tree: tree, written: written}).claim(ctx, "")
	return c, c.ball(64).IsFinite()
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

// constant judges a formula without parameters that is irrational or has a decimal.
func (v *value) constant(ctx context.Context, c claim) (mark, error) {
	x := c.expression
	if v.Exact != nil && c.equalsExactly(v.Exact) {
		return mark{grade: Correct, right: AllDigits}, nil
	}
	if len(x.rounded) == 0 {
		return v.fraction(ctx, c)
	}
	right, err := v.rightDigits(ctx, c)
	if err != nil {
		return mark{}, err
	}
	m := mark{grade: Wrong, right: right}
	for _, grade := range []Grade{Correct, Truncated} {
		ends, ok := x.ends(ctx, grade)
		if !ok {
			return unbounded(), ctx.Err()
		}
		margin, proven, err := v.margin(ctx, ends, c.digits())
		if !proven {
			m.onBorder()
		}
		if err != nil || inside(margin, grade) {
			m.grade = grade
			return m, err
		}
	}
	if !x.rangeIsWhole() {
		return unbounded(), nil
	}
	return m, nil
}

// margin is +1 if the value lies between the least and the greatest end, 0 if it
// is one of them, and −1 if it lies outside.
func (v *value) margin(ctx context.Context, ends [2]claim, digits int) (margin int, proven bool, err error) {
	margin, proven = 1, true
	for i, inwards := range []int{-1, +1} {
		sign, certain := 0, true // of the end less the value
		if exact := ends[i].expression.written.Exact; exact != nil && v.Exact != nil {
			sign = exact.Cmp(v.Exact)
		} else if sign, certain, err = v.sign(ctx, digits, ends[i].minus); err != nil {
			return 0, false, err
		}
		if sign*inwards < 0 {
			return -1, true, nil
		}
		margin, proven = min(margin, sign*inwards), proven && certain
	}
	return margin, proven, nil
}
