package tables

import (
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// Masses returns a histogram or a probability mass function, from index 0. The
// file has a list of masses, or a column of indices and one of masses; indices
// that it leaves out have mass 0. The masses are not negative and not all 0.
// They are returned as written, not scaled to sum to 1.
func (s *Sheet) Masses() ([]*big.Rat, error) {
	return readTable(s, func(t *layout.Table) ([]*big.Rat, error) {
		masses, err := readSequence(t, true)
		if err == nil && !slices.ContainsFunc(masses, isPositive) {
			return nil, errNoMass
		}
		return masses, err
	})
}

func isPositive(r *big.Rat) bool { return r.Sign() > 0 }

var errNoMass = scan.Errorf(0, "every mass is 0; give at least one that is positive")

// Coefficients is like [Sheet.Masses] for numbers of any sign.
func (s *Sheet) Coefficients() ([]*big.Rat, error) {
	return readTable(s, func(t *layout.Table) ([]*big.Rat, error) { return readSequence(t, false) })
}

func readSequence(t *layout.Table, masses bool) ([]*big.Rat, error) {
	if all := symbols(t.Rows); len(all) > 1 {
		return nil, scan.Errorf(0, "the file has equations for %s; keep those for one", strings.Join(all, ", "))
	}
	if t.StandUpIndices(); t.IsList() {
		t.Flatten()
	}
	t.JoinFractions()
	index, value, err := sequenceColumns(t, masses)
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
	if masses && index < 0 && t.Named() && t.Find(layout.ValueNames...) < 0 && len(sequence) > 2 {
		const advice = `column %s looks like indices; add the masses beside it, or name it "count"`
		if numbers := t.Wholes(value); layout.Consecutive(numbers) && numbers[0] == 0 {
			return nil, scan.Errorf(t.Rows[0].Line, advice, columnTitle(t, value))
		} else if layout.Rising(numbers) {
			t.Doubt(advice, columnTitle(t, value))
		}
	}
	if masses && looksLikeTrace(t, index, value) {
		t.Doubt("the %d numbers are read as how often 0, 1, 2, ... cells occurred; if they are measurements in the order of time, "+
			"count them first or, for arrivals, give the file as trace:PATH", len(t.Rows))
	}
	return sequence, nil
}

// looksLikeTrace reports whether the values may be the cells in successive slots
// rather than a histogram of them. A histogram usually has one peak, and one of
// its counts exceeds the number of its bins. A trace has neither as a rule.
func looksLikeTrace(t *layout.Table, index, value int) bool {
	counts := t.Wholes(value)
	if len(counts) < 3 {
		return false
	}
	fallen, onePeak := false, true
	for i := 1; i < len(counts); i++ {
		onePeak = onePeak && (!fallen || counts[i] <= counts[i-1])
		fallen = fallen || counts[i] < counts[i-1]
	}
	small := slices.Max(counts) < int64(len(counts))
	if index < 0 {
		return !onePeak || small
	}
	return (t.HasName(index, layout.SlotNames...) || !onePeak && small) && layout.Consecutive(t.Wholes(index))
}
