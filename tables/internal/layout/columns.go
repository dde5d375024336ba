package layout

// What the name and the numbers of a column say of its role.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/scan"
)

// HasName reports whether a column has one of the names, which are keys.
func (t *Table) HasName(column int, names ...string) bool {
	return slices.Contains(names, scan.Key(t.Header[column]))
}

// Wholes returns a column of integers, or nil if it has anything else.
func (t *Table) Wholes(column int) []int64 {
	numbers := make([]int64, len(t.Rows))
	for i, r := range t.Rows {
		var ok bool
		if numbers[i], ok = whole(r.Cell(column)); !ok {
			return nil
		}
	}
	return numbers
}

// IsInteger reports whether a cell is the integer n, however it is spelled.
func IsInteger(cell string, n int) bool {
	value, ok := whole(cell)
	return ok && value == int64(n)
}

// whole reads 12, and the 12.0 or 1.2e+01 that programs write for it.
func whole(cell string) (int64, bool) {
	if n, err := strconv.ParseInt(cell, 10, 64); err == nil {
		return n, true
	}
	x, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return int64(x), err == nil && max(x, -x) < 1<<53 && x == float64(int64(x))
}

// Rising reports whether there are numbers, and each is above the one before.
func Rising(numbers []int64) bool {
	for i := 1; i < len(numbers); i++ {
		if numbers[i] <= numbers[i-1] {
			return false
		}
	}
	return len(numbers) > 0
}

// Consecutive reports whether there are numbers, and they go up in steps of 1.
func Consecutive(numbers []int64) bool {
	return Rising(numbers) && numbers[len(numbers)-1]-numbers[0] == int64(len(numbers)-1)
}

// CanIndex reports whether the numbers are distinct and none is negative.
func CanIndex(numbers []int64) bool {
	sorted := slices.Sorted(slices.Values(numbers))
	return Rising(sorted) && sorted[0] >= 0
}

// RowLabels returns how many columns at the left a data frame may have added to
// label its rows. Such a column has no name, or one that R or pandas made up when
// the file was read and saved again.
func (t *Table) RowLabels() int {
	n := 0
	for t.Named() && n < len(t.Header)-1 {
		name := t.Header[n]
		madeUp := name == "" || strings.HasPrefix(name, "Unnamed: ") || strings.HasPrefix(name, "...") || name == "level_0"
		if !madeUp && (!t.HasName(n, "x", "x1", "index", "row", "rowname", "id", "no") && name != "#" || !Consecutive(t.Wholes(n))) {
			break
		}
		n++
	}
	return n
}

// DropColumns removes the first n columns.
func (t *Table) DropColumns(n int) {
	if n == 0 {
		return
	}
	t.Header, t.Rows = t.Header[n:], slices.Clone(t.Rows)
	for i, r := range t.Rows {
		t.Rows[i].Cells = r.Cells[min(n, len(r.Cells)):]
	}
}
