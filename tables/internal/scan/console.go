package scan

// Vectors and matrices as R, MATLAB and Octave print them.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// vectorLine is a line of a vector in R, after the position of its first item.
var vectorLine = pattern.New(`^\s*\[(\d+)\]\s+([^\[\s].*)`)

func scanVector(lines []Line) (*Grid, error) {
	first := slices.IndexFunc(lines, func(l Line) bool { return StartsWithNumber(l.Text) || strings.Contains(l.Text, "[1] ") })
	if first < 0 {
		return nil, nil
	}
	grid, next := &Grid{List: true, Separator: ' ', Aside: slices.Clone(lines[:first])}, 1
	for _, line := range lines[first:] {
		m := vectorLine().FindStringSubmatch(line.Text)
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

// R prints a matrix under a line of column numbers, each row after its own.
var (
	matrixHeading = pattern.New(`^\s*\[,1\](?:\s+\[,\d+\])*\s*$`)
	matrixRow     = pattern.New(`^\s*\[(\d+),\]\s+(.*)`)
)

func scanMatrix(lines []Line) (*Grid, error) {
	first := slices.IndexFunc(lines, func(l Line) bool { return StartsWithNumber(l.Text) || matrixHeading().MatchString(l.Text) })
	if first < 0 || StartsWithNumber(lines[first].Text) {
		return nil, nil
	}
	grid := &Grid{Separator: ' ', Aside: slices.Clone(lines[:first])}
	for i, line := range lines[first+1:] {
		m := matrixRow().FindStringSubmatch(line.Text)
		if m == nil || m[1] != strconv.Itoa(i+1) {
			return nil, Errorf(line.Number, "this is not row %d of the matrix; save it with write.csv", i+1)
		}
		cells, _ := split(m[2], ' ')
		grid.add(line.Number, cells...)
	}
	return grid, nil
}

// MATLAB and Octave print a wide matrix in blocks, and may take a factor out of it.
var (
	blockHeading = pattern.New(`^\s*Columns? (\d+)(?: (?:through|and) \d+)?:?\s*$`)
	commonFactor = pattern.New(`^\s*1\.0+(e[-+]\d+) \*\s*$`)
)

func scanBlocks(lines []Line) (*Grid, error) {
	first := slices.IndexFunc(lines, func(l Line) bool {
		return strings.Contains(l.Text, "Columns") && blockHeading().MatchString(l.Text) ||
			strings.Contains(l.Text, " *") && commonFactor().MatchString(l.Text)
	})
	if first < 0 {
		return nil, nil
	}
	stray := func(l Line) error {
		return Errorf(l.Number, "%.40q does not fit the matrix; keep one matrix, and all of it", strings.TrimSpace(l.Text))
	}
	if i := slices.IndexFunc(lines[:first], func(l Line) bool { return StartsWithNumber(l.Text) }); i >= 0 {
		return nil, stray(lines[i])
	}
	grid, exponent := &Grid{Separator: ' ', Aside: slices.Clone(lines[:first])}, ""
	if m := commonFactor().FindStringSubmatch(lines[first].Text); m != nil {
		exponent, first = m[1], first+1
	}
	row, firstBlock := 0, true
	for _, line := range lines[first:] {
		if m := blockHeading().FindStringSubmatch(line.Text); m != nil {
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
