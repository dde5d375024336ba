package tables

// Columns that supply a parameter without bearing its name.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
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

// stackSettings turns a two-way table, whose columns of values have headers such
// as "load = 0.7" and "load = 0.8", into one with a row for each value.
func stackSettings(t *layout.Table, q Query) error {
	var kept, stacked []int
	parameter, settings := "", make([]string, len(t.Header))
	for j, header := range t.Header {
		name, setting, found := strings.Cut(header, "=")
		if p := q.parameterNamed(name); found && p != "" && (parameter == "" || p == parameter) && t.Any(j, numeral.IsLike) {
			parameter, settings[j], stacked = p, strings.Trim(setting, "$ "), append(stacked, j)
		} else {
			kept = append(kept, j)
		}
	}
	if stacked == nil || q.Column != "" {
		return nil
	}
	if rows := len(stacked) * len(t.Rows); rows > scan.MaxRows || rows*(len(kept)+2) > scan.MaxFields {
		return scan.Errorf(0, "with a row for each value, the table is past the limit of %d rows or %d fields; split it", scan.MaxRows, scan.MaxFields)
	}
	pick := func(r scan.Row, last ...string) scan.Row {
		cells := make([]string, len(kept), len(kept)+len(last))
		for i, j := range kept {
			cells[i] = r.Cell(j)
		}
		r.Cells = append(cells, last...)
		return r
	}
	var rows []scan.Row
	for _, j := range stacked {
		for _, r := range t.Rows {
			rows = append(rows, pick(r, settings[j], r.Cell(j)))
		}
	}
	t.Header, t.Rows = pick(scan.Row{Cells: t.Header}, parameter, valueColumn).Cells, rows
	return nil
}
