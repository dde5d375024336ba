package tables

// Which column of a distribution has the indices, and which the values.

import (
	"slices"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// sequenceColumns picks the column of values, and that of indices or -1.
func sequenceColumns(t *layout.Table, masses bool) (index, value int, err error) {
	dropRowNumbers(t)
	index, value = t.Find(layout.IndexNames...), t.Find(layout.ValueNames...)
	if counts := t.Find(layout.MassNames...); masses && counts >= 0 && t.HasName(value, "value", "values") &&
		(index < 0 || index > counts) && layout.CanIndex(t.Wholes(value)) {
		return value, counts, nil // as in "value,count"
	}
	var spare []int
	for j := range t.Header {
		if j != index && j != value && !isBoundsColumn(scan.Key(t.Header[j])) && (len(t.Header) <= 2 && !t.Named() || t.Any(j, numeral.IsLike)) {
			spare = append(spare, j)
		}
	}
	switch {
	case value >= 0 && index >= 0:
		return indexBesideCounts(t, index, spare), value, nil
	case value >= 0:
		return unnamedIndex(t, spare, value), value, nil
	case len(spare) == 1 && index > spare[0] && masses:
		index, value = orderPair(t, index, spare[0])
		return index, value, nil
	case len(spare) == 1 && (index >= 0 || len(t.Header) == 1):
		return index, spare[0], nil
	case len(spare) == 2 && index < 0 && masses:
		index, value = orderPair(t, spare[0], spare[1])
		return index, value, nil
	case len(spare) == 2 && index < 0:
		return spare[0], spare[1], nil
	case len(spare) < 2:
		return 0, 0, scan.Errorf(t.Rows[0].Line, `the values have no column; give two, named "n" and "value"`)
	}
	return 0, 0, scan.Errorf(t.Rows[0].Line, `any of the columns %s may have the values; keep two, or name them "n" and "value" in a header`,
		columnTitles(t, spare))
}

// dropRowNumbers removes the row labels of a data frame, unless they are the
// only indices that it has.
func dropRowNumbers(t *layout.Table) {
	labels := t.RowLabels()
	if labels == 0 {
		return
	}
	next := t.Wholes(labels)
	if t.HasName(labels, layout.MassNames...) || !layout.CanIndex(next) || labels == len(t.Header)-1 {
		// The indices may yet follow the values, under a name that says so.
		if j := t.Find(layout.IndexNames...); j > labels && layout.CanIndex(t.Wholes(j)) {
			t.DropColumns(labels)
			return
		}
		t.DropColumns(labels - 1)
		numbers := t.Wholes(0)
		switch {
		case t.Header[0] != "" || !layout.Consecutive(numbers) || numbers[0] != 1:
		case t.FromR && len(t.Header) == 2:
			t.Doubt(`the first column is taken for R's row numbers, so the first value has index 0; if it has the indices, name it "n"`)
			t.DropColumns(1)
			t.Header = []string{valueColumn}
		default:
			t.Doubt("the first column is read as indices, from 1; if it only numbers the rows, remove it")
		}
		return
	}
	if t.HasName(labels-1, layout.IndexNames...) && !slices.Equal(next, t.Wholes(labels-1)) {
		if !layout.Rising(next) || t.HasName(labels, layout.ValueNames...) && t.Find(layout.MassNames...) < 0 {
			return // as in "x,cells,share", where the cells may well be the counts
		}
		t.Doubt("column %s is taken for row numbers, and column %s for the indices", columnTitle(t, labels-1), columnTitle(t, labels))
	} else if t.HasName(labels, layout.ValueNames...) && t.Find(layout.MassNames...) < 0 {
		labels--
	}
	t.DropColumns(labels)
}

// unnamedIndex returns the first of the spare columns to vary, or -1.
func unnamedIndex(t *layout.Table, spare []int, value int) int {
	varying := slices.DeleteFunc(slices.Clone(spare), func(j int) bool {
		return t.HasName(j, layout.ValueNames...) || len(spare) > 1 && !t.Any(j, func(cell string) bool { return cell != t.Rows[0].Cell(j) })
	})
	if len(varying) == 0 {
		return -1
	}
	if slices.ContainsFunc(varying[1:], func(j int) bool { return layout.CanIndex(t.Wholes(j)) }) {
		doubtColumns(t, varying[0], value)
	}
	return varying[0]
}

// indexBesideCounts returns the column that is named like an index, unless that
// name is the n of "cells,n,probability", where it means a count.
func indexBesideCounts(t *layout.Table, index int, spare []int) int {
	if len(spare) > 0 && spare[0] < index && len(t.Rows) > 1 && layout.Rising(t.Wholes(spare[0])) && !layout.Rising(t.Wholes(index)) {
		t.Doubt("column %s is read as the indices, and column %s is not used", columnTitle(t, spare[0]), columnTitle(t, index))
		return spare[0]
	}
	return index
}

// orderPair decides between two columns that may both be whole numbers. It swaps
// the presumed roles for the output of uniq -c, and for a table such as "cells,n"
// whose n does not rise.
func orderPair(t *layout.Table, index, value int) (int, int) {
	indices, values := t.Wholes(index), t.Wholes(value)
	if len(t.Rows) < 2 || !layout.CanIndex(values) {
		return index, value
	}
	tallied := t.Tallied && !t.Named() && indices != nil && slices.Min(indices) > 0
	switch {
	case tallied && (!layout.Rising(indices) || values[0] == 0 || layout.Consecutive(values) && !layout.Consecutive(indices)):
		t.Doubt("the lines are read as uniq -c prints them, each with a count and then what was counted")
		return value, index
	case value < index && layout.Rising(values) && !layout.Rising(indices):
		doubtColumns(t, value, index)
		return value, index
	case tallied, value < index, !layout.Rising(indices) && indices != nil && slices.Min(indices) > 0:
		doubtColumns(t, index, value)
	}
	return index, value
}

func doubtColumns(t *layout.Table, index, value int) {
	t.Doubt(`column %s is read as the indices, and column %s as the values; if that is wrong, head the right ones "n" and "value"`,
		columnTitle(t, index), columnTitle(t, value))
}
