package judge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
)

const defaultDigits = 20

// A Checker judges tables. See verify.Checker for its fields.
type Checker struct {
	Truth     func(ctx context.Context, parameters []string) (Truth, error)
	Tolerance Tolerance
	Digits    int
	Index     string
	Progress  func(done, total int)
}

// A Judgement is the verdict on an entry. See verify.Judgement for its fields.
type Judgement struct {
	Entry                           tables.Entry
	Grade, ValueGrade, DecimalGrade Grade
	Value, Decimal                  string
	RightDigits                     int
	Note                            string
}

// A Result has a judgement for each entry, in order, and names the missing and
// the repeated indices, as "n = 29".
type Result struct {
	Judgements        []Judgement
	Missing, Repeated []string
}

// A checking is one run of a Checker.
type checking struct {
	Checker
	*tables.Listing
	Result
	index  int   // of Index among the parameters, or -1
	rows   []row // for each entry
	bySize []int // the entries, by the size of their right values
}

type row struct {
	truth Truth
	log10 float64   // of the right value's size
	notes [2]string // on the value and on the decimal
}

// Check judges every entry.
func (c Checker) Check(ctx context.Context, listing *tables.Listing) (*Result, error) {
	c.Digits = cmp.Or(c.Digits, defaultDigits)
	switch {
	case c.Truth == nil:
		return nil, errors.New("the checker has no Truth to compare with")
	case c.Digits < 1 || c.Digits > precise.MaxDigits:
		return nil, fmt.Errorf("%d digits is outside the limit; ask for 1 to %d", c.Digits, precise.MaxDigits)
	case c.Tolerance.Relative != nil && c.Tolerance.Relative.Sign() < 0:
		return nil, errors.New("the relative tolerance is negative; give 0 or more")
	case listing == nil || len(listing.Entries) == 0:
		return nil, errors.New("there are no entries to judge; give at least one")
	}
	n := len(listing.Entries)
	k := &checking{Checker: c, Listing: listing, index: slices.Index(listing.Parameters, c.Index), rows: make([]row, n)}
	k.Judgements = make([]Judgement, n)
	if err := k.forEach(ctx, k.grade, c.Progress); err != nil {
		return nil, err
	}
	for i := range n {
		k.bySize = append(k.bySize, i)
	}
	slices.SortStableFunc(k.bySize, func(i, j int) int { return cmp.Compare(k.rows[i].log10, k.rows[j].log10) })
	if err := k.forEach(ctx, k.explain, nil); err != nil {
		return nil, err
	}
	k.findRepeats()
	k.findGaps()
	return &k.Result, ctx.Err()
}

// forEach runs f on the entries, on all cores, and returns the error of the first to fail.
func (k *checking) forEach(ctx context.Context, f func(context.Context, int) error, progress func(done, total int)) error {
	var (
		next    atomic.Int64
		workers sync.WaitGroup
		mu      sync.Mutex
		done    int
	)
	total, failures := len(k.Entries), make([]error, len(k.Entries))
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < total && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				if err := f(ctx, i); err != nil {
					failures[i] = fmt.Errorf("%s:%d: %w", k.Name, k.Entries[i].Line, err)
					next.Store(int64(total))
				} else if progress != nil {
					mu.Lock()
					done++
					progress(done, total)
					mu.Unlock()
				}
			}
		})
	}
	workers.Wait()
	return cmp.Or(ctx.Err(), cmp.Or(failures...))
}

func (k *checking) truthAt(ctx context.Context, parameters []string) (Truth, error) {
	t, err := k.Truth(ctx, parameters)
	if err == nil && t.Exact == nil && t.Real == nil {
		err = errors.New("there is no value to compare with")
	}
	return t, err
}

// grade judges the numbers of an entry.
func (k *checking) grade(ctx context.Context, i int) (err error) {
	e, j, r := k.Entries[i], &k.Judgements[i], &k.rows[i]
	if len(e.Parameters) != len(k.Parameters) {
		return fmt.Errorf("the entry has %d parameters and the listing %d", len(e.Parameters), len(k.Parameters))
	}
	if r.truth, err = k.truthAt(ctx, e.Parameters); err != nil {
		return err
	}
	v, shown := newValue(r.truth, k.Digits), k.Digits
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
		m, err := v.number(ctx, c, k.Tolerance, part == 1 && e.Value != "")
		if err != nil {
			return err
		}
		*j.partGrade(part), r.notes[part] = m.grade, m.note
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
	d, err := v.round(ctx, shown)
	if j.Value, r.log10 = d.String(), d.Log10(); v.Exact != nil {
		j.Value = v.Exact.RatString()
	}
	return err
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
			v := newValue(r.truth, k.Digits)
			note = joinNotes(v.diagnose(ctx, c, k.Tolerance, both && part == 1, k.rivals(ctx, i, c)), note)
			if c.kind == decimal && v.Exact != nil && c.dec.Sign() != 0 {
				note = joinNotes(note, fmt.Sprintf("should be %.60s", j.Decimal))
			}
		}
		if both && (note != "" || *j.partGrade(part) != Correct) {
			note = [...]string{"fraction: ", "decimal: "}[part] + cmp.Or(note, string(*j.partGrade(part)))
		}
		j.Note = joinNotes(j.Note, note)
	}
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
	if n, ok := k.indexOf(i); ok {
		for _, other := range []int64{n + 1, n - 1} {
			parameters := slices.Clone(own)
			parameters[k.index] = strconv.FormatInt(other, 10)
			if t, err := k.truthAt(ctx, parameters); err == nil && other >= 0 {
				rivals = append(rivals, rival{k.describe(parameters, own), newValue(t, k.Digits)})
			}
		}
	}
	at, _ := slices.BinarySearchFunc(k.bySize, c.log10(), func(j int, size float64) int { return cmp.Compare(k.rows[j].log10, size) })
	for _, j := range k.bySize[max(at-2, 0):min(at+2, len(k.bySize))] {
		// Three digits that pass are within 1% of the value.
		if other := k.Entries[j].Parameters; !slices.Equal(other, own) && math.Abs(k.rows[j].log10-c.log10()) < 0.01 {
			rivals = append(rivals, rival{k.describe(other, own), newValue(k.rows[j].truth, k.Digits)})
		}
	}
	return rivals
}

// describe names parameters, as "n = 18", leaving out those that are as in like.
func (k *checking) describe(parameters, like []string) string {
	var parts []string
	for p, name := range k.Parameters {
		if like == nil || parameters[p] != like[p] {
			parts = append(parts, name+" = "+parameters[p])
		}
	}
	return strings.Join(parts, ", ")
}
