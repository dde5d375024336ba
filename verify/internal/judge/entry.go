package judge

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/deeptail/deeptail/internal/limit"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
)

// grade judges an entry. Its value may be refused as late as when its digits are asked for.
func (k *checking) grade(ctx context.Context, i int) error {
	err := k.gradeEntry(ctx, i)
	if refusal, ok := errors.AsType[*limit.Error](err); ok {
		k.Judgements[i], k.rows[i] = Judgement{Entry: k.Entries[i], Grade: Unjudged, Note: refusal.Reason}, row{log10: math.NaN()}
		return nil
	}
	return err
}

func (k *checking) gradeEntry(ctx context.Context, i int) error {
	e, j, r := k.Entries[i], &k.Judgements[i], &k.rows[i]
	if len(e.Parameters) != len(k.Parameters) || e.Others != nil && len(e.Others) != len(k.Others) {
		return errors.New("the entry does not have the columns of the listing")
	}
	truth, err := k.truthAt(ctx, e.Parameters)
	if err != nil {
		return err
	}
	*j, r.log10 = Judgement{Entry: e, Grade: Correct}, math.NaN()
	switch {
	case truth.Refusal != "":
		j.Grade, j.Note = Unjudged, truth.Refusal
		return nil
	case e.Unread != "":
		j.Grade, j.Note = Unjudged, notUnderstood+e.Unread
	case e.Fault != "" || e.Value == "" && e.Decimal == "":
		j.Grade, j.Note = Incomplete, cmp.Or(e.Fault, "the row has no value")
	}
	if truth.Polynomial != "" {
		if j.Value, r.parameters = truth.Polynomial, namesIn(truth.Polynomial); j.Grade != Correct {
			return nil
		}
		return k.gradePolynomial(ctx, i, truth.Polynomial)
	}
	v, shown := newValue(truth, k.Digits), k.Digits
	if j.Grade == Correct {
		if shown, err = k.gradeNumbers(ctx, i, v); err != nil {
			return err
		}
	}
	if err := k.gradeOthers(ctx, i, v); err != nil {
		return err
	}
	d, err := v.round(ctx, shown)
	if j.Value, r.log10 = d.String(), d.Log10(); v.Exact != nil {
		j.Value = v.Exact.RatString()
	}
	return err
}

// gradeNumbers judges an entry's value and its decimal. It returns the number of
// digits to which the right value should be shown.
func (k *checking) gradeNumbers(ctx context.Context, i int, v *value) (shown int, err error) {
	e, j, r := k.Entries[i], &k.Judgements[i], &k.rows[i]
	shown, j.RightDigits = k.Digits, math.MaxInt
	for part, text := range []string{e.Value, e.Decimal} {
		if text == "" {
			continue
		}
		c, err := readClaim(ctx, text)
		if err != nil {
			return 0, err
		}
		m, err := v.number(ctx, c, k.Tolerance, isDecimal(e, part, c))
		if err != nil {
			return 0, err
		}
		if c.kind == polynomial {
			r.names = c.expression.written.Polynomial.Names()
		}
		// The error is that of the value, unless only its decimal is wrong.
		if c.isNumber() && (r.measured == "" || m.grade == Wrong && j.Grade != Wrong) {
			if j.RelativeError, err = v.relativeError(ctx, c); err != nil && !errors.Is(err, precise.ErrNotCertified) {
				return 0, err
			}
			r.measured, r.inexact, r.computed = text, c.kind != fraction, m.grade == Wrong && v.looksComputed(ctx, c, ErrorSize(j.RelativeError))
		}
		*j.partGrade(part), r.notes[part], j.Tie, j.Grade = m.grade, m.note, j.Tie || m.tie, worse(j.Grade, m.grade)
		if m.right != AllDigits {
			j.RightDigits = min(j.RightDigits, m.right)
		}
		if c.kind == decimal || part == 1 && c.kind == integer {
			d, err := v.round(ctx, c.digits())
			if err != nil {
				return 0, err
			}
			j.Decimal, shown = d.String(), max(shown, c.digits())
		}
	}
	if j.RightDigits == math.MaxInt {
		j.RightDigits = AllDigits
	}
	return shown, nil
}

// isDecimal reports whether a claim is a decimal even if it looks like an
// integer: it is in the decimals' column, and is not a lone 0.
func isDecimal(e tables.Entry, part int, c claim) bool {
	return part == 1 && (e.Value != "" || !c.isPlainZero())
}

func (j *Judgement) partGrade(part int) *Grade {
	return [...]*Grade{&j.ValueGrade, &j.DecimalGrade}[part]
}
