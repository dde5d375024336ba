package scan

// Lists that run over several lines.

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
)

// wrapped reports whether the lines are one list: each but perhaps the last ends
// in a comma, and they do not make a table with an empty last column.
func wrapped(lines []Line) bool {
	last, even := len(lines)-1, true
	for i, line := range lines {
		text := strings.TrimSpace(line.Text)
		if !StartsWithNumber(text) || !strings.HasSuffix(text, ",") && i < last || strings.Contains(text, ",,") {
			return false
		}
		even = even && strings.Count(text, ",") == strings.Count(lines[0].Text, ",")
	}
	return !even
}

func wrappedList(lines []Line) (*Grid, error) {
	grid := &Grid{List: true, Separator: ','}
	for _, line := range lines {
		cells, _ := split(strings.TrimSuffix(strings.TrimSpace(line.Text), ","), ',')
		if len(grid.Rows)+len(cells) > MaxRows+spareLines {
			return nil, errTooManyRows
		}
		for _, cell := range cells {
			grid.Rows = append(grid.Rows, Row{Line: line.Number, Cells: []string{cell}})
		}
	}
	return grid, nil
}

// texBreak matches what LaTeX has around the lines of a long list.
var texBreak = pattern.New(`\\(?:begin|end)\{(?:equation|align|gather|multline|split|displaymath|eqnarray)\w*\*?\}|\\\\\s*$|^\s*&|\\q?quad|\\[\[\]]\s*$|^\s*\\\[|\$\$|,\\[ ;,]`)

// withoutTeXBreaks removes the layout from a list that LaTeX displays.
func withoutTeXBreaks(lines []Line) []Line {
	if !slices.ContainsFunc(lines, func(l Line) bool { return strings.Contains(l.Text, `\`) }) ||
		slices.ContainsFunc(lines, func(l Line) bool { return strings.ContainsAny(l.Text, `|"`) }) {
		return lines
	}
	var kept []Line
	for _, l := range lines {
		l.Text = texBreak().ReplaceAllStringFunc(l.Text, func(s string) string { return s[:strings.Count(s[:1], ",")] })
		if strings.TrimSpace(l.Text) != "" {
			kept = append(kept, l)
		}
	}
	if kept == nil {
		return lines
	}
	return kept
}
