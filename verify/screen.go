package verify

import (
	"bufio"
	"fmt"
	"unicode/utf8"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// A screen writes wrapped text.
type screen struct {
	*bufio.Writer
	width int
}

// wordSyntax matches what a line does not break: a word, or "K = 50".
var wordSyntax = pattern.New(`\S+( [=+≤<>] \S+)*`)

// paragraph writes text after a label, and indents the lines that follow as far.
func (s screen) paragraph(label, text string) {
	fmt.Fprint(s, label)
	indent := utf8.RuneCountInString(label)
	column := indent
	for i, word := range wordSyntax().FindAllString(text, -1) {
		size := utf8.RuneCountInString(word)
		switch {
		case i == 0:
		case column+1+size > s.width:
			fmt.Fprintf(s, "\n%*s", indent, "")
			column = indent
		default:
			word, size = " "+word, size+1
		}
		fmt.Fprint(s, word)
		column += size
	}
	fmt.Fprintln(s)
}

// An item is a label with its paragraphs.
type item struct {
	label      string
	paragraphs []string
}

// list writes items under a heading, unless there are none.
func (s screen) list(heading string, labelWidth int, items []item) {
	if len(items) == 0 {
		return
	}
	fmt.Fprintln(s)
	if heading != "" {
		s.paragraph("", heading)
	}
	for _, it := range items {
		for _, text := range it.paragraphs {
			s.paragraph(fmt.Sprintf("  %-*s  ", labelWidth, it.label), text)
			it.label = ""
		}
	}
}

func (s screen) grid(g claim.Grid) error {
	fmt.Fprintln(s)
	if g.Title != "" {
		s.paragraph("", g.Title)
	}
	t := tables.Table{Columns: g.Columns}
	for _, row := range g.Rows {
		t.Rows = append(t.Rows, textCells(row...))
	}
	return t.Write(s, tables.Terminal)
}
