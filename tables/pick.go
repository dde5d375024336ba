package tables

// Picking one table of a file, by its name or its lines.

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/scan"
	"github.com/deeptail/deeptail/tables/internal/source"
)

// pick returns the grid that a query asks for.
func (s *Sheet) pick(q Query) (*scan.Grid, error) {
	first, last := max(q.FirstLine, 1), cmp.Or(q.LastLine, math.MaxInt)
	found := s.contents
	if q.FirstLine != 0 || q.LastLine != 0 {
		if found.grid = nil; found.file != nil {
			found.file = found.file.Within(first, last)
		}
		if found.file == nil { // the lines are read as a file of their own
			if found = parse(s.name, keepLines(s.text, first, last)); errors.Is(found.err, layout.ErrNoEntries) || found.file != nil && found.file.Tables == nil {
				return nil, scan.Errorf(0, "there are no entries in the lines that were picked; the file has %d lines", strings.Count(strings.TrimSuffix(s.text, "\n"), "\n")+1)
			}
		}
	}
	switch {
	case found.err != nil:
		return nil, found.err
	case found.grid != nil && q.Array == "":
		return found.grid, nil
	case found.file == nil && q.Array != "":
		return nil, scan.Errorf(0, "there is no array %.30q, nor any other; pick a column with --column, or lines with --lines", q.Array)
	case found.file == nil:
		return nil, layout.ErrNoEntries
	case found.file.Tables == nil:
		return nil, scan.Errorf(0, "this is source code, and no array, Horner call or run of constants was found in it; "+
			"pick the lines of the numbers with --lines A:B, or copy them into a list")
	}
	t, err := pickTable(found.file, q.Array)
	if err != nil {
		return nil, err
	}
	grid, err := t.Grid()
	if err != nil {
		return nil, err
	}
	grid.Aside = found.file.Aside
	if from, to := t.Lines(); q.Array == "" && (len(found.file.Tables) > 1 || q.FirstLine+q.LastLine == 0 && found.file.Code && 2*(to-from)+maxQuoted < strings.Count(s.text, "\n")) {
		grid.Doubts = append(grid.Doubts, scan.Line{Number: t.Line, Text: "the table that is read is " + describeTable(t)})
	}
	return grid, nil
}

// keepLines empties the lines before the first, so that the rest keep their numbers,
// and cuts the text after the last.
func keepLines(text string, first, last int) string {
	var b strings.Builder
	number := 0
	for line := range strings.Lines(text) {
		if number++; number > last {
			break
		} else if number < first {
			line = "\n"
		}
		b.WriteString(line)
	}
	return b.String()
}

// major returns the likely tables or, if there is none, all.
func major(tables []source.Table) []source.Table {
	if likely := slices.DeleteFunc(slices.Clone(tables), func(t source.Table) bool { return t.Minor }); len(likely) > 0 {
		return likely
	}
	return tables
}

// pickTable returns the only table, or the one that a name stands for: P, P#2 for
// the second of that name, P[2] for a row, or P/Q for the quotients of two.
func pickTable(file *source.File, name string) (source.Table, error) {
	if above, below, ok := strings.Cut(name, "/"); ok && above != "" && below != "" && !strings.Contains(below, "/") {
		p, err := pickTable(file, above)
		if err != nil {
			return p, err
		}
		q, err := pickTable(file, below)
		if err != nil {
			return q, err
		}
		return source.Quotients(p, q)
	}
	name, subscript, hasRow := strings.Cut(name, "[")
	matches := file.Tables
	if name != "" {
		if matches = file.Called(name); matches == nil {
			return source.Table{}, scan.Errorf(0, "there is no array %.30q; the file has %s", name, describeTables(major(file.Tables)))
		}
	}
	if matches = major(matches); len(matches) > 1 {
		return source.Table{}, scan.Errorf(0, "the file has %s; pick one with --array NAME or --lines A:B", describeTables(matches))
	}
	t := matches[0]
	if subscript = strings.TrimSuffix(subscript, "]"); !hasRow || subscript == "" {
		return t, nil
	}
	row, err := strconv.Atoi(subscript)
	if row -= file.Base; err != nil || row < 0 || row >= len(t.Items) || t.Items[row].Row == nil {
		return t, scan.Errorf(t.Line, "%s has no row %.20s; its rows are numbered from %d", describeTable(t), subscript, file.Base)
	}
	t.Items = t.Items[row].Row
	return t, nil
}

// describeTable returns, for example, "P (7 entries, lines 12:18)".
func describeTable(t source.Table) string {
	first, last := t.Lines()
	lines, kind := fmt.Sprintf("lines %d:%d", first, last), "entries"
	if first == last {
		lines = fmt.Sprint("line ", first)
	}
	if t.Items[0].Row != nil {
		kind = "rows"
	}
	return fmt.Sprintf("%.60s (%d %s, %s)", cmp.Or(t.Name, "a list"), len(t.Items), kind, lines)
}

// maxListed is how many tables a message lists.
const maxListed = 40

func describeTables(tables []source.Table) string {
	if len(tables) == 1 {
		return "only " + describeTable(tables[0])
	}
	var parts []string
	for _, t := range tables[:min(len(tables), maxListed)] {
		parts = append(parts, describeTable(t))
	}
	if len(tables) > maxListed {
		parts = append(parts, fmt.Sprintf("and more from line %d on", tables[maxListed].Line))
	}
	return fmt.Sprintf("%d tables: %s", len(tables), strings.Join(parts, ", "))
}
