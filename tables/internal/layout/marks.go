package layout

// Whether 1,234 is a thousand or about one is settled by the other numbers in
// its column, then by those in the file, then by the separator.

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// evidence records which decimal marks some number was seen to need.
type evidence struct{ point, comma bool }

// mayBeQuotient reports whether text reads as a quotient of decimals, as 1.286/7
// does. With a decimal comma, the same text is the fraction 1286/7.
func mayBeQuotient(text string) bool {
	above, below, _ := strings.Cut(text, "/")
	if below == "" || strings.Contains(text, ",") || max(strings.Count(above, "."), strings.Count(below, ".")) != 1 {
		return false
	}
	point, _ := numeral.Read(text)
	return point == ""
}

// WeighMarks gathers the evidence for [Table.Number] from all columns but the
// given ones, which hold text.
func (t *Table) WeighMarks(text []int) {
	t.marks = make([]evidence, len(t.Header)+1)
	for _, r := range t.Rows {
		for j, cell := range r.Cells {
			if !strings.ContainsAny(cell, ".,．，") || slices.Contains(text, j) {
				continue
			}
			for _, form := range numeral.Forms(cell) {
				if point, comma := numeral.Read(form); (point == "") != (comma == "") && !mayBeQuotient(form) {
					for _, e := range []*evidence{&t.marks[j], &t.marks[len(t.Header)]} {
						e.point, e.comma = e.point || point != "", e.comma || comma != ""
					}
				}
			}
		}
	}
}

// Number returns the plain spelling of text, which stands in the given line and
// column, or "" if it is no number. It fails if the file leaves two readings open.
func (t *Table) Number(text string, line, column int) (string, error) {
	if text != "" && strings.Contains(t.Header[column], "%") && numeral.Is(text+"%") {
		text += "%" // as under "load (%)"
	}
	point, comma := numeral.Read(text)
	if comma != "" && mayBeQuotient(text) {
		if all := t.marks[len(t.Header)]; all.point || !all.comma && t.Separator != ';' {
			return "", nil // the caller reads it as a formula
		}
	}
	if point == "" || comma == "" || point == comma {
		return max(point, comma), nil
	}
	for _, e := range []evidence{t.marks[column], t.marks[len(t.Header)]} {
		switch {
		case e.point && !e.comma:
			return point, nil
		case e.comma && !e.point:
			return comma, nil
		}
	}
	// Semicolons separate where the comma is the decimal mark, and commas where it is not.
	isPoint := strings.Contains(point, ".")
	switch {
	case t.Separator == ';' && !isPoint:
		return comma, nil
	case t.Separator == ',', t.Separator != ';' && isPoint:
		return point, nil
	}
	return "", scan.Errorf(line, "%.40q may mean %s or %s; write numbers without grouping, or with a fourth decimal", text, point, comma)
}
