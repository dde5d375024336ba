package scan

// Files with a row on each line: CSV and its relatives, Markdown, columns split
// by spaces, b-files and plain lists.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// separators are in order of preference: one that rarely occurs inside a cell
// comes before one that often does.
const separators = "\t;|, "

// The separator is chosen from this much of the file.
const (
	sampleLines = 200
	sampleBytes = 1 << 20
)

var separatorLine = pattern.New(`(?i)^"?sep=([\t;|, ])"?[;,]*$`)

func scanDelimited(lines, comments []Line) (*Grid, error) {
	grid := &Grid{}
	lines = withoutTeXBreaks(lines)
	if m := separatorLine().FindStringSubmatch(lines[0].Text); m != nil {
		grid.Separator, lines = rune(m[1][0]), lines[1:]
	} else {
		var headed bool
		if grid.Separator, headed = chooseSeparator(lines); grid.Separator == ',' && !headed {
			if wrapped(lines) {
				return wrappedList(lines)
			}
			single, err := isCommaDecimals(lines)
			if err != nil {
				return nil, err
			}
			if single {
				grid.Separator = ';'
			}
		}
	}
	for _, comment := range comments[max(0, len(comments)-sampleLines):] {
		if len(comment.Text) > sampleBytes/sampleLines {
			continue // too long for a header
		}
		cells, _ := split(comment.Text, grid.Separator)
		if row, ok := newRow(comment.Number, cells); ok {
			grid.Comments = append(grid.Comments, row)
		}
	}
	if err := grid.addLines(lines); err != nil {
		return nil, err
	}
	ragged := slices.ContainsFunc(grid.Rows, func(r Row) bool { return len(r.Cells) != len(grid.Rows[0].Cells) })
	grid.noteHabits(lines)
	if ragged {
		grid.nameRowLabels(lines)
	}
	if grid.Separator == ' ' && ragged {
		if rows := splitAligned(lines); rows != nil {
			grid.Rows = nil
			for i, cells := range rows {
				grid.add(lines[i].Number, cells...)
			}
		}
	}
	return grid, nil
}

func (g *Grid) addLines(lines []Line) error {
	g.Rows = make([]Row, 0, len(lines))
	for i := 0; i < len(lines); i++ {
		first := i
		cells, open := split(lines[i].Text, g.Separator)
		if open { // a quoted cell runs on to the line that evens out the marks
			text := []string{lines[i].Text}
			for open && i+1 < len(lines) {
				i++
				text = append(text, lines[i].Text)
				open = strings.Count(lines[i].Text, `"`)%2 == 0
			}
			if cells, open = split(strings.Join(text, "\n"), g.Separator); open {
				return Errorf(lines[first].Number, "a quotation mark is never closed; close or remove it")
			}
		}
		if g.fields += len(cells); g.fields > MaxFields {
			return errTooManyFields
		}
		g.add(lines[first].Number, cells...)
	}
	return nil
}

// chooseSeparator returns the separator under which a header fits the rows or,
// failing that, the one that yields most numbers.
func chooseSeparator(lines []Line) (best rune, headed bool) {
	size := 0
	for i, line := range lines {
		if size += len(line.Text); i == sampleLines || size > sampleBytes {
			lines = lines[:i+1]
			break
		}
	}
	if only := lines[0]; len(only.Text) > sampleBytes && strings.Trim(only.Text, "0123456789"+separators) == "" {
		lines = []Line{{only.Number, only.Text[:sampleBytes/sampleLines]}} // the start of a long list of counts tells enough
	}
	bestScore := 0
	for _, separator := range separators {
		score, hasHeader := rate(lines, separator)
		if best == 0 || hasHeader && !headed || hasHeader == headed && score > bestScore {
			best, bestScore, headed = separator, score, hasHeader
		}
	}
	if !slices.ContainsFunc(lines, func(l Line) bool { return strings.ContainsAny(l.Text, string(best)+"│") }) {
		best = '\t' // a single column: no separator says anything about its decimal marks
	}
	return best, headed
}

// rate counts two for each number that a separator yields, less one for each
// other cell with digits, and looks for a line of names as wide as the rows.
func rate(lines []Line, separator rune) (score int, headed bool) {
	var widths, nameWidths []int
	for _, line := range lines {
		cells, _ := split(line.Text, separator)
		row, _ := newRow(line.Number, cells)
		if separator == ' ' && slices.ContainsFunc(row.Cells, endsInSeparator) {
			continue
		}
		numbers := 0
		for _, cell := range row.Cells {
			if numeral.IsLike(cell) {
				numbers++
			} else if numeral.IsPolynomial(cell) {
				score += 2
			} else if strings.ContainsAny(cell, "0123456789") {
				score--
			}
		}
		score += 2 * numbers
		if numbers > 0 {
			widths = append(widths, len(row.Cells))
		} else if !StartsWithNumber(line.Text) {
			nameWidths = append(nameWidths, len(row.Cells))
		}
	}
	width := Mode(widths)
	return score, width > 1 && slices.ContainsFunc(nameWidths, func(w int) bool {
		return w == width || w > width && separator != ' ' // the last cells may be empty
	})
}

func endsInSeparator(cell string) bool { return strings.TrimRight(cell, ",;|│") != cell }

var commaDecimal = pattern.New(`^(-?\d+)(?:,(\d+)([eE][-+]?\d+)?)?$`)

// isCommaDecimals tells one column of numbers such as 0,25 from two columns of
// integers, in a file with no header of two names.
func isCommaDecimals(lines []Line) (bool, error) {
	named, padded, rising, zeros := false, false, true, true
	var rows []Line
	previous := 0
	for _, line := range lines {
		text := strings.TrimSpace(line.Text)
		m := commaDecimal().FindStringSubmatch(text)
		if m == nil {
			if strings.Contains(text, ",") && (rows != nil || StartsWithNumber(text)) {
				return false, nil
			}
			named = named || rows == nil && !StartsWithNumber(text)
			continue
		}
		whole, _ := strconv.Atoi(m[1])
		padded = padded || len(m[2]) > 1 && m[2][0] == '0'
		rising = rising && m[2] != "" && (rows == nil || whole > previous)
		zeros = zeros && whole == 0
		rows, previous = append(rows, line), whole
	}
	switch {
	case padded || named && !rising || named && len(rows) == 1:
		return true, nil
	case zeros && len(rows) > 1:
		return false, Errorf(rows[0].Number, "%.40q may be one number with a decimal comma or two columns; "+
			"add a header line, or write decimal points", strings.TrimSpace(rows[0].Text))
	}
	return false, nil
}
