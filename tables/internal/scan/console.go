package scan

// What R, MATLAB and a user's own program print on a terminal.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// vectorLine is a line of a vector in R, after the position of its first item.
var vectorLine = regexp.MustCompile(`^\s*\[(\d+)\]\s+([^\[\s].*)`)

func scanVector(lines []Line) (*Grid, error) {
	first := slices.IndexFunc(lines, func(l Line) bool { return startsWithNumber(l.Text) || strings.Contains(l.Text, "[1] ") })
	if first < 0 {
		return nil, nil
	}
	grid, next := &Grid{List: true, Separator: ' ', Aside: slices.Clone(lines[:first])}, 1
	for _, line := range lines[first:] {
		m := vectorLine.FindStringSubmatch(line.Text)
		if m == nil {
			return nil, nil
		}
		cells, _ := split(m[2], ' ')
		if !slices.ContainsFunc(cells, numeral.IsLike) {
			return nil, nil // a numbered note
		}
		if m[1] == "1" {
			next = 1 // another vector, as a loop prints them
		}
		if m[1] != strconv.Itoa(next) {
			return nil, Errorf(line.Number, "the line starts at item %.20s, but item %d is next; paste the whole vector", m[1], next)
		}
		for _, cell := range cells {
			grid.add(line.Number, cell)
		}
		next += len(cells)
	}
	return grid, nil
}

// MATLAB and Octave print a wide matrix in blocks, and may take a factor out of it.
var (
	blockHeading = regexp.MustCompile(`^\s*Columns? (\d+)(?: (?:through|and) \d+)?:?\s*$`)
	commonFactor = regexp.MustCompile(`^\s*1\.0+(e[-+]\d+) \*\s*$`)
)

func scanBlocks(lines []Line) (*Grid, error) {
	first := slices.IndexFunc(lines, func(l Line) bool {
		return strings.Contains(l.Text, "Columns") && blockHeading.MatchString(l.Text) ||
			strings.Contains(l.Text, " *") && commonFactor.MatchString(l.Text)
	})
	if first < 0 {
		return nil, nil
	}
	stray := func(l Line) error {
		return Errorf(l.Number, "%.40q does not fit the matrix; keep one matrix, and all of it", strings.TrimSpace(l.Text))
	}
	if i := slices.IndexFunc(lines[:first], func(l Line) bool { return startsWithNumber(l.Text) }); i >= 0 {
		return nil, stray(lines[i])
	}
	grid, exponent := &Grid{Separator: ' ', Aside: slices.Clone(lines[:first])}, ""
	if m := commonFactor.FindStringSubmatch(lines[first].Text); m != nil {
		exponent, first = m[1], first+1
	}
	row, firstBlock := 0, true
	for _, line := range lines[first:] {
		if m := blockHeading.FindStringSubmatch(line.Text); m != nil {
			if firstBlock = row == 0 && firstBlock; row != len(grid.Rows) || m[1] != strconv.Itoa(len(grid.lastCells())+1) {
				return nil, stray(line)
			}
			row = 0
			continue
		}
		if firstBlock {
			grid.Rows = append(grid.Rows, Row{Line: line.Number})
		}
		cells := strings.Fields(line.Text)
		if row == len(grid.Rows) || !slices.ContainsFunc(cells, numeral.IsLike) {
			return nil, stray(line)
		}
		for _, cell := range cells {
			if cell != "0" && !numeral.IsPlaceholder(cell) {
				cell += exponent
			}
			grid.Rows[row].Cells = append(grid.Rows[row].Cells, cell)
		}
		row++
	}
	if row != len(grid.Rows) {
		return nil, Errorf(lines[len(lines)-1].Number, "the last block has too few rows; the file may be cut off")
	}
	return grid, nil
}

func (g *Grid) lastCells() []string {
	if len(g.Rows) == 0 {
		return nil
	}
	return g.Rows[len(g.Rows)-1].Cells
}

var setting = regexp.MustCompile(`^(\pL[\pL\d_-]*) *= *([^\s,;=]+)[\s,;]*`)

// scanSettings reads a log whose lines are like "load=0.8 buffer=50 clr=9.55e-11".
func scanSettings(lines []Line) (*Grid, error) {
	grid := &Grid{Separator: ' '}
	var records []node
	for _, line := range lines {
		if startsWithNumber(line.Text) {
			return nil, nil
		}
		record, rest := node{line: line.Number}, strings.TrimSpace(line.Text)
		for m := setting.FindStringSubmatch(rest); m != nil; m = setting.FindStringSubmatch(rest) {
			record.items, rest = append(record.items, node{line: line.Number, key: m[1], text: m[2]}), rest[len(m[0]):]
		}
		if rest == "" && len(record.items) > 1 {
			records = append(records, record)
		} else if grid.Aside = append(grid.Aside, line); 2*len(grid.Aside) > len(lines) {
			return nil, nil
		}
	}
	return grid, grid.addRecords(records)
}

// nameRowLabels gives a header an empty first name if it stands flush right over
// all columns but the first, as that of a data frame does in R and pandas.
func (g *Grid) nameRowLabels(lines []Line) {
	below := slices.IndexFunc(lines, func(l Line) bool { return startsWithNumber(l.Text) })
	if below < 1 || !slices.Equal(rightEdges(lines[below-1].Text), rightEdges(lines[below].Text)[1:]) {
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

// joinBrokenNumbers mends the long numbers that Mathematica, Maple and bc break
// with a backslash at the end of a line.
func joinBrokenNumbers(lines []Line) []Line {
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	broken := func(i int) bool {
		head, ok := strings.CutSuffix(lines[i].Text, `\`)
		return ok && head != "" && isDigit(head[len(head)-1]) && i+1 < len(lines) && startsWithNumber(lines[i+1].Text)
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
