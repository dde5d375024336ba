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
