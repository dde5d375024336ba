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
	if margin > 0 {
		t.Header, t.Rows = t.Header[margin:], slices.Clone(t.Rows)
		for i, r := range t.Rows {
			t.Rows[i].Cells = r.Cells[min(margin, len(r.Cells)):]
		}
	}
}

// dropEllipsis removes the "..." that ends a list.
func (t *Table) dropEllipsis() {
	if last := len(t.Rows) - 1; t.List && last > 0 && slices.Contains([]string{"...", "…", `\dots`, `\ldots`}, t.Rows[last].Cell(0)) {
		t.Rows = t.Rows[:last]
	}
}

// Transpose turns a table of one row into a list.
func (t *Table) Transpose() {
	row := t.Rows[0]
	t.Header, t.Rows, t.List = []string{""}, make([]scan.Row, len(row.Cells)), true
	for j := range row.Cells {
		t.Rows[j] = scan.Row{Line: row.Line, Cells: row.Cells[j : j+1]}
	}
	t.dropEllipsis()
}
