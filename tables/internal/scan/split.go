package scan

// Cutting one line into cells.

import (
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// split cuts a line at a separator, or for a space at runs of blanks. It
// reports whether a quotation is still open at the line's end.
func split(line string, separator rune) (cells []string, open bool) {
	switch separator {
	case '|':
		return splitPipes(line), false
	case ' ':
		line = closeUpSums(closeUpNumbers(line))
	}
	separators, blanks := string(separator), strings.ReplaceAll(" \t", string(separator), "")
	if separator == ' ' {
		separators, blanks = " \t", " \t"
	}
	for more := true; more && len(cells) <= MaxFields; { // the caller refuses more
		line = strings.TrimLeft(line, blanks)
		quoted := ""
		if strings.HasPrefix(line, `"`) {
			if quoted, line, open = cutQuoted(line); open {
				return append(cells, quoted), true
			}
		} else if separator == ' ' && (line == "" || isComment(line)) {
			break
		}
		end := strings.IndexAny(line, separators)
		if more = end >= 0; !more {
			end = len(line)
		}
		cell := line[:end]
		if i := strings.Index(cell, " #"); i >= 0 && isComment(line[i+1:]) && (quoted != "" || numeral.Is(strings.TrimSpace(cell[:i]))) {
			cell, more = cell[:i], false
		}
		cell = unmarkText(strings.TrimSpace(quoted + cell))
		if separator == ' ' && quoted == "" && strings.Contains(cell, "\u00a0") && !numeral.Is(cell) {
			cells = append(cells, strings.Fields(cell)...) // a web page's spaces
		} else {
			cells = append(cells, cell)
		}
		line = line[min(end+1, len(line)):]
	}
	return cells, false
}

func isComment(s string) bool {
	first, _, _ := strings.Cut(s[:min(len(s), 16)], " ")
	return strings.HasPrefix(s, "#") && !numeral.IsPlaceholder(strings.TrimRight(first, ",;\t"))
}

// cutQuoted reads the quotation that opens s, in which "" is a quotation mark.
func cutQuoted(s string) (contents, rest string, open bool) {
	for i := 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		if !strings.HasPrefix(s[i+1:], `"`) {
			return strings.ReplaceAll(s[1:i], `""`, `"`), s[i+1:], false
		}
		i++
	}
	return s[1:], "", true
}

// unmarkText removes what keeps a spreadsheet from evaluating a cell: the
// apostrophe of '-x or '4/3, or the formula ="4/3".
func unmarkText(cell string) string {
	if rest, ok := strings.CutPrefix(cell, "'"); ok {
		if rest = strings.TrimSpace(rest); rest != "" && strings.ContainsRune("=+-@0123456789", rune(rest[0])) {
			return rest
		}
	}
	if len(cell) > 3 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
		return cell[2 : len(cell)-1]
	}
	return cell
}

// spacedNumber matches the blanks inside 1.2 × 10^-10, 1.2 E-10 and 4 / 3 = 1.33.
var spacedNumber = pattern.New(`\d ?(?:[×·⋅*x]|\\times|\\cdot) ?10[\^⁻⁰¹²³⁴⁵⁶⁷⁸⁹]|\.\d* E-?\d|\d [/=≈] [-\d]`)

func closeUpNumbers(line string) string {
	if strings.Trim(line, "0123456789.-+e/ \t") == "" && !strings.Contains(line, " /") {
		return line
	}
	for range 2 { // two matches can share a digit
		line = spacedNumber().ReplaceAllStringFunc(line, func(s string) string { return strings.ReplaceAll(s, " ", "") })
	}
	return line
}

// spacedSign matches a sign with one blank on each side, between two terms.
var spacedSign = pattern.New(`[\w)}] [-+*] [\w(\\]`)

// closeUpSums keeps a formula such as 2*a^2 - b in one cell. A dash between plain
// numbers or words stays apart, since it marks an empty cell.
func closeUpSums(line string) string {
	if !strings.Contains(line, " + ") && !strings.Contains(line, " * ") && (!strings.Contains(line, " - ") || !strings.ContainsAny(line, "*^(") && !singleLetter().MatchString(line)) {
		return line
	}
	for range 2 { // two matches can share a character
		line = spacedSign().ReplaceAllStringFunc(line, func(s string) string { return strings.ReplaceAll(s, " ", "") })
	}
	return line
}

// singleLetter matches a dash beside a name such as a or u2.
var singleLetter = pattern.New(`\b[A-Za-z]\d* - | - [A-Za-z]\d*\b`)

// splitPipes cuts a row of a Markdown table, and undoes its escapes.
func splitPipes(line string) []string {
	line = strings.TrimPrefix(strings.TrimSpace(strings.ReplaceAll(line, "│", "|")), "|")
	var cells []string
	start := 0
	for i := 0; i < len(line); i++ {
		switch line[i] {
		case '\\':
			i++
		case '|':
			cells, start = append(cells, line[start:i]), i+1
		}
	}
	cells = append(cells, line[start:])
	for i, cell := range cells {
		if cell = numeral.Unemphasise(strings.TrimSpace(cell)); strings.Contains(cell, `\`) {
			cell = markdownEscape().ReplaceAllString(cell, "$1")
		}
		cells[i] = cell
	}
	return cells
}

var markdownEscape = pattern.New("\\\\([\\\\`*_\\[\\]<>|&~$])")

// maxAlignedWidth is the longest line in which aligned columns are looked for.
const maxAlignedWidth = 2000

// splitAligned cuts lines where all of them have two blanks. That keeps the
// words of a cell together and finds empty cells. It returns nil if the lines
// are not aligned.
func splitAligned(lines []Line) [][]string {
	var inked [maxAlignedWidth + 2]bool
	for _, line := range lines {
		if len(line.Text) > maxAlignedWidth || !strings.Contains(line.Text, "  ") {
			return nil
		}
		for i, r := range []rune(line.Text) {
			inked[i] = inked[i] || r != ' '
		}
	}
	var starts []int
	for i, ink := range inked {
		if ink && (starts == nil || !inked[i-1] && !inked[i-2]) {
			starts = append(starts, i)
		}
	}
	if len(starts) < 2 || len(starts)*len(lines) > MaxFields {
		return nil
	}
	starts = append(starts, maxAlignedWidth)
	rows := make([][]string, len(lines))
	for i, line := range lines {
		runes := []rune(line.Text)
		for j := 0; starts[j] < len(runes); j++ {
			cell := strings.TrimSpace(string(runes[starts[j]:min(starts[j+1], len(runes))]))
			if first, _, spaced := strings.Cut(cell, " "); spaced && numeral.Is(first) && strings.Trim(cell, "0123456789.-e/ ") == "" {
				return nil // two numbers, which a looser row has run together
			}
			rows[i] = append(rows[i], cell)
		}
	}
	return rows
}
