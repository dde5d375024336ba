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

// Trace returns counts in the order of time, one for each slot. They are whole
// numbers from 0. The file has them in a column or along its lines, or it has a
// column of slots, none of which is missing, and one of counts.
func (s *Sheet) Trace() ([]int64, error) { return readTable(s, readTrace, countNames()...) }

func countNames() []string {
	return []string{"count", "counts", "cells", "arrivals", "packets", "value"}
}

func readTrace(t *layout.Table) ([]int64, error) {
	slots, column, err := traceColumns(t)
	if err != nil {
		return nil, err
	}
	cells := newExactReader(t, true)
	if slots >= 0 {
		if err := checkSlots(cells, slots); err != nil {
			return nil, err
		}
	}
	counts := make([]int64, len(t.Rows))
	for i, row := range t.Rows {
		text := row.Cell(column)
		if len(text) > 4 && text[0] == '0' && strings.Trim(text, "0123456789") == "" {
			return nil, scan.Errorf(row.Line, "%.40q may be the counts of several slots; put blanks between them", text)
		}
		if counts[i], err = strconv.ParseInt(text, 10, 64); err == nil && counts[i] >= 0 {
			continue
		}
		r, err := cells.number(row, column)
		if err != nil {
			return nil, err
		}
		if !r.IsInt() || !r.Num().IsInt64() {
			return nil, scan.Errorf(row.Line, "%.40q is not a count; give a whole number of up to 18 digits for each slot", text)
		}
		counts[i] = r.Num().Int64()
	}
	return counts, nil
}

// traceColumns returns the column of slots or -1, and that of counts.
func traceColumns(t *layout.Table) (slots, counts int, err error) {
	if !t.Named() {
		return unnamedTraceColumns(t)
	}
	var numeric []int
	for j := range t.Header {
		if t.Any(j, numeral.IsLike) {
			numeric = append(numeric, j)
		}
	}
	if slots = t.Find(layout.SlotNames...); len(numeric) > 1 && !slices.Contains(numeric, slots) {
		if slots = numeric[min(max(t.RowLabels()-1, 0), len(numeric)-1)]; !t.HasName(slots, "", "i", "index") {
			t.Doubt("column %s is read as the slots, in the order of time; a histogram is no trace", columnTitle(t, slots))
		}
	} else if len(numeric) == 1 && slots != numeric[0] {
		slots = -1
	}
	spare := slices.DeleteFunc(numeric, func(j int) bool { return j <= slots && j < t.RowLabels() || j == slots })
	if len(spare) == 1 {
		return slots, spare[0], nil
	}
	if counts = t.Find(countNames()...); slices.Contains(spare, counts) {
		t.Doubt("column %s is read as the counts, and the other columns are not used", columnTitle(t, counts))
		return slots, counts, nil
	}
	return 0, 0, scan.Errorf(t.Rows[0].Line, `it is not clear which column has the counts; keep two, named "slot" and "count"`)
}

func unnamedTraceColumns(t *layout.Table) (slots, counts int, err error) {
	// Counts seldom rise for long, so a first column that does has the slots.
	const sure = 5
	rises := len(t.Rows) > 1 && len(t.Header) > 1 && !t.Continued && mostlyRises(t)
	switch {
	case rises && len(t.Header) == 2:
		if len(t.Rows) < sure {
			t.Doubt(`each line is read as a slot and its count; if all the numbers are counts, put them in one column`)
		}
		return 0, 1, nil
	case rises && len(t.Rows) >= sure:
		return 0, 0, scan.Errorf(t.Rows[0].Line, `the first column looks like slots, and several follow; add a header with "slot" and "count"`)
	case len(t.Rows) == 2 && len(t.Header) >= sure:
		t.StandUpIndices()
		if len(t.Header) == 2 {
			return 0, 1, nil
		}
	case len(t.Header) == 2 && len(t.Rows) > 1:
		t.Doubt("both columns are read as counts, line after line")
	}
	if len(t.Header) > 1 {
		t.Flatten()
	}
	return -1, 0, nil
}

// mostlyRises reports whether the first column rises in nine steps of ten, as
// slots do although a few are repeated or out of place.
func mostlyRises(t *layout.Table) bool {
	falls, previous := 0, 0.0
	for i, r := range t.Rows {
		x, err := strconv.ParseFloat(strings.Replace(r.Cell(0), ",", ".", 1), 64)
		if err != nil || i > 0 && x <= previous {
			falls++
		}
		previous = x
	}
	return 10*falls < len(t.Rows)-1
}

// checkSlots requires slots at equal steps. A gap may mean no cells or no data,
// and only the user knows which.
func checkSlots(t *exactReader, column int) error {
	if layout.Consecutive(t.Wholes(column)) {
		return nil
	}
	t.masses = false
	defer func() { t.masses = true }()
	var previous, step *big.Rat
	for i, row := range t.Rows {
		slot, err := t.number(row, column)
		if err != nil {
			return err
		}
		if i > 0 {
			gap, before := new(big.Rat).Sub(slot, previous), t.Rows[i-1].Cell(column)
			if step == nil {
				step = gap
			}
			if gap.Sign() <= 0 {
				return scan.Errorf(row.Line, "slot %.20s comes after slot %.20s; give each slot once, in the order of time", row.Cell(column), before)
			}
			if gap.Cmp(step) != 0 && !step.IsInt() {
				return scan.Errorf(row.Line, "the times %.20s and %.20s break the even steps before them; a trace has the number of cells in each slot, so count time stamps in slots of one service time first",
					before, row.Cell(column))
			}
			if gap.Cmp(step) != 0 {
				return scan.Errorf(row.Line, "the slots go from %.20s to %.20s, but began in steps of %.20s; give every slot a row, with 0 if it had no cells",
					before, row.Cell(column), step.RatString())
			}
		}
		previous = slot
	}
	if step != nil && step.Cmp(big.NewRat(1, 1)) != 0 {
		t.Doubt("the rows are %.20s apart in column %s, and each is read as one slot", step.RatString(), columnTitle(t.Table, column))
	}
	return nil
}
