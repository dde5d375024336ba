package tables

import (
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// Augmented returns a square matrix with one more column: m rows of m+1 numbers
// of any sign, such as the transition probabilities of each state and then its
// rate. The file has those rows, with or without a header and labels, or it has
// the square matrix and the last column apart, in either order.
func (s *Sheet) Augmented() ([][]*big.Rat, error) {
	all, t, err := s.rawMatrices(func(name string) bool { return name == "P" || rateName().MatchString(name) })
	if err != nil {
		return nil, s.named(err)
	}
	rows, err := readAugmented(all, t)
	if err != nil {
		return nil, s.named(err)
	}
	s.record(t)
	return rows, nil
}

// rateName matches the names of the last column.
var rateName = pattern.New(`(?i)^(?:arrival[ _]?)?(?:rates?|means?|lam(?:bdas?)?|λ|intensit(?:y|ies))$`)

func readAugmented(all []rawMatrix, t *layout.Table) ([][]*big.Rat, error) {
	for i := range all {
		all[i].diagonal = false // the rates are often given as diag([...])
	}
	if last := len(all[0].rows) - 1; len(all) == 1 && last == all[0].width() { // the rates are in a last row
		all = []rawMatrix{{rows: all[0].rows[:last]}, {rows: all[0].rows[last:]}}
		t.Doubt("line %d is read as the last column, and the lines above it as the square matrix", all[1].line())
	}
	matrices, err := matrixValues(all, t)
	switch {
	case err != nil:
		return nil, err
	case len(matrices) == 1:
		return withoutLabels(matrices[0], all[0].line(), t)
	case len(matrices) > 2:
		return nil, scan.Errorf(all[2].line(), "this is a third matrix; give one square matrix and one list of rates")
	}
	if len(slices.Concat(matrices[0]...)) < len(slices.Concat(matrices[1]...)) || rateName().MatchString(all[0].name) {
		slices.Reverse(matrices)
		slices.Reverse(all)
	}
	square, column := matrices[0], slices.Concat(matrices[1]...)
	if len(square) != len(square[0]) {
		return nil, scan.Errorf(all[0].line(), "the matrix has %d rows of %d entries; give a square one", len(square), len(square[0]))
	}
	if len(column) != len(square) {
		return nil, scan.Errorf(all[1].line(), "there are %d numbers here and %d rows in the matrix; give a list with one for each row", len(column), len(square))
	}
	for i := range square {
		square[i] = append(square[i], column[i])
	}
	return square, nil
}

// withoutLabels removes a first column that numbers the rows, and moves a column
// that the header names as the rates to the end.
func withoutLabels(rows [][]*big.Rat, line int, t *layout.Table) ([][]*big.Rat, error) {
	size, first := len(rows), transposed(rows)[0]
	if len(rows[0]) == size+2 && numbersRows(first) {
		for i := range rows {
			rows[i] = rows[i][1:]
		}
	}
	if len(rows[0]) != size+1 {
		return nil, scan.Errorf(line, "there are %d rows of %d numbers; give each row %d, one for each row and then its rate", size, len(rows[0]), size+1)
	}
	header := t.Header[max(0, len(t.Header)-size-1):]
	if j := slices.IndexFunc(header, func(name string) bool { return rateName().MatchString(scan.Key(name)) }); j >= 0 && len(header) == size+1 {
		for i, row := range rows {
			rows[i] = slices.Concat(row[:j], row[j+1:], row[j:j+1])
		}
	}
	return rows, nil
}

// numbersRows reports whether a column counts up from 0 or from 1.
func numbersRows(column []*big.Rat) bool {
	start := int64(column[0].Sign())
	for i, x := range column {
		if x.Cmp(big.NewRat(start+int64(i), 1)) != 0 {
			return false
		}
	}
	return start >= 0
}
