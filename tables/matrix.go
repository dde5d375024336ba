package tables

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// Matrix returns a joint distribution of two counts, with rows and columns
// counted from 0. The file has a rectangle of masses, with or without labels
// above and beside it, or three named columns: a row, a column and a mass. The
// masses are as for [Sheet.Masses].
//
// The rows returned are for the high class and the columns for the low one. A
// file whose labels say that it runs the other way is transposed.
func (s *Sheet) Matrix() ([][]*big.Rat, error) { return readTable(s, readJoint) }

func readJoint(t *layout.Table) (matrix [][]*big.Rat, err error) {
	if labels := t.RowLabels(); len(t.Header) == labels+3 && isTriples(t, labels) {
		t.DropColumns(labels)
	}
	value, high, low := t.Find(layout.ValueNames...), findClass(t, highClass), findClass(t, lowClass)
	switch {
	case value >= 0 && len(t.Header) >= 3 && !numeral.Is(t.Header[1]):
		matrix, err = readTriples(newExactReader(t, true), value)
	case high >= 0 && low >= 0 && len(t.Header) == 3:
		matrix, err = readTriples(newExactReader(t, true), 0+1+2-high-low) // the remaining column
	case high >= 0 && low >= 0:
		err = scan.Errorf(t.Rows[0].Line, `the masses have no column beside "high" and "low"; name one "probability" or "count"`)
	default:
		if matrix, err = readRectangle(newExactReader(t, true)); err == nil {
			matrix = orient(t, matrix)
		}
	}
	if err == nil && !slices.ContainsFunc(slices.Concat(matrix...), isPositive) {
		return nil, errNoMass
	}
	return matrix, err
}

// isTriples reports whether the names of the columns from the given one on are
// those of two counts and a mass.
func isTriples(t *layout.Table, from int) bool {
	named := t.Find(layout.ValueNames...) >= from || findClass(t, highClass) >= from && findClass(t, lowClass) >= from
	return named && t.Wholes(from) != nil && !numeral.Is(t.Header[from+1])
}

func readRectangle(t *exactReader) ([][]*big.Rat, error) {
	first, err := labelColumns(t)
	if err != nil {
		return nil, err
	}
	width, model := len(t.Rows[0].Cells), "line "+strconv.Itoa(t.Rows[0].Line)
	if t.Named() {
		width, model = len(t.Header), "the header"
	}
	matrix := make([][]*big.Rat, len(t.Rows))
	for i, row := range t.Rows {
		if len(row.Cells) != width {
			return nil, scan.Errorf(row.Line, "the matrix is ragged: this row has %d entries and %s has %d; fill the shorter with zeros",
				len(row.Cells), model, width)
		}
		matrix[i] = make([]*big.Rat, width-first)
		for j := range matrix[i] {
			if matrix[i][j], err = t.number(row, first+j); err != nil {
				return nil, err
			}
		}
	}
	// Whole numbers beside fractions are neither counts nor probabilities.
	if !t.Named() && width >= 3 && slices.ContainsFunc(matrix, func(r []*big.Rat) bool { return isPositive(r[0]) }) &&
		!slices.ContainsFunc(matrix, func(r []*big.Rat) bool { return !r[0].IsInt() }) &&
		slices.ContainsFunc(matrix, func(r []*big.Rat) bool { return !r[width-1].IsInt() }) {
		return nil, scan.Errorf(t.Rows[0].Line, "the first column looks like indices; remove it, "+
			`or add a header such as "row,column,value" or ",0,1,2"`)
	}
	if first == 0 && width == 3 && hasDistinctPairs(t.Table) {
		t.Doubt(`the file is read as a matrix of %d rows; if each line is two counts and their mass, add the header "high,low,count"`, len(matrix))
	}
	return matrix, nil
}

// hasDistinctPairs reports whether the first two columns could be the positions
// of masses: small whole numbers, no pair of which comes twice.
func hasDistinctPairs(t *layout.Table) bool {
	rows, columns := t.Wholes(0), t.Wholes(1)
	if rows == nil || columns == nil || max(slices.Max(rows), slices.Max(columns)) > int64(len(rows)) {
		return false
	}
	for i := range rows {
		rows[i] = rows[i]*int64(len(rows)+1) + columns[i]
	}
	return len(rows) > 1 && layout.CanIndex(rows)
}

// labelColumns returns 1 if the first column labels the rows, and otherwise 0.
func labelColumns(t *exactReader) (int, error) {
	if !t.Named() || len(t.Header) < 2 {
		return 0, nil
	}
	if !t.Any(0, numeral.IsLike) {
		return 1, nil
	}
	const digits = "0123456789"
	counted, start := true, 0
	if t.Header[0] == "" && t.Header[1] == "V1" && t.Rows[0].Cell(0) == "1" { // R numbers the rows and columns of a bare matrix
		start = 1
	}
	for i, row := range t.Rows {
		n, err := t.index(row, 0)
		counted = counted && err == nil && n == start+i
	}
	corner := t.Header[0] == "" || !strings.ContainsAny(t.Header[0], digits) && strings.ContainsAny(t.Header[1], digits)
	if !corner {
		if counted && len(t.Rows) > 1 {
			return 0, scan.Errorf(t.Rows[0].Line, `the first column may be labels or masses; leave its name empty if it is labels, or remove the header`)
		}
		return 0, nil
	}
	for j, label := range t.Header[1:] {
		counted = counted && (!numeral.Is(label) || layout.IsInteger(label, j))
	}
	if !counted {
		return 0, scan.Errorf(t.Rows[0].Line, "the labels of the rows and columns must count 0, 1, 2, ...; add the missing ones with zeros")
	}
	return 1, nil
}

// maxMatrixEntries bounds a matrix that is given by its nonzero entries.
const maxMatrixEntries = 1_000_000

func readTriples(t *exactReader, value int) ([][]*big.Rat, error) {
	var indices []int
	for j := range t.Header {
		if j != value && t.Any(j, numeral.IsLike) {
			indices = append(indices, j)
		}
	}
	if len(indices) != 2 {
		return nil, scan.Errorf(t.Rows[0].Line, "there are %d columns of numbers beside %s; give two, a count for each class",
			len(indices), columnTitle(t.Table, value))
	}
	if t.Find("row", "i", "a1", "first") == indices[1] || t.Find("column", "j", "a2", "second") == indices[0] ||
		findClass(t.Table, highClass) == indices[1] || findClass(t.Table, lowClass) == indices[0] {
		slices.Reverse(indices)
	}
	entries := make(map[[2]int]*big.Rat)
	var size [2]int
	for _, row := range t.Rows {
		var at [2]int
		var err error
		for k, j := range indices {
			if at[k], err = t.index(row, j); err != nil {
				return nil, err
			}
			size[k] = max(size[k], at[k]+1)
		}
		if entries[at] != nil {
			return nil, scan.Errorf(row.Line, "the pair %d, %d is given again; keep one row for it", at[0], at[1])
		}
		if size[0] > maxMatrixEntries/size[1] {
			return nil, scan.Errorf(row.Line, "the matrix is past the limit of %d entries; cut it short", maxMatrixEntries)
		}
		if entries[at], err = t.number(row, value); err != nil {
			return nil, err
		}
	}
	matrix := make([][]*big.Rat, size[0])
	for i := range matrix {
		matrix[i] = make([]*big.Rat, size[1])
		for j := range matrix[i] {
			if matrix[i][j] = entries[[2]int{i, j}]; matrix[i][j] == nil {
				matrix[i][j] = new(big.Rat)
			}
		}
	}
	return matrix, nil
}
