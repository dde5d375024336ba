package scan

// What the spacing and the quotes of a file say of the program that wrote it.

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// noteHabits sets FromR, Padded, Tallied and Continued.
func (g *Grid) noteHabits(lines []Line) {
	g.Padded, g.Tallied = g.Separator == ' ', g.Separator == ' '
	g.Continued = g.Separator == ','
	for i, l := range lines {
		if StartsWithNumber(l.Text) {
			g.Continued = g.Continued && (i == len(lines)-1 || strings.HasSuffix(strings.TrimSpace(l.Text), ","))
			g.Padded, g.Tallied = g.Padded && strings.HasSuffix(l.Text, " "), g.Tallied && isTally(l.Text)
		} else if strings.HasPrefix(l.Text, `""`+string(g.Separator)+`"`) {
			g.FromR = true
		}
	}
}

// isTally reports whether a line has a count flush right in 7 places, as GNU's
// uniq -c writes it, or in 4, as BSD's does, then one blank and a value.
func isTally(line string) bool {
	count, value, _ := strings.Cut(strings.TrimLeft(line, " "), " ")
	end := len(line) - len(value) - 1
	return (end == 7 || end == 4 || end == len(count) && end > 4) && value != "" && !strings.Contains(value, " ")
}

// nameRowLabels gives a header an empty first name if it stands flush right over
// all columns but the first, as that of a data frame does in R and pandas, or
// over rows that open with a label in quotes, as R's write.table has them.
func (g *Grid) nameRowLabels(lines []Line) {
	below := slices.IndexFunc(lines, func(l Line) bool { return StartsWithNumber(l.Text) })
	if below < 1 {
		return
	}
	i := slices.IndexFunc(g.Rows, func(r Row) bool { return r.Line == lines[below-1].Number })
	if i < 0 || i+1 == len(g.Rows) || slices.ContainsFunc(g.Rows[i].Cells, numeral.IsLike) {
		return
	}
	quoted := strings.HasPrefix(lines[below-1].Text, `"`) && strings.HasPrefix(lines[below].Text, `"`) &&
		len(g.Rows[i].Cells)+1 == len(g.Rows[i+1].Cells)
	if quoted || g.Separator == ' ' && slices.Equal(rightEdges(lines[below-1].Text), rightEdges(lines[below].Text)[1:]) {
		g.Rows[i].Cells, g.FromR = slices.Insert(g.Rows[i].Cells, 0, ""), quoted
	}
}

// rightEdges returns the positions at which the words of a line end.
func rightEdges(line string) (edges []int) {
	runes := []rune(line + " ")
	for i := 1; i < len(runes); i++ {
		if runes[i] == ' ' && runes[i-1] != ' ' {
			edges = append(edges, i)
		}
	}
	return edges
}
