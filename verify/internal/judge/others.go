package judge

// The numbers beside an entry's value: further results, such as an imaginary
// part, and the bounds and the float64 that the formats for programs add.

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/deeptail/deeptail/tables"
)

// The ends of a column's name that say what it claims about another column.
const (
	lowerBound = "lower"
	upperBound = "upper"
	asFloat64  = "float64"
)

// An other is one of a listing's other columns.
type other struct {
	subject  string // the key of the number that it is about; empty for the value
	relation string // empty if the column gives that number itself
	digits   int    // for a float64, the other column that has the same number's digits, or -1
	unjudged atomic.Bool
}

var punctuation = sync.OnceValue(func() *strings.Replacer { return strings.NewReplacer("_", "", "-", "", " ", "") })

// columnKey is the same for loss-before and LossBefore.
func columnKey(name string) string { return strings.ToLower(punctuation().Replace(name)) }

// splitColumn reads the name of a column, such as imag-lower.
func splitColumn(name string) (subject, relation string) {
	key := columnKey(name)
	for _, relation := range []string{lowerBound, upperBound, asFloat64} {
		if subject, ok := strings.CutSuffix(key, relation); ok {
			return subject, relation
		}
	}
	return key, ""
}

func othersOf(listing *tables.Listing) []other {
	others := make([]other, len(listing.Others))
	for o, name := range listing.Others {
		others[o].subject, others[o].relation = splitColumn(name)
		if others[o].digits = -1; others[o].relation == asFloat64 {
			others[o].digits = slices.IndexFunc(listing.Others, func(name string) bool { return columnKey(name) == others[o].subject })
		}
	}
	return others
}

// other returns the truth for the column with the given key.
func (t Truth) other(key string) (Truth, bool) {
	for name, other := range t.Others {
		if columnKey(name) == key {
			return other, true
		}
	}
	return Truth{}, false
}

// gradeOthers lets a wrong number beside the value v make its entry wrong.
func (k *checking) gradeOthers(ctx context.Context, i int, v *value) error {
	e, j, r := k.Entries[i], &k.Judgements[i], &k.rows[i]
	for o, text := range e.Others {
		if text == "" {
			continue
		}
		column := &k.others[o]
		c := parseClaim(text)
		subject, digits := v, ""
		if column.subject == "decimal" {
			digits = e.Decimal
		} else if column.subject != "" && column.subject != "value" {
			t, known := v.other(column.subject)
			if column.digits >= 0 {
				digits = e.Others[column.digits]
			}
			// An empty cell has NaN for its float64, and a parameter's is no result.
			if !known || column.digits >= 0 && digits == "" {
				if c.isNumber() && column.digits < 0 && !k.isParameter(column.subject) {
					column.unjudged.Store(true)
				}
				continue
			}
			subject = newValue(t, k.Digits)
		}
		m, err := subject.beside(ctx, c, column.relation, digits, k.Tolerance)
		if err != nil {
			return fmt.Errorf("%s: %w", k.Others[o], err)
		}
		fails := m.grade == Wrong || m.grade == Unjudged
		if fails {
			j.Grade = worse(j.Grade, m.grade)
		}
		if j.Tie = j.Tie || m.tie; fails || m.tie {
			r.othersNotes = joinNotes(r.othersNotes, k.Others[o]+": "+m.note)
		}
	}
	return nil
}

func (k *checking) isParameter(key string) bool {
	return slices.ContainsFunc(k.Parameters, func(name string) bool { return columnKey(name) == key })
}
