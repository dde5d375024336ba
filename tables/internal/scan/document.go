package scan

import (
	"sort"
	"strings"
)

// A document is lines joined again, for the syntaxes that run across them.
type document struct {
	text    string
	starts  []int // of each line in text
	numbers []int
}

func join(lines []Line) document {
	var d document
	var b strings.Builder
	for _, line := range lines {
		d.starts, d.numbers = append(d.starts, b.Len()), append(d.numbers, line.Number)
		b.WriteString(line.Text)
		b.WriteByte('\n')
	}
	d.text = b.String()
	return d
}

// indexAt returns which of the lines has the given offset.
func (d document) indexAt(offset int) int { return sort.SearchInts(d.starts, offset+1) - 1 }

// lineAt returns the number in the file of the line with the given offset.
func (d document) lineAt(offset int) int { return d.numbers[d.indexAt(offset)] }

// joinBrokenNumbers mends the long numbers that Mathematica, Maple and bc break
// with a backslash at the end of a line.
func joinBrokenNumbers(lines []Line) []Line {
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	broken := func(i int) bool {
		head, ok := strings.CutSuffix(lines[i].Text, `\`)
		return ok && head != "" && isDigit(head[len(head)-1]) && i+1 < len(lines) && StartsWithNumber(lines[i+1].Text)
	}
	joined := lines[:0]
	for i := 0; i < len(lines); i++ {
		line := lines[i]
		if broken(i) {
			var pieces []string
			for ; broken(i); i++ {
				pieces = append(pieces, strings.Trim(lines[i].Text, " \t\\"))
			}
			line.Text = strings.Join(pieces, "") + strings.TrimSpace(lines[i].Text)
		}
		joined = append(joined, line)
	}
	return joined
}
