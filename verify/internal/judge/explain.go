package judge

// The note on an entry, which is written once all entries are graded.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// explain diagnoses the wrong numbers of an entry, and writes its note.
func (k *checking) explain(ctx context.Context, i int) error {
	e, j, r := k.Entries[i], &k.Judgements[i], k.rows[i]
	both := e.Value != "" && e.Decimal != ""
	for part, text := range []string{e.Value, e.Decimal} {
		note := r.notes[part]
		if *j.partGrade(part) == Wrong && r.parameters == nil {
			c, err := readClaim(ctx, text)
			if err != nil {
				return err
			}
			truth, err := k.truthAt(ctx, e.Parameters)
			if err != nil {
				return err
			}
			if truth.Refusal == "" { // asking for a rival may have taken a shared expansion past its limit
				note = joinNotes(newValue(truth, k.Digits).diagnose(ctx, c, k.Tolerance, isDecimal(e, part, c), k.rivals(ctx, i, c)), note)
			}
			if c.kind == decimal && truth.Exact != nil && c.dec.Sign() != 0 && !k.Tolerance.set() {
				note = joinNotes(note, fmt.Sprintf("should be %.60s", j.Decimal))
			}
		}
		if both && *j.partGrade(part) != "" && (note != "" || *j.partGrade(part) != Correct) {
			note = [...]string{"fraction: ", "decimal: "}[part] + cmp.Or(note, string(*j.partGrade(part)))
		}
		j.Note = joinNotes(j.Note, note)
	}
	j.Note = joinNotes(j.Note, r.othersNotes, e.Note)
	return nil
}

// rivals returns the rows that a wrong claim may come from: those of the next
// and the previous index, in the table or not, and those nearest in size.
func (k *checking) rivals(ctx context.Context, i int, c claim) []rival {
	if !c.isNumber() {
		return nil
	}
	var rivals []rival
	own := k.Entries[i].Parameters
	add := func(parameters []string) {
		if t, err := k.truthAt(ctx, parameters); err == nil && (t.Exact != nil || t.Real != nil) {
			rivals = append(rivals, rival{k.describe(parameters, own), newValue(t, k.Digits)})
		}
	}
	if n, ok := k.indexOf(i); ok {
		for _, other := range []int64{n + 1, n - 1} {
			parameters := slices.Clone(own)
			// A table that has no negative index may come with a Truth that cannot take one.
			if parameters[k.index] = strconv.FormatInt(other, 10); other >= 0 || n < 0 {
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
