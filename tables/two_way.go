package tables

// Two-way tables, whose columns of values have headers such as "load = 0.7" and
// "load = 0.8".

import (
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// stackSettings turns a two-way table into one with a row for each value.
func stackSettings(t *layout.Table, q Query) error {
	var kept, stacked []int
	parameter, settings := "", make([]string, len(t.Header))
	for j, header := range t.Header {
		name, setting, found := strings.Cut(header, "=")
		if p := q.parameterNamed(name); found && p != "" && (parameter == "" || p == parameter) && holdsValues(t, j) {
			parameter, settings[j], stacked = p, strings.Trim(setting, "$ "), append(stacked, j)
		} else {
			kept = append(kept, j)
		}
	}
	if stacked == nil || q.Column != "" {
		return nil
	}
	if rows := len(stacked) * len(t.Rows); rows > scan.MaxRows || rows > scan.MaxFields/(len(kept)+2) {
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

// holdsValues reports whether a column has a number or a formula. One that is
// empty counts too, so that its entries are reported as missing.
func holdsValues(t *layout.Table, column int) bool {
	return !t.Any(column, func(cell string) bool { return cell != "" }) || t.Any(column, func(cell string) bool {
		if numeral.IsLike(cell) {
			return true
		}
		_, err := numeral.ParseCell(cell)
		return err == nil
	})
}
