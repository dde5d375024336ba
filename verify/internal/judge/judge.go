// Package judge grades the numbers in someone's table against values that are
// known exactly or to any precision, and says what went wrong where it can tell.
package judge

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A Grade is the verdict on a number.
type Grade string

// The grades, from best to worst.
const (
	Correct    Grade = "correct"
	Truncated  Grade = "truncated"
	Incomplete Grade = "incomplete"
	Unjudged   Grade = "unjudged"
	Wrong      Grade = "wrong"
)

// worse returns the worse of two grades.
func worse(a, b Grade) Grade {
	order := []Grade{Correct, Truncated, Incomplete, Unjudged, Wrong}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

// A Tolerance replaces a decimal's own precision as the standard. A number
// passes if it meets either part.
type Tolerance struct {
	Relative *big.Rat
	ULPs     *uint64
}

func (t Tolerance) set() bool { return t.Relative != nil || t.ULPs != nil }

// AllDigits stands for the right digits of a number that equals the value.
const AllDigits = -1

// A mark is the judgement of one number.
type mark struct {
	grade Grade
	right int // digits
	note  string
	tie   bool // the value could not be told from the border of this grade
}

// onBorder records that the value was taken to lie between two grades.
func (m *mark) onBorder() {
	m.tie, m.note = true, joinNotes(m.note, fmt.Sprintf("the value is on the border of this verdict, to %d more digits", tieDigits))
}

// number judges one claim. Beside a fraction, a claim is a decimal whatever it
// looks like.
func (v *value) number(ctx context.Context, c claim, tolerance Tolerance, beside bool) (mark, error) {
	switch {
	case !c.isNumber():
		return c.unusable(), nil
	case c.kind == fraction:
		return v.fraction(ctx, c)
	case tolerance.set():
		return v.within(ctx, c, tolerance)
	case c.kind == constant:
		return v.constant(ctx, c)
	case c.kind == binary:
		return v.binary(ctx, c)
	case !beside && (c.kind == integer && v.Exact != nil || c.isPlainZero()):
		return v.fraction(ctx, c)
	}
	return v.decimal(ctx, c)
}

// fraction judges a claim of equality.
func (v *value) fraction(ctx context.Context, c claim) (mark, error) {
	m := mark{grade: Correct, right: AllDigits}
	if v.Exact != nil && c.kind != constant {
		if c.equalsExactly(v.Exact) {
			if c.den.Cmp(v.Exact.Denom()) != 0 {
				m.note = "not in lowest terms"
			}
			return m, nil
		}
	} else {
		sign, proven, err := v.sign(ctx, c.digits(), c.minus)
		if err != nil || sign == 0 {
			if !proven {
				m.right, m.tie, m.note = c.digits()+tieDigits, true, "equal as far as checked; an enclosure cannot prove equality"
			}
			return m, err
		}
	}
	right, err := v.rightDigits(ctx, c)
	return mark{grade: Wrong, right: right}, err
}

// joinNotes puts together the notes that are not empty.
func joinNotes(notes ...string) string {
	var kept []string
	for _, note := range notes {
		if note != "" {
			kept = append(kept, note)
		}
	}
	return strings.Join(kept, "; ")
}
