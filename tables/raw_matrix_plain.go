package tables

// Matrices without brackets, as a spreadsheet or a console has them.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// plainMatrices takes the rows of numbers out of a grid, without their labels.
func plainMatrices(grid *scan.Grid, lines []string, t *layout.Table) (all []rawMatrix, err error) {
	labelled, parted, previous := false, true, 0
	columns, lastColumn := make(map[string]int), 0 // of the header, by name; and that of the last row's label
	// Where no row starts with a number, an empty first cell is a label that is not repeated.
	margin := !slices.ContainsFunc(grid.Rows, func(r scan.Row) bool { return numeral.IsLike(r.Cell(0)) })
	for _, r := range grid.Rows {
		if !slices.ContainsFunc(r.Cells, numeral.IsLike) || isNumbering(r) {
			if len(r.Cells) > 1 {
				t.Header, labelled = r.Cells, r.Cells[0] == "" && r.Cells[1] != "" || isNumbering(r)
				for j, name := range r.Cells {
					columns[name] = j
				}
			} else if !blockLabel().MatchString(r.Cells[0]) {
				t.Aside = append(t.Aside, scan.Line{Number: r.Line, Text: r.Cells[0]})
			}
			parted = true
			continue
		}
		for ; previous < r.Line-1; previous++ {
			parted = parted || strings.Trim(lines[previous], " \t,;") == ""
		}
		previous = r.Line
		if labelled && numeral.Is(r.Cells[0]) && len(r.Cells) > 1 {
			r.Cells = r.Cells[1:]
		}
		for len(r.Cells) > 1 && !numeral.IsLike(r.Cells[0]) && !scan.StartsWithNumber(r.Cells[0]) && (margin || blockLabel().MatchString(r.Cells[0])) {
			if j, ok := columns[r.Cells[0]]; ok && r.Cells[0] != "" {
				if j < lastColumn && !parted {
					return nil, scan.Errorf(r.Line, "the row %.20q is not in the place of its column; give the rows and the columns in one order", r.Cells[0])
				}
				lastColumn = j
			}
			r.Cells = r.Cells[1:]
		}
		if parted {
			all, parted = append(all, rawMatrix{}), false
		}
		all[len(all)-1].rows = append(all[len(all)-1].rows, r)
	}
	if len(all) > 1 && !slices.ContainsFunc(all, func(r rawMatrix) bool { return len(r.rows) > 1 }) { // a blank line follows every row
		for _, r := range all[1:] {
			all[0].rows = append(all[0].rows, r.rows...)
		}
		all = all[:1]
	}
	for _, r := range all {
		r.dropEmptyColumns()
	}
	return all, nil
}

// isNumbering recognises a header that numbers the columns after a corner: ",0,1".
func isNumbering(r scan.Row) bool {
	if len(r.Cells) < 3 || numeral.IsLike(r.Cells[0]) || r.Cells[0] != "" && !strings.ContainsAny(r.Cells[0], `\/`) {
		return false
	}
	first, err := strconv.Atoi(r.Cells[1])
	return err == nil && first <= 1 && r.Cells[2] == strconv.Itoa(first+1)
}

// dropEmptyColumns removes the gaps between matrices that stand side by side.
func (r rawMatrix) dropEmptyColumns() {
	var filled []bool
	for _, row := range r.rows {
		filled = append(filled, make([]bool, max(0, len(row.Cells)-len(filled)))...)
		for j, cell := range row.Cells {
			filled[j] = filled[j] || cell != ""
		}
	}
	for i, row := range r.rows {
		r.rows[i].Cells = nil
		for j, cell := range row.Cells {
			if filled[j] {
				r.rows[i].Cells = append(r.rows[i].Cells, cell)
			}
		}
	}
}
