// Package layout finds the table among the rows of a file: its header, its data
// and the lines around them, and the decimal mark of its numbers.
package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// ErrNoEntries reports a file without data.
var ErrNoEntries = scan.Errorf(0, "the file has no entries; give at least one row of numbers")

// Names that people give to columns, as keys, the likeliest first.
var (
	IndexNames = strings.Fields("n at k index i j m order power degree bin x t")
	ValueNames = strings.Fields(`value values fraction exact coefficient coefficients count counts frequency freq
		probability prob pmf mass p weight result decimal`)
	// MassNames are for counts and probabilities, and never for what is counted.
	MassNames = strings.Fields("count counts frequency freq probability prob pmf mass proportion weight")
	// SlotNames are for the time of a measurement.
	SlotNames = strings.Fields("slot timeslot time t tick step timestamp interval period")
)

// A Table is the data of a file.
type Table struct {
	Header     []string // as wide as the table; all empty if the file names no column
	HeaderLine int      // 0 if the header has no line of its own
	Rows       []scan.Row
	Aside      []scan.Line // in the order of the file
	Doubts     []scan.Line // the readings that may not be what was meant; line 0 is the whole file
	Separator  rune
	List       bool
	Continued  bool       // every line of numbers but the last ends in a comma
	FromR      bool       // R's write.csv or write.table wrote the file, with a first column of row names
	Padded     bool       // every line of numbers ends in a blank
	Tallied    bool       // the lines are laid out as uniq -c prints them
	marks      []evidence // for each column, then for the whole file
}

// Doubt records a reading that the user should confirm.
func (t *Table) Doubt(format string, args ...any) {
	t.Doubts = append(t.Doubts, scan.Line{Text: fmt.Sprintf(format, args...)})
}

// Named reports whether the columns have a header.
func (t *Table) Named() bool {
	return slices.ContainsFunc(t.Header, func(name string) bool { return name != "" })
}

// Find returns the first column to have one of the names, trying them in order, or -1.
func (t *Table) Find(names ...string) int {
	for _, name := range names {
		if j := slices.IndexFunc(t.Header, func(h string) bool { return h != "" && scan.Key(h) == scan.Key(name) }); j >= 0 {
			return j
		}
	}
	return -1
}

// Arrange finds the table in a grid. The caller may know names that its header
// could have.
func Arrange(grid *scan.Grid, names []string) (*Table, error) {
	if len(grid.Rows) == 0 {
		return nil, ErrNoEntries
	}
	t := &Table{Header: grid.Header, Rows: grid.Rows, Aside: slices.Clone(grid.Aside), Separator: grid.Separator, List: grid.List,
		Doubts: slices.Clone(grid.Doubts), Continued: grid.Continued, FromR: grid.FromR, Padded: grid.Padded, Tallied: grid.Tallied}
	if t.Header == nil && !t.List && t.Rows[0].Symbol == "" {
		known := make(map[string]bool)
		for _, name := range slices.Concat(names, IndexNames, ValueNames) {
			known[scan.Key(name)] = true
		}
		delete(known, "")
		t.standUp(known)
		if err := t.findData(grid.Comments, known); err != nil {
			return nil, err
		}
	}
	if t.Header == nil {
		t.Header = make([]string, len(slices.MaxFunc(t.Rows, byWidth).Cells))
	}
	if len(t.Header)*len(t.Rows) > scan.MaxFields {
		return nil, scan.Errorf(0, "the table is past the limit of %d fields; split it", scan.MaxFields)
	}
	t.dropEllipsis()
	t.unfold()
	t.dropEmptyMargin()
	slices.SortStableFunc(t.Aside, func(a, b scan.Line) int { return cmp.Compare(a.Number, b.Number) })
	return t, nil
}

func byWidth(a, b scan.Row) int { return cmp.Compare(len(a.Cells), len(b.Cells)) }

func hasNumber(r scan.Row) bool { return slices.ContainsFunc(r.Cells, numeral.IsLike) }

// isPolynomial reports whether a row is one polynomial, which over a single column
// is data rather than its name.
func isPolynomial(r scan.Row) bool { return len(r.Cells) == 1 && numeral.IsPolynomial(r.Cells[0]) }

// first returns the first cell that is not empty.
func first(r scan.Row) string {
	return r.Cell(slices.IndexFunc(r.Cells, func(c string) bool { return c != "" }))
}

func (t *Table) setAside(r scan.Row) {
	t.Aside = append(t.Aside, scan.Line{Number: r.Line, Text: strings.TrimSpace(strings.Join(r.Cells, " "))})
}

// findData parts the header and the data from the other rows.
func (t *Table) findData(comments []scan.Row, known map[string]bool) error {
	rows := t.Rows
	var widths []int
	for _, r := range rows {
		if hasNumber(r) || isPolynomial(r) {
			widths = append(widths, len(r.Cells))
		}
	}
	if widths == nil {
		return ErrNoEntries
	}
	f := finder{known: known, width: scan.Mode(widths), widest: slices.Max(widths), spaced: t.Separator == ' '}
	header, start := f.findHeader(rows)
	if header >= 0 {
		t.HeaderLine = rows[header].Line
		// Over a single column, a damaged first number looks like a name.
		if t.Header = rows[header].Cells; len(t.Header) == 1 && !known[scan.Key(t.Header[0])] {
			t.setAside(rows[header])
		}
	} else if len(comments) > 0 && f.isCommentedHeader(comments[len(comments)-1]) {
		t.Header = comments[len(comments)-1].Cells
	}

	t.Rows = make([]scan.Row, 0, len(rows)-start)
	for i, r := range rows {
		switch {
		case i == header, header >= 0 && slices.Equal(r.Cells, rows[header].Cells), t.Header != nil && slices.Equal(r.Cells, t.Header):
		case header >= 0 && i == header+1 && i < start:
			t.takeUnits(r)
			t.setAside(r)
		case i < start, f.isProse(r):
			t.setAside(r)
		case t.Header != nil && len(r.Cells) > len(t.Header):
			return scan.Errorf(r.Line, "the row has %d fields but the header has %d; %s", len(r.Cells), len(t.Header), t.raggedAdvice())
		default:
			t.Rows = append(t.Rows, r)
		}
	}
	if len(t.Rows) == 0 {
		return ErrNoEntries
	}
	return nil
}

// takeUnits copies the per cent signs of a row of units into the header, where
// [Table.Number] looks for them. No other unit changes a number.
func (t *Table) takeUnits(units scan.Row) {
	t.Header = slices.Clone(t.Header)
	for j := range t.Header {
		if unit := strings.ToLower(units.Cell(j)); strings.Contains(unit, "%") || scan.Key(unit) == "percent" {
			t.Header[j] += " (%)"
		}
	}
}

func (t *Table) raggedAdvice() string {
	if t.Separator == ',' {
		return "name every column, and put quotes around a number that has a comma in it"
	}
	return "name every column, or start the line with # if it is a comment"
}

// Any reports whether some cell of a column satisfies f.
func (t *Table) Any(column int, f func(cell string) bool) bool {
	return slices.ContainsFunc(t.Rows, func(r scan.Row) bool { return f(r.Cell(column)) })
}
