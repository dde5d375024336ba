package tables

// The formats that programs read: CSV, JSON and b-files.

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// isFormula reports whether a spreadsheet would evaluate s.
func isFormula(s string) bool {
	s = strings.TrimLeft(s, " \t\r\n")
	return s != "" && strings.ContainsRune("=+-@", rune(s[0]))
}

func (t *Table) writeCSV(w io.Writer) error {
	return csv.NewWriter(w).WriteAll(t.render(func(c Cell) string {
		if !c.numeric && isFormula(c.text) {
			return "'" + c.text // the spreadsheets' mark for text; Read removes it
		}
		return c.text
	}))
}

func (t *Table) writeJSON(w io.Writer) {
	fmt.Fprint(w, "[")
	for i, row := range t.Rows {
		var members, extras []string
		for j, c := range row {
			name := t.Columns[j]
			members = append(members, jsonMember(name, c.text))
			b, prefix := c.bounds, name+"-"
			if name == valueColumn {
				b, prefix = c.enclosure(), ""
			}
			if b != nil {
				extras = append(extras, jsonMember(prefix+"lower", b.lower),
					jsonMember(prefix+"upper", b.upper), jsonMember(prefix+"float64", hexFloat(b.nearest)))
			}
		}
		if i > 0 {
			fmt.Fprint(w, ",")
		}
		fmt.Fprintf(w, "\n  {%s}", strings.Join(append(members, extras...), ", "))
	}
	fmt.Fprint(w, "\n]\n")
}

func jsonMember(name, value string) string {
	return jsonString(name) + ": " + jsonString(value)
}

func jsonString(s string) string {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false) // an error of <1e-20 should read as that
	_ = encoder.Encode(s)        // a string always encodes
	return strings.TrimSuffix(b.String(), "\n")
}

// hexFloat spells f so that Go, C's strtod and Python's float.fromhex read it.
func hexFloat(f float64) string {
	if math.IsInf(f, 0) {
		return strings.TrimPrefix(strings.ToLower(fmt.Sprint(f)), "+")
	}
	return strconv.FormatFloat(f, 'x', -1, 64)
}

func (t *Table) writeBFile(w io.Writer) error {
	value := slices.Index(t.Columns, valueColumn)
	if value < 0 || !t.all(value, func(c Cell) bool { return c.numeric || c.formula }) {
		return errors.New("a b-file needs a number in the value column of every row; use the csv format")
	}
	index, err := t.bfileIndex(value)
	if err != nil {
		return err
	}
	t.writeOrigin(w, "#")
	fmt.Fprintln(w, "#", visible(t.Columns[index]), valueColumn)
	for _, row := range t.Rows {
		fmt.Fprintln(w, row[index].text, strings.ReplaceAll(visible(row[value].text), " ", ""))
	}
	return nil
}

// bfileIndex picks a b-file's index among the columns before the value: the
// one that varies or, if none does, the last integer.
func (t *Table) bfileIndex(value int) (int, error) {
	index := -1
	var varying []string
	for j := range value {
		if !t.all(j, func(c Cell) bool { return c.text == t.Rows[0][j].text }) {
			index, varying = j, append(varying, t.Columns[j])
		} else if varying == nil && t.all(j, Cell.isInteger) {
			index = j
		}
	}
	switch {
	case len(varying) > 1:
		return 0, fmt.Errorf("a b-file has one index, but %s all vary; sweep one of them or use the csv format",
			strings.Join(varying, ", "))
	case index < 0 || !t.all(index, Cell.isInteger):
		return 0, errors.New("a b-file needs an integer index; sweep an integer parameter or use the csv format")
	}
	return index, nil
}
