package scan

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// nameRowLabels gives a header an empty first name if it stands flush right over
// all columns but the first, as that of a data frame does in R and pandas, or
// over rows that open with "1" in quotes, as R's write.table has them.
func (g *Grid) nameRowLabels(lines []Line) {
	below := slices.IndexFunc(lines, func(l Line) bool { return startsWithNumber(l.Text) })
	if below < 1 {
		return
	}
	names, cells := rightEdges(lines[below-1].Text), rightEdges(lines[below].Text)[1:]
	if !slices.Equal(names, cells) && (len(names) != len(cells) || !strings.HasPrefix(lines[below].Text, `"1" `)) {
		return
	}
	i := slices.IndexFunc(g.Rows, func(r Row) bool { return r.Line == lines[below-1].Number })
	if i >= 0 && !slices.ContainsFunc(g.Rows[i].Cells, numeral.IsLike) {
		g.Rows[i].Cells = slices.Insert(g.Rows[i].Cells, 0, "")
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
