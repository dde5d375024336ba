package judge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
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
	Tie                             bool
	Note, RelativeError             string
}

// A Result has a judgement for each entry, in order, and names the missing and
// the repeated indices, as "n = 29".
type Result struct {
	Judgements        []Judgement
	Missing, Repeated []string
	Unjudged          []string // the listing's other columns that have a number and no truth for it
	Advice            string   // on the tolerance that would pass floating-point output, if any
}

// A checking is one run of a Checker.
type checking struct {
	Checker
	*tables.Listing
	Result
	index  int   // of Index among the parameters, or -1
	rows   []row // for each entry
	bySize []int // the entries, by the size of their right values
	others []other
}

// A row is what grading leaves for explaining. It keeps no truth, which may
// hold a whole model in memory.
type row struct {
	log10       float64   // of the right value's size
	notes       [2]string // on the value and on the decimal
	othersNotes string

	names, parameters []string // in the entry, and in the right value
	measured          string   // the number whose relative error is given
	inexact, computed bool     // that number is one that a tolerance applies to, and looks like a float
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
	k := c.start(listing)
	if err := k.forEach(ctx, k.grade, c.Progress); err != nil {
		return nil, err
	}
	k.withdrawStrangers()
	for i := range k.rows {
		k.bySize = append(k.bySize, i)
	}
	slices.SortStableFunc(k.bySize, func(i, j int) int { return cmp.Compare(k.rows[i].log10, k.rows[j].log10) })
	if err := k.forEach(ctx, k.explain, nil); err != nil {
		return nil, err
	}
	if err := k.advise(ctx); err != nil {
		return nil, err
	}
	k.findRepeats()
	k.findGaps()
	for o, name := range listing.Others {
		if k.others[o].unjudged.Load() {
			k.Unjudged = append(k.Unjudged, name)
		}
	}
	return &k.Result, ctx.Err()
}

func (c Checker) start(listing *tables.Listing) *checking {
	n := len(listing.Entries)
	k := &checking{Checker: c, Listing: listing, index: slices.Index(listing.Parameters, c.Index), rows: make([]row, n)}
	k.Judgements, k.others = make([]Judgement, n), othersOf(listing)
	return k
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
	subject, _ := splitColumn(k.Column)
	if other, ok := t.other(subject); ok {
		t = other
	}
	if err == nil && t.Exact == nil && t.Real == nil && t.Polynomial == "" && t.Refusal == "" {
		err = errors.New("there is no value to compare with")
	}
	return t, err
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
