package source

// A table of source code as rows of cells.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// Check returns the fault that keeps a table from being read at all, if any.
func (t Table) Check() error {
	if t.Fault != "" {
		return scan.Errorf(t.Line, "%s cannot be read: %s", cmp.Or(t.Name, "the list"), t.Fault)
	}
	return firstFatal(t.Items)
}

func firstFatal(items []Item) error {
	for _, item := range items {
		if item.Fatal {
			return scan.Errorf(item.Line, "the entries cannot be counted: %s", item.Unread)
		}
		if err := firstFatal(item.Row); err != nil {
			return err
		}
	}
	return nil
}

// Grid lays a table out as a list, as a column of indices and one of values, or
// as the rows that it has.
func (t Table) Grid() (*scan.Grid, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	grid := &scan.Grid{Separator: ','}
	remark := func(text string) { grid.Doubts = append(grid.Doubts, scan.Line{Number: t.Line, Text: text}) }
	if t.Remark != "" {
		remark(t.Remark)
	}
	if t.Wrapper != "" {
		remark("the list is read as it stands, before it is passed to " + t.Wrapper)
	}
	if areFractions(t.Items) {
		remark("each pair is read as a numerator and a denominator")
		t.Items = slices.Clone(t.Items)
		for i, pair := range t.Items {
			t.Items[i] = quotient(pair.Row[0], pair.Row[1])
		}
	}
	if slices.ContainsFunc(t.Items, isRow) {
		grid.Remedy = "or pick one row with --lines, or with --array " + t.Name + "[1]"
		return grid, t.addRows(grid)
	}
	indexed := slices.ContainsFunc(t.Items, func(item Item) bool { return item.Index != "" })
	if grid.List = !indexed; indexed {
		grid.Header = []string{"n", "value"}
	}
	index := -1
	for _, item := range t.Items {
		row := scan.Row{Line: item.Line, Cells: []string{item.Text}, Note: item.Note, Unread: item.unread()}
		if indexed { // in C and Go, an entry without an index follows the one before
			text := cmp.Or(item.Index, strconv.Itoa(index+1))
			index, _ = strconv.Atoi(text)
			row.Cells = []string{text, item.Text}
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid, nil
}

func isRow(item Item) bool { return item.Row != nil }

// unread returns why an entry is not understood. NaN is understood, and wrong.
func (item Item) unread() string {
	if numeral.IsPlaceholder(item.Text) {
		return ""
	}
	return item.Unread
}

// areFractions reports whether the rows are pairs of integers whose first members
// do not rise, as indices would.
func areFractions(rows []Item) bool {
	whole := func(item Item) string { return strings.TrimSuffix(item.Text, ".0") }
	rising, previous := true, 0
	for i, r := range rows {
		if len(r.Row) != 2 || !isInteger(whole(r.Row[0])) || !isInteger(whole(r.Row[1])) {
			return false
		}
		n, err := strconv.Atoi(whole(r.Row[0]))
		rising, previous = rising && err == nil && (i == 0 || n > previous), n
	}
	return !rising && slices.ContainsFunc(rows, func(r Item) bool { return r.Row[0].Text[0] == '-' || whole(r.Row[0]) == "1" })
}

func (t Table) addRows(grid *scan.Grid) error {
	for _, r := range t.Items {
		if r.Row == nil {
			return scan.Errorf(r.Line, "%.40q stands among rows but is not one; give every row in brackets", r.Text)
		}
		row := scan.Row{Line: r.Line}
		for _, item := range r.Row {
			if item.Row != nil {
				return scan.Errorf(item.Line, "the array has more than two dimensions; pick a part of it with --lines")
			}
			row.Cells, row.Note = append(row.Cells, item.Text), cmp.Or(row.Note, item.Note)
		}
		row.Unread = r.Row[len(r.Row)-1].unread()
		grid.Rows = append(grid.Rows, row)
	}
	return nil
}
