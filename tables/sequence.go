package tables

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// Limits on numbers that are read as exact rationals, where an exponent counts
// as the digits that it stands for.
const (
	maxNumberDigits = 200_000
	maxTotalDigits  = 50_000_000
	maxIndex        = maxRows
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
	t, err := layout.Arrange(s.grid, nil)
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
	cells := exactReader{Table: t, masses: masses}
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
	return sequence, nil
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

// An exactReader turns cells into rationals.
type exactReader struct {
	*layout.Table
	masses bool // refuse negative numbers
	digits int  // so far
}

func (e *exactReader) number(row scan.Row, column int) (*big.Rat, error) {
	text := numeral.Forms(row.Cell(column))[0]
	plain, err := e.Number(text, row.Line, column)
	switch {
	case err != nil:
		return nil, err
	case row.Fault != "":
		return nil, scan.Errorf(row.Line, "%s; complete or remove it", row.Fault)
	case text == "":
		return nil, scan.Errorf(row.Line, "column %s is empty; give a number, or 0", columnTitle(e.Table, column))
	case plain == "":
		return nil, scan.Errorf(row.Line, "%.40q is not a number; write it like 12, 0.25 or 1/4", text)
	}
	r, digits, err := exactValue(plain)
	switch e.digits += digits; {
	case err != nil:
		return nil, scan.Errorf(row.Line, "%v", err)
	case e.digits > maxTotalDigits:
		return nil, scan.Errorf(row.Line, "the numbers are past the limit of %d digits in all; give fewer or shorter ones", maxTotalDigits)
	case e.masses && r.Sign() < 0:
		return nil, scan.Errorf(row.Line, "%.40s is negative; a count or a probability is 0 or more", plain)
	}
	return r, nil
}

func (e *exactReader) index(row scan.Row, column int) (int, error) {
	plain, err := e.Number(row.Cell(column), row.Line, column)
	if err != nil {
		return 0, err
	}
	n, err := strconv.Atoi(parameter(row.Cell(column), plain))
	if err != nil && !errors.Is(err, strconv.ErrRange) || n < 0 {
		return 0, scan.Errorf(row.Line, "%.40q in column %s is not an index; give a whole number from 0", row.Cell(column), columnTitle(e.Table, column))
	}
	if n > maxIndex {
		return 0, scan.Errorf(row.Line, "index %.40s is past the limit of %d; cut the table short", plain, maxIndex)
	}
	return n, nil
}

// exactValue returns a plainly spelled number, and about how many digits it has.
func exactValue(plain string) (r *big.Rat, digits int, err error) {
	hex, marker := strings.Contains(plain, "x"), "e"
	if hex {
		marker = "p"
	}
	_, power, _ := strings.Cut(plain, marker)
	exponent, _ := strconv.ParseInt(power, 10, 24) // saturates well past the limit
	if digits = len(plain) + int(max(exponent, -exponent)); digits > maxNumberDigits {
		return nil, 0, fmt.Errorf("%.40s is past the limit of %d digits for an exact number; round it", plain, maxNumberDigits)
	}
	if hex {
		r, _ = new(big.Rat).SetString(plain)
		return r, digits, nil
	}
	r, err = precise.ParseRat(plain)
	return r, digits, err
}
