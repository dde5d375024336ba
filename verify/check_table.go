package verify

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/judge"
)

// Table lays the judgements out for a format, with a row for each entry: its
// parameters, given, value, verdict, note and right-digits. For the terminal it
// leaves out the middle of long numbers and puts the note last.
func (c *Checked) Table(f tables.Format) *tables.Table {
	t := &tables.Table{Columns: slices.Concat(c.Parameters, []string{"given", "value", "verdict", "note", "right-digits"})}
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
		}
		t.Rows = append(t.Rows, append(row, tables.Numeral(given), tables.Numeral(value), tables.Text(string(j.Grade)), tables.Text(j.Note), right))
	}
	if f == tables.Terminal {
		note := len(t.Columns) - 2
		slices.Reverse(t.Columns[note:])
		for _, row := range t.Rows {
			slices.Reverse(row[note:])
		}
	}
	return t
}

var (
	longInFraction = regexp.MustCompile(`\b(\d{6})\d{3,}(\d{4})\b`)
	longInDecimal  = regexp.MustCompile(`(\d{24})\d{10,}(\d{6})`)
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
		return longInFraction.ReplaceAllString(s, "$1…$2")
	}
	return longInDecimal.ReplaceAllString(s, "$1…$2")
}

// maxListed is how many indices or columns a line names.
const maxListed = 10

// Summary returns one line, such as
// "39 entries: 32 correct, 7 wrong; missing: n = 29, 36; repeated: n = 28".
func (c *Checked) Summary() string {
	counts, ties := make(map[Grade]int), 0
	for _, j := range c.Judgements {
		if counts[j.Grade]++; j.Tie {
			ties++
		}
	}
	var tally []string
	for _, g := range []Grade{Correct, Truncated, Wrong, Incomplete} {
		if counts[g] > 0 || g == Correct || g == Wrong {
			tally = append(tally, fmt.Sprintf("%d %s", counts[g], g))
		}
	}
	if ties > 0 {
		tally[len(tally)-1] += fmt.Sprintf(" (%d at a tie, not proven)", ties)
	}
	noun := "entries"
	if len(c.Judgements) == 1 {
		noun = "entry"
	}
	return fmt.Sprintf("%d %s: %s%s%s", len(c.Judgements), noun, strings.Join(tally, ", "),
		listIndices("missing", c.Missing), listIndices("repeated", c.Repeated))
}

func listIndices(heading string, indices []string) string {
	if len(indices) == 0 {
		return ""
	}
	listed := slices.Clone(indices)
	for i, index := range listed {
		if strings.Count(index, " = ") > 1 {
			listed[i] = "(" + index + ")"
		} else if i > 0 {
			_, listed[i], _ = strings.Cut(index, " = ")
		}
	}
	return "; " + heading + ": " + abridgeList(listed)
}

func abridgeList(items []string) string {
	text := strings.Join(items[:min(len(items), maxListed)], ", ")
	if more := len(items) - maxListed; more > 0 {
		text += fmt.Sprintf(" and %d more", more)
	}
	return text
}
