package tables

// Columns that supply a parameter without bearing its name.

import (
	"fmt"
	"slices"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// parameterNamed returns the parameter that has a name or a synonym, or "".
func (q Query) parameterNamed(name string) string {
	same := func(other string) bool { return scan.Key(other) == scan.Key(name) }
	for _, p := range q.Parameters {
		if same(p) || slices.ContainsFunc(q.Synonyms[p], same) {
			return p
		}
	}
	return ""
}

// renameSynonyms gives their parameters' names to the columns that have another
// one, and says so.
func renameSynonyms(t *layout.Table, q Query) (remarks []string) {
	t.Header = slices.Clone(t.Header) // the sheet's own is shared
	for j, header := range t.Header {
		if p := q.parameterNamed(header); p != "" && t.Find(p) < 0 && scan.Key(header) != scan.Key(q.Column) {
			remarks = append(remarks, takenAs(t, j, p))
			t.Header[j] = p
		}
	}
	return remarks
}

func takenAs(t *layout.Table, column int, parameter string) string {
	return fmt.Sprintf("column %s is taken as %s", columnTitle(t, column), parameter)
}
