package tables

// Reading the cells of one entry.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

func readEntry(t *layout.Table, roles roles, row scan.Row) (Entry, error) {
	e := Entry{Line: row.Line, Fault: row.Fault, Unread: row.Unread, Note: row.Note, Parameters: make([]string, len(roles.columns))}
	for i, j := range roles.columns {
		if e.Parameters[i] = row.Cell(j); slices.Contains(roles.verbatim, j) {
			continue
		}
		number, err := t.Number(row.Cell(j), row.Line, j)
		if err != nil {
			return e, err
		}
		e.Parameters[i] = parameter(row.Cell(j), number)
	}
	if e.Fault != "" || e.Unread != "" {
		e.Value = row.Cell(roles.value)
		return e, nil
	}

	for _, j := range roles.others {
		number, _ := t.Number(row.Cell(j), row.Line, j) // what is ambiguous stays as it is, and so is no number
		e.Others = append(e.Others, cmp.Or(number, row.Cell(j)))
	}

	var forms []string
	for _, j := range []int{roles.value, roles.decimal} {
		for _, text := range numeral.Forms(row.Cell(j)) {
			number, err := t.Number(text, row.Line, j)
			if err != nil {
				return e, err
			}
			if number != "" {
				text = number
			} else if text != "" && !numeral.IsPlaceholder(text) {
				text = e.respell(text)
			}
			if text != "" || forms == nil {
				forms = append(forms, text)
			}
		}
	}
	switch len(forms) {
	case 1:
		e.Value = forms[0]
	case 2:
		e.Value, e.Decimal = forms[0], forms[1]
		if strings.Contains(e.Decimal, "/") && !strings.Contains(e.Value, "/") {
			e.Value, e.Decimal = e.Decimal, e.Value
		}
	default:
		return e, scan.Errorf(row.Line, "the value is given in %d forms; keep a fraction and a decimal at most", len(forms))
	}
	if e.Value == "" && e.Decimal == "" {
		e.Fault = "the row has no value"
	}
	return e, nil
}

// respell returns a value that is no number as a formula in ordinary notation. If
// it is none, it marks the entry as unread.
func (e *Entry) respell(text string) string {
	v, err := numeral.ParseCell(text)
	if err != nil {
		e.Unread = cmp.Or(e.Unread, err.Error())
		return text
	}
	if tree, err := formula.Parse(text); err == nil && tree.String() == v.Text {
		return text
	}
	return v.Text
}

// parameter spells a number as a flag takes it, without the padding of 50.0 or 8.000e-01.
func parameter(cell, number string) string {
	if number == "" {
		return cell
	}
	const maxPlain = 18 // digits of an int64
	if strings.HasPrefix(strings.TrimPrefix(number, "-"), "0x") {
		if r, _, err := exactValue(number); err == nil {
			return r.RatString()
		}
	}
	d, err := precise.ParseDecimal(number)
	if err != nil || max(d.Exponent(), -d.Exponent(), int64(len(number))-maxPlain) > maxPlain || !strings.ContainsAny(number, ".e") {
		return number
	}
	r := d.Rat()
	decimals, _ := r.FloatPrec()
	if plain := r.FloatString(decimals); decimals == 0 || len(plain) <= len(number) {
		return plain
	}
	return number
}
