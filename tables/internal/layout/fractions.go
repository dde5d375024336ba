package layout

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// JoinFractions makes one column, named "fraction", of those named "numerator"
// and "denominator".
func (t *Table) JoinFractions() {
	find := func(long string, short ...string) int {
		return slices.IndexFunc(t.Header, func(h string) bool {
			return strings.HasPrefix(scan.Key(h), long) || slices.Contains(short, scan.Key(h))
		})
	}
	above, below := find("numerator", "num", "numer", "nums"), find("denominator", "den", "denom", "dens")
	if above < 0 || below < 0 || t.Find("fraction") >= 0 {
		return
	}
	operand := func(cell string) string {
		if numeral.Is(cell) && !strings.Contains(cell, "/") || cell == "" {
			return cell
		}
		return "(" + cell + ")"
	}
	join := func(r scan.Row, fraction string) []string {
		cells := make([]string, len(t.Header))
		copy(cells, r.Cells)
		cells[above] = fraction
		return slices.Delete(cells, below, below+1)
	}
	t.Rows = slices.Clone(t.Rows)
	for i, r := range t.Rows {
		if t.Rows[i].Cells = join(r, operand(r.Cell(above))+"/"+operand(r.Cell(below))); r.Cell(above) == "" || r.Cell(below) == "" {
			t.Rows[i].Fault = "the row lacks its numerator or its denominator"
			continue
		}
		for _, cell := range []string{r.Cell(above), r.Cell(below)} {
			if numeral.Is(cell) {
				continue
			}
			if _, err := numeral.ParseCell(cell); err != nil {
				t.Rows[i].Unread = err.Error()
			}
		}
	}
	t.Header = join(scan.Row{Cells: t.Header}, "fraction")
}
