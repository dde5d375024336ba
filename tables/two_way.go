package tables

// Two-way tables, whose columns of values have headers such as "load = 0.7" and
// "load = 0.8".

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// A setting is one value of the parameter that runs across a table.
type setting struct {
	text    string
	columns []int // of the values, and then of each of their bounds, or -1
}

// findSettings returns the parameter that runs across a table, its settings, and
// the names of the bounds that JSON has beside the values, as "load=0.7-lower".
func findSettings(t *layout.Table, q Query) (parameter string, settings []setting, bounds []string) {
	columns := make(map[string]int)
	for j, header := range t.Header {
		columns[header] = j
	}
	for j, header := range t.Header {
		name, text, found := strings.Cut(header, "=")
		p := q.parameterNamed(name)
		if !found || p == "" || parameter != "" && p != parameter || !t.Any(j, isValue) && t.Any(j, func(cell string) bool { return cell != "" }) {
			continue
		}
		if dash := strings.LastIndex(header, "-"); dash > 0 && isBoundsColumn(header[dash+1:]) {
			if _, beside := columns[header[:dash]]; beside {
				if bound := header[dash+1:]; !slices.Contains(bounds, bound) && len(bounds) < maxQuoted {
					bounds = append(bounds, bound)
				}
				continue
			}
		}
		parameter, settings = p, append(settings, setting{strings.Trim(text, "$ "), []int{j}})
	}
	for i, s := range settings {
		for _, bound := range bounds {
			j, found := columns[t.Header[s.columns[0]]+"-"+bound]
			if !found {
				j = -1
			}
			settings[i].columns = append(settings[i].columns, j)
		}
	}
	return parameter, settings, bounds
}

// isValue reports whether a cell is a number or a formula.
func isValue(cell string) bool {
	if numeral.IsLike(cell) {
		return true
	}
	_, err := numeral.ParseCell(cell)
	return err == nil
}

// stackSettings turns a two-way table into one with a row for each value.
func stackSettings(t *layout.Table, q Query) error {
	parameter, settings, bounds := findSettings(t, q)
	if settings == nil || q.Column != "" {
		return nil
	}
	stacked := make(map[int]bool)
	for _, s := range settings {
		for _, j := range s.columns {
			stacked[j] = true
		}
	}
	var kept []int
	for j := range t.Header {
		if !stacked[j] {
			kept = append(kept, j)
		}
	}
	width := len(kept) + 2 + len(bounds)
	if rows := len(settings) * len(t.Rows); rows > scan.MaxRows || rows > scan.MaxFields/width {
		return scan.Errorf(0, "with a row for each value, the table is past the limit of %d rows or %d fields; split it", scan.MaxRows, scan.MaxFields)
	}
	appendCells := func(cells []string, r scan.Row, columns []int) []string {
		for _, j := range columns {
			cells = append(cells, r.Cell(j))
		}
		return cells
	}
	var rows []scan.Row
	for _, s := range settings {
		for _, r := range t.Rows {
			r.Cells = appendCells(append(appendCells(make([]string, 0, width), r, kept), s.text), r, s.columns)
			rows = append(rows, r)
		}
	}
	t.Header, t.Rows = slices.Concat(appendCells(nil, scan.Row{Cells: t.Header}, kept), []string{parameter, valueColumn}, bounds), rows
	return nil
}
