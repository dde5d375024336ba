package sweep

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

// Results are the rows of a finished sweep, in the order of the grid.
type Results struct {
	Notes []string // what --compare had to leave out, and why

	sweep *Sweep
	rows  []*row
}

func (s *Sweep) collect(outcomes [][]row) *Results {
	r := &Results{sweep: s}
	var firstFaults []*row
	faults := map[string]int{}
	for _, rows := range outcomes {
		for i := range rows {
			if rows[i].fault == nil {
				r.rows = append(r.rows, &rows[i])
				continue
			}
			method := rows[i].point[param.Method].Text
			if faults[method]++; faults[method] == 1 {
				firstFaults = append(firstFaults, &rows[i])
			}
		}
	}
	for _, first := range firstFaults {
		method, where := first.point[param.Method].Text, ""
		if at := asFlags(first.point, s.swept()); at != "" {
			where = " with " + at
		}
		if others := faults[method] - 1; others > 0 {
			where += fmt.Sprintf(" and in %d more", others)
		}
		r.Notes = append(r.Notes, fmt.Sprintf("%s is left out%s: %s", method, where, reason(first.fault)))
	}
	if s.Compare && len(s.Grid[param.Method]) == 0 && len(r.rows) == len(outcomes) && len(faults) == 0 {
		r.Notes = append(r.Notes, "no approximation applies to this quantity of this model")
	}
	return r
}

// reason words err without the name of a flag that the user may not have given.
func reason(err error) string {
	if refusal, ok := errors.AsType[*queue.ParameterError](err); ok {
		return refusal.Reason
	}
	return err.Error()
}

// asFlags writes some of a point's parameters, as in "--load 0.8 --buffer 50".
func asFlags(point param.Point, xs []param.Param) string {
	var words []string
	for _, x := range xs {
		if point[x] != nil {
			words = append(words, x.String(), point[x].Text)
		}
	}
	return strings.Join(words, " ")
}

// params returns the parameters that some row has.
func (r *Results) params() []param.Param {
	return slices.DeleteFunc(param.All(), func(x param.Param) bool {
		return !slices.ContainsFunc(r.rows, func(row *row) bool { return row.point[x] != nil })
	})
}

// The columns that follow the parameters in every table, and under --compare.
const valueColumn, errorColumn = "value", "error"

// shown returns the parameters that get a column. To fit a terminal, that format has
// none for a default that was not typed. A compact table has none for a constant.
func (r *Results) shown(format tables.Format, compact bool) []param.Param {
	return slices.DeleteFunc(r.params(), func(x param.Param) bool {
		first := r.rows[0].point[x]
		varies := func(other *row) bool { return other.point[x] == nil || other.point[x].Text != first.Text }
		return format == tables.Terminal && x.Default() != nil && x != param.Method && len(r.sweep.Grid[x]) == 0 ||
			compact && first != nil && !slices.ContainsFunc(r.rows, varies)
	})
}

func namesOf(params []param.Param) (names []string) {
	for _, x := range params {
		names = append(names, x.Name())
	}
	return names
}

// fieldNames returns the columns that follow the parameters.
func (r *Results) fieldNames() (names []string) {
	for _, row := range r.rows {
		for _, f := range row.fields {
			if !slices.Contains(names, f.name) {
				names = append(names, f.name)
			}
		}
	}
	return names
}

// Table returns a column for each parameter, then the value and the other fields.
func (r *Results) Table(format tables.Format, compact bool) *tables.Table {
	params := r.shown(format, compact)
	t := &tables.Table{Columns: append(namesOf(params), r.fieldNames()...), Rows: make([][]tables.Cell, len(r.rows))}
	known := paramCells{}
	for i, row := range r.rows {
		t.Rows[i] = known.of(row.point, params, len(t.Columns))
		for _, f := range row.fields {
			t.Rows[i][slices.Index(t.Columns, f.name)] = f.cell
		}
	}
	return t
}

// paramCells remembers the cell of each number, which many rows repeat.
type paramCells map[*param.Value]tables.Cell

// of returns a row of the given length that starts with some of a point's parameters.
func (known paramCells) of(point param.Point, params []param.Param, length int) []tables.Cell {
	cells := make([]tables.Cell, length)
	for j, x := range params {
		switch v := point[x]; {
		case v == nil:
		case !x.Numeric():
			cells[j] = tables.Text(v.Text)
		default:
			if _, ok := known[v]; !ok {
				known[v] = tables.Numeral(v.Text)
			}
			cells[j] = known[v]
		}
	}
	return cells
}
