package tables

import (
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// Masses returns a histogram or a probability mass function, from index 0. The
// file has a list of masses, or a column of indices and one of masses; indices
// that it leaves out have mass 0. The masses are not negative and not all 0.
// They are returned as written, not scaled to sum to 1.
func (s *Sheet) Masses() ([]*big.Rat, error) {
	masses, err := s.sequence(true)
	if err == nil && !slices.ContainsFunc(masses, func(r *big.Rat) bool { return r.Sign() > 0 }) {
		return nil, s.named(errNoMass)
	}
	return masses, s.named(err)
}

var errNoMass = scan.Errorf(0, "every mass is 0; give at least one that is positive")

// Coefficients is like [Sheet.Masses] for numbers of any sign.
func (s *Sheet) Coefficients() ([]*big.Rat, error) {
	coefficients, err := s.sequence(false)
	return coefficients, s.named(err)
}

func (s *Sheet) sequence(masses bool) ([]*big.Rat, error) {
	t, err := layout.Arrange(&s.grid, nil)
	if err != nil {
		return nil, err
	}
	if all := symbols(t.Rows); len(all) > 1 {
		return nil, scan.Errorf(0, "the file has equations for %s; keep those for one", strings.Join(all, ", "))
	}
	if len(t.Rows) == 1 && !t.Named() && t.Rows[0].Symbol == "" {
		t.Transpose()
	}
	index, value, err := sequenceColumns(t)
	if err != nil {
		return nil, err
	}
	cells := newExactReader(t, masses)
	var sequence []*big.Rat
	lineOf := make(map[int]int)
	for n, row := range t.Rows {
		if index >= 0 {
			if n, err = cells.index(row, index); err != nil {
				return nil, err
			}
			if line, seen := lineOf[n]; seen {
				return nil, scan.Errorf(row.Line, "index %d is given again, after line %d; keep one row for it", n, line)
			}
			lineOf[n] = row.Line
		}
		for len(sequence) <= n {
			sequence = append(sequence, new(big.Rat))
		}
		if sequence[n], err = cells.number(row, value); err != nil {
			return nil, err
		}
	}
	if masses && index < 0 && t.Named() && t.Find(layout.ValueNames...) < 0 && countsUp(sequence) {
		return nil, scan.Errorf(t.Rows[0].Line, `column %s looks like indices; add the masses beside it, or name it "count"`, columnTitle(t, value))
	}
	return sequence, nil
}

// countsUp reports whether the numbers are 0, 1, 2 and so on.
func countsUp(numbers []*big.Rat) bool {
	for n, r := range numbers {
		if !r.IsInt() || r.Num().Cmp(big.NewInt(int64(n))) != 0 {
			return false
		}
	}
	return len(numbers) > 2
}

// sequenceColumns picks the column of values, and that of indices or -1.
func sequenceColumns(t *layout.Table) (index, value int, err error) {
	index, value = t.Find(layout.IndexNames...), t.Find(layout.ValueNames...)
	var spare []int
	for j := range t.Header {
		if j != index && j != value && !isBoundsColumn(scan.Key(t.Header[j])) && (len(t.Header) <= 2 && !t.Named() || t.Any(j, numeral.IsLike)) {
			spare = append(spare, j)
		}
	}
	if index < 0 && value >= 0 { // the index is the first of the others to vary
		if i := slices.IndexFunc(spare, func(j int) bool {
			return !slices.Contains(layout.ValueNames, scan.Key(t.Header[j])) &&
				(len(spare) == 1 || t.Any(j, func(cell string) bool { return cell != t.Rows[0].Cell(j) }))
		}); i >= 0 {
			index = spare[i]
		}
	}
	switch {
	case value >= 0:
		return index, value, nil
	case len(spare) == 1 && (index >= 0 || len(t.Header) == 1):
		return index, spare[0], nil
	case len(spare) == 2 && index < 0:
		return spare[0], spare[1], nil
	case len(spare) < 2:
		return 0, 0, scan.Errorf(t.Rows[0].Line, `the values have no column; give two, named "n" and "value"`)
	}
	return 0, 0, scan.Errorf(t.Rows[0].Line, `any of the columns %s may have the values; keep two, or name them "n" and "value" in a header`,
		columnTitles(t, spare))
}
