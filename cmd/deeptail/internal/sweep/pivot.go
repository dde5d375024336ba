package sweep

// Two-way tables.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/tables"
)

// maxPivotColumns is the most values of a pivot. A table that is wider is better left long.
const maxPivotColumns = 1000

// PivotParam returns the parameter with the given name, if its values can be the columns of a two-way table.
func (s *Sweep) PivotParam(name string) (param.Param, error) {
	var known []string
	for _, x := range param.All() {
		if len(s.Grid[x]) > 1 || x == param.Method && s.Compare || x == s.Index && s.jobs[0].index != nil {
			known = append(known, x.Name())
		}
	}
	x, _ := param.Named(strings.TrimPrefix(name, "--"))
	switch {
	case s.Complex:
		return 0, fmt.Errorf("--pivot: is not supported for %s: a cell holds one real number, so write the table in its long form", s.Name)
	case known == nil:
		return 0, fmt.Errorf("--pivot: nothing is swept: give a flag a list or a range, as in --load 0.8,0.9 --pivot load")
	case x < 0 || !slices.Contains(known, x.Name()):
		return 0, fmt.Errorf("--pivot: %.40q is not swept: %s", name, spelling.Advice(name, known))
	case len(s.Grid[x]) > maxPivotColumns:
		return 0, fmt.Errorf("--pivot: %d columns are past the limit of %d: pivot a flag with fewer values", len(s.Grid[x]), maxPivotColumns)
	}
	return x, nil
}

// Pivot returns the values in a column for each setting of x, headed as in "load=0.8",
// after the columns of the other parameters. The other fields of a result are left out.
func (r *Results) Pivot(x param.Param, format tables.Format, compact bool) *tables.Table {
	// The terms belong to some methods only, so a table of methods has a column for them only if they are swept.
	params := slices.DeleteFunc(r.shown(format, compact), func(y param.Param) bool {
		return y == x || x == param.Method && y == param.Terms && len(r.sweep.Grid[y]) < 2
	})
	t := &tables.Table{Columns: namesOf(params)}
	columns, rows := map[string]int{}, map[string]int{}
	for _, row := range r.rows {
		if heading := pivotHeading(x, row.point[x]); columns[heading] == 0 {
			t.Columns = append(t.Columns, heading)
			columns[heading] = len(t.Columns)
		}
	}
	known := paramCells{}
	for _, row := range r.rows {
		cells := known.of(row.point, params, len(t.Columns))
		key := fmt.Sprintf("%q", cells[:len(params)])
		if _, seen := rows[key]; !seen {
			rows[key], t.Rows = len(t.Rows), append(t.Rows, cells)
		}
		t.Rows[rows[key]][columns[pivotHeading(x, row.point[x])]-1] = row.fields[0].cell
	}
	return t
}

// pivotHeading names the column of one setting. A row without that parameter, such
// as the exact value among the terms of a series, keeps the usual name.
func pivotHeading(x param.Param, v *param.Value) string {
	if v == nil {
		return valueColumn
	}
	return x.Name() + "=" + v.Text
}
