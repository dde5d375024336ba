package layout

// Tables that are not laid out as one row for each entry.

import (
	"slices"

	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// standUp turns a table that runs across the page, with a known name at the
// start of each of its rows, into one that runs down it.
func (t *Table) standUp(known map[string]bool) {
	width := len(t.Rows[0].Cells)
	var names []string
	for _, r := range t.Rows {
		name := scan.Key(r.Cell(0))
		if name == "" || !known[name] || slices.Contains(names, name) || len(r.Cells) != width || !numeral.IsLike(r.Cell(1)) {
			return
		}
		names = append(names, name)
	}
	rows := make([]scan.Row, width)
	for j := range rows {
		rows[j].Line = t.Rows[len(t.Rows)-1].Line
		for _, r := range t.Rows {
			rows[j].Cells = append(rows[j].Cells, r.Cells[j])
		}
	}
	t.Rows = rows
}

// StandUpIndices turns a line of rising indices over a line of values into two
// columns. R prints a table so, in several such pairs of lines if it is wide.
func (t *Table) StandUpIndices() {
	if t.Named() || t.List || t.Continued || len(t.Rows)%2 != 0 || t.Rows[0].Symbol != "" || len(t.Header) < 2 {
		return
	}
	var rows []scan.Row
	for pair := range slices.Chunk(t.Rows, 2) {
		if len(pair[0].Cells) != len(pair[1].Cells) {
			return
		}
		for j, index := range pair[0].Cells {
			rows = append(rows, scan.Row{Line: pair[1].Line, Cells: []string{index, pair[1].Cells[j]}})
		}
	}
	across, down := (&Table{Rows: rows}).Wholes(0), t.Wholes(0)
	narrow := len(t.Header) == 2
	switch {
	case !Rising(across), narrow && len(t.Rows) > 2, Consecutive(down) && (narrow || !t.Padded):
		return // the first column has the indices, or may have
	case narrow && !t.Padded:
		if Consecutive(across) {
			t.Doubt("each line is read as an index and its value; if the first line has the indices, put them in a column")
		}
		return
	case narrow || !t.Padded:
		t.Doubt("line %d is read as the indices, and the line under it as their values", t.Rows[0].Line)
	}
	t.Header, t.Rows = []string{"", ""}, rows
}

// unfold stacks the halves of a table that a page shows side by side, under a
// header such as n, b, n, b.
func (t *Table) unfold() {
	period := 1 + slices.Index(t.Header[1:], t.Header[0])
	if period < 2 || t.Header[0] == "" || len(t.Header)%period != 0 || !slices.Equal(t.Header[period:], t.Header[:len(t.Header)-period]) {
		return
	}
	var rows []scan.Row
	for start := 0; start < len(t.Header); start += period {
		for _, r := range t.Rows {
			r.Cells = r.Cells[min(start, len(r.Cells)):min(start+period, len(r.Cells))]
			if first(r) != "" {
				rows = append(rows, r)
			}
		}
	}
	if rows != nil {
		t.Header, t.Rows = t.Header[:period], rows
	}
}

// dropEmptyMargin removes the columns to the left of a table that does not
// start in a spreadsheet's first column.
func (t *Table) dropEmptyMargin() {
	margin := 0
	for margin+1 < len(t.Header) && t.Header[margin] == "" && !t.Any(margin, func(c string) bool { return c != "" }) {
		margin++
	}
	t.DropColumns(margin)
}

// dropEllipsis removes the "..." that ends a list.
func (t *Table) dropEllipsis() {
	if last := len(t.Rows) - 1; t.List && last > 0 && slices.Contains([]string{"...", "…", `\dots`, `\ldots`, `\cdots`}, t.Rows[last].Cell(0)) {
		t.Rows = t.Rows[:last]
	}
}

// IsList reports whether the rows are only the lines of a list: there is one, or
// commas carry each on to the next, or all but a shorter last one are equally wide.
// A first column that could be indices makes a table of them.
func (t *Table) IsList() bool {
	const wide = 4 // no table without a header has so many columns
	last := len(t.Rows) - 1
	switch {
	case t.Named() || t.List || t.Rows[0].Symbol != "":
		return false
	case last == 0:
		return true
	case len(t.Header) < wide && Consecutive(t.Wholes(0)), len(t.Header) == 2 && Rising(t.Wholes(0)):
		return false
	}
	return t.Continued || len(t.Header) >= wide && len(t.Rows[last].Cells) < len(t.Header) &&
		!slices.ContainsFunc(t.Rows[:last], func(r scan.Row) bool { return len(r.Cells) != len(t.Header) })
}

// Flatten turns the cells of a table into a list, line after line.
func (t *Table) Flatten() {
	count := 0
	for _, r := range t.Rows {
		count += len(r.Cells)
	}
	rows := make([]scan.Row, 0, count)
	for _, r := range t.Rows {
		for j := range r.Cells {
			rows = append(rows, scan.Row{Line: r.Line, Cells: r.Cells[j : j+1]})
		}
	}
	t.Header, t.Rows, t.List = []string{""}, rows, true
	t.dropEllipsis()
}
