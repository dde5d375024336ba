package verify

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/judge"
)

// Table lays the judgements out for a format, with a row for each entry: its
// parameters, given, value, verdict, note, right-digits, relative-error and line.
// For the terminal it leaves out the middle of long values and puts the note last.
func (c *Checked) Table(f tables.Format) *tables.Table {
	t := &tables.Table{Columns: slices.Concat(c.Parameters, []string{"given", "value", "verdict", "note", "right-digits", "relative-error", "line"})}
	for _, j := range c.Judgements {
		var row []tables.Cell
		for _, p := range j.Entry.Parameters {
			row = append(row, tables.Numeral(p))
		}
		given, value := j.Entry.Value+j.Entry.Decimal, j.Value
		if j.Entry.Value != "" && j.Entry.Decimal != "" {
			given = j.Entry.Value + " = " + j.Entry.Decimal
		}
		if f == tables.Terminal {
			given, value = abridge(given), abridge(value)
		}
		right := tables.Int(int64(j.RightDigits))
		if j.RightDigits == judge.AllDigits {
			right = tables.Text("all")
		} else if j.Grade == Unjudged {
			right = tables.Cell{}
		}
		t.Rows = append(t.Rows, append(row, tables.Numeral(given), tables.Numeral(value), tables.Text(string(j.Grade)), tables.Text(j.Note),
			right, tables.Numeral(j.RelativeError), tables.Int(int64(j.Entry.Line))))
	}
	if f == tables.Terminal {
		note := len(c.Parameters) + 3
		t.Columns = movedLast(t.Columns, note)
		for i, row := range t.Rows {
			t.Rows[i] = movedLast(row, note)
		}
	}
	return t
}

func movedLast[T any](row []T, i int) []T { return slices.Concat(row[:i], row[i+1:], row[i:i+1]) }

var (
	longInFraction = pattern.New(`\b(\d{6})\d{3,}(\d{4})\b`)
	longInDecimal  = pattern.New(`(\d{24})\d{10,}(\d{6})`)
)

// abridge keeps a row on one line of a terminal.
func abridge(s string) string {
	if fraction, decimal, both := strings.Cut(s, " = "); both {
		return abridge(fraction) + " = " + abridge(decimal)
	}
	switch {
	case len(s) <= 26:
		return s
	case strings.Contains(s, "/"):
		s = longInFraction().ReplaceAllString(s, "$1…$2")
	default:
		s = longInDecimal().ReplaceAllString(s, "$1…$2")
	}
	const longest, end = 48, 12 // characters of a formula, and those kept of its end
	if r := []rune(s); len(r) > longest {
		return string(r[:longest-end-1]) + "…" + string(r[len(r)-end:])
	}
	return s
}
