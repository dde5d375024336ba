package judge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/deeptail/deeptail/tables"
)

// grade judges the numbers of an entry.
func (k *checking) grade(ctx context.Context, i int) error {
	e, j, r := k.Entries[i], &k.Judgements[i], &k.rows[i]
	if len(e.Parameters) != len(k.Parameters) || e.Others != nil && len(e.Others) != len(k.Others) {
		return errors.New("the entry does not have the columns of the listing")
	}
	truth, err := k.truthAt(ctx, e.Parameters)
	if err != nil {
		return err
	}
	v, shown := newValue(truth, k.Digits), k.Digits
	*j = Judgement{Entry: e, Grade: Correct, RightDigits: math.MaxInt}
	if e.Fault != "" || e.Value == "" && e.Decimal == "" {
		j.Grade, j.RightDigits, j.Note = Incomplete, 0, cmp.Or(e.Fault, "the row has no value")
	}
	for part, text := range []string{e.Value, e.Decimal} {
		if text == "" || j.Grade == Incomplete {
			continue
		}
		c, err := parseClaim(text)
		if err != nil {
			return err
		}
		m, err := v.number(ctx, c, k.Tolerance, isDecimal(e, part, c))
		if err != nil {
			return err
		}
		*j.partGrade(part), r.notes[part], j.Tie = m.grade, m.note, j.Tie || m.tie
		if m.grade == Wrong || j.Grade == Correct {
			j.Grade = m.grade
		}
		if m.right != AllDigits {
			j.RightDigits = min(j.RightDigits, m.right)
		}
		if c.kind == decimal || part == 1 && c.kind == integer {
			d, err := v.round(ctx, c.digits())
			if err != nil {
				return err
			}
			j.Decimal, shown = d.String(), max(shown, c.digits())
		}
	}
	if j.RightDigits == math.MaxInt {
		j.RightDigits = AllDigits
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

// isDecimal reports whether a claim is a decimal even if it looks like an
// integer: it is in the decimals' column, and is not a lone 0.
func isDecimal(e tables.Entry, part int, c claim) bool {
	return part == 1 && (e.Value != "" || !c.isPlainZero())
}

func (j *Judgement) partGrade(part int) *Grade {
	return [...]*Grade{&j.ValueGrade, &j.DecimalGrade}[part]
}

// explain diagnoses the wrong numbers of an entry, and writes its note.
func (k *checking) explain(ctx context.Context, i int) error {
	e, j, r := k.Entries[i], &k.Judgements[i], k.rows[i]
	both := e.Value != "" && e.Decimal != ""
	for part, text := range []string{e.Value, e.Decimal} {
		note := r.notes[part]
		if *j.partGrade(part) == Wrong {
			c, _ := parseClaim(text) // it was graded
			truth, err := k.truthAt(ctx, e.Parameters)
			if err != nil {
				return err
			}
			v := newValue(truth, k.Digits)
			note = joinNotes(v.diagnose(ctx, c, k.Tolerance, isDecimal(e, part, c), k.rivals(ctx, i, c)), note)
			if c.kind == decimal && v.Exact != nil && c.dec.Sign() != 0 && !k.Tolerance.set() {
				note = joinNotes(note, fmt.Sprintf("should be %.60s", j.Decimal))
			}
		}
		if both && (note != "" || *j.partGrade(part) != Correct) {
			note = [...]string{"fraction: ", "decimal: "}[part] + cmp.Or(note, string(*j.partGrade(part)))
		}
		j.Note = joinNotes(j.Note, note)
	}
	j.Note = joinNotes(j.Note, r.othersNotes)
	return nil
}

// rivals returns the rows that a wrong claim may come from: those of the next
// and the previous index, in the table or not, and those nearest in size.
func (k *checking) rivals(ctx context.Context, i int, c claim) []rival {
	if c.kind == notNumber {
		return nil
	}
	var rivals []rival
	own := k.Entries[i].Parameters
	add := func(parameters []string) {
		if t, err := k.truthAt(ctx, parameters); err == nil {
			rivals = append(rivals, rival{k.describe(parameters, own), newValue(t, k.Digits)})
		}
	}
	if n, ok := k.indexOf(i); ok {
		for _, other := range []int64{n + 1, n - 1} {
			parameters := slices.Clone(own)
			if parameters[k.index] = strconv.FormatInt(other, 10); other >= 0 {
				add(parameters)
			}
		}
	}
	at, _ := slices.BinarySearchFunc(k.bySize, c.log10(), func(j int, size float64) int { return cmp.Compare(k.rows[j].log10, size) })
	for _, j := range k.bySize[max(at-2, 0):min(at+2, len(k.bySize))] {
		// Three digits that pass are within 1% of the value.
		if other := k.Entries[j].Parameters; !slices.Equal(other, own) && math.Abs(k.rows[j].log10-c.log10()) < 0.01 {
			add(other)
		}
	}
	return rivals
}
