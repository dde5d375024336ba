package audit

// A table that goes past a limit is judged as far as the limit allows.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
)

// limitWording finds the refusals for size that have no type of their own: a
// *queue.ParameterError has the same type for a bad value as for a large one.
// TestEachKindOfLimitLeavesARowUnjudged holds the other packages to these words.
var limitWording = pattern.New(`\b(pass|passes|past|outside|below|within|to|and) (the|every|its) limit\b`)

// pastLimit reports whether err refuses a value for its size or its cost.
func pastLimit(err error) bool {
	if err == nil || errors.Is(err, precise.ErrNotCertified) || errors.Is(err, field.ErrUndefined) {
		return false
	}
	return errors.Is(err, field.ErrTooLarge) || limitWording().MatchString(err.Error())
}

// withoutRemedy cuts the advice off a refusal. It is about a flag, not about a row.
func withoutRemedy(err error) string {
	text := err.Error()
	cause, rest, found := strings.Cut(text, " limit")
	if end := strings.IndexAny(rest, ":;"); found && end >= 0 {
		return cause + " limit" + rest[:end]
	}
	return text
}

// cheapOrder is the order up to which a series may be expanded for the sake of a note or a remark.
const cheapOrder = 400

// A ceiling is the greatest index to which a series is expanded, where the table goes further.
type ceiling struct {
	index  int64
	reason error
}

// indexOf returns the entry's index, if it has one that is an integer.
func (a *Audit) indexOf(cells []string) (n int64, ok bool) {
	if a.index < 0 {
		return 0, false
	}
	n, err := strconv.ParseInt(cells[a.index], 10, 48)
	return n, err == nil
}

// planAll plans every entry. That refuses a bad one before any work, and lets a
// series be expanded once, to the highest order. It returns the entry with the
// greatest index among those within the limits.
func (a *Audit) planAll(ctx context.Context, listing *tables.Listing) (*tables.Entry, error) {
	var top *tables.Entry
	var highest int64
	var refusal error
	for i, e := range listing.Entries {
		_, _, err := a.plan(ctx, e.Parameters)
		n, _ := a.indexOf(e.Parameters)
		switch {
		case err == nil && (top == nil || n > highest):
			top, highest = &listing.Entries[i], n
		case err != nil && !pastLimit(err):
			return nil, fmt.Errorf("%s:%d: %w%s", listing.Name, e.Line, err, a.renamingAdvice(listing, err))
		case err != nil && refusal == nil:
			refusal = fmt.Errorf("%s:%d: %w", listing.Name, e.Line, err)
		}
	}
	if top == nil {
		return nil, refusal
	}
	return top, nil
}

// withinLimits plans the entries, and returns the audit that is to judge them. All
// coefficients come from one expansion, whose size is known only once it is tried.
// If it is refused, a new audit stops at a lower index.
func (a *Audit) withinLimits(ctx context.Context, listing *tables.Listing) (*Audit, error) {
	for {
		top, err := a.planAll(ctx, listing)
		if err != nil || a.Index != param.N {
			return a, err
		}
		n, _ := a.indexOf(top.Parameters)
		if _, _, err = a.solve(ctx, top.Parameters); !pastLimit(err) {
			a.stopAt(n, listing)
			return a, nil // any other failure recurs when its entry is judged
		} else if n <= 0 {
			return nil, err
		}
		a = a.fork()
		a.ceiling = &ceiling{n * 3 / 4, fmt.Errorf("to order %d: %w", n, err)}
	}
}

// stopAt keeps a long series from being expanded again, to one more term, only so
// that the judge can tell whether a wrong last entry belongs to the next index.
func (a *Audit) stopAt(n int64, listing *tables.Listing) {
	beyond := func(e tables.Entry) bool { m, _ := a.indexOf(e.Parameters); return m > n }
	if n > cheapOrder && !slices.ContainsFunc(listing.Entries, beyond) {
		a.ceiling = &ceiling{n, errors.New("the table ends before this index")}
	}
}
