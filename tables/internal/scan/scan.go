// Package scan cuts a file into rows of cells. It tells the syntax from the
// contents, and leaves the meaning of rows and columns to its caller.
package scan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// A Grid is the contents of a file.
type Grid struct {
	Rows      []Row
	Header    []string // set if the syntax itself names the columns
	Comments  []Row    // the comments above the first row, cut like rows: one may be a header
	Aside     []Line   // text around the table
	Doubts    []Line   // how the text was read, where the user should know
	Remedy    string   // another way to pick the values, if the columns leave them in doubt
	Separator rune     // of a delimited file; a space stands for any run of blanks
	List      bool     // the rows are the items of a list, and none is a title

	// The habits of the programs whose output cannot be told by its numbers alone.
	FromR   bool // the first column has row names, as R's write.csv and write.table add them
	Padded  bool // every line of numbers ends in a blank, as R prints a table
	Tallied bool // every line has a count and a value, placed as uniq -c prints them

	Continued bool // every line of numbers but the last ends in a comma

	fields int // cut so far
}

// IsData reports whether the syntax names the columns, or most lines are rows with
// a number. The lines of a program are neither.
func (g *Grid) IsData() bool {
	numeric := 0
	for _, r := range g.Rows {
		if slices.ContainsFunc(r.Cells, numeral.Is) {
			numeric++
		}
	}
	return 2*numeric >= len(g.Rows) && (g.Header != nil || numeric >= len(g.Aside))
}

// A Row is one record.
type Row struct {
	Line   int
	Cells  []string // trimmed, with no empty ones at the end
	Symbol string   // of an equation, whose cells are its subscript and its right side
	Fault  string   // why the row is not whole
	Unread string   // why its value is not understood, if the syntax already tells
	Note   string   // on its value
}

// Cell returns the cell in a column, which past the row's end is empty.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// A Line is a line of the file, numbered from 1.
type Line struct {
	Number int
	Text   string
}

// An Error names a cause and a remedy. Line is 0 if the whole file is at fault.
type Error struct {
	Line   int
	Reason string
}

func (e *Error) Error() string { return e.Reason }

// Errorf returns an [*Error].
func Errorf(line int, format string, args ...any) error {
	return &Error{line, fmt.Sprintf(format, args...)}
}

// Scan reads a file that has been decoded.
func Scan(text string) (*Grid, error) {
	if fields, marks := countFields(text); fields > MaxFields || marks > marksPerField*MaxFields {
		return nil, errTooManyFields
	}
	lines, comments := significantLines(text)
	if len(lines) == 0 {
		return &Grid{}, nil
	}
	// Only between brackets may a row take several lines, or a line hold several rows of fields.
	if err := checkLines(lines); err != nil && !listStart().MatchString(lines[0].Text) {
		return nil, err
	}
	grid, err := scanLines(joinBrokenNumbers(lines), comments)
	if err == nil && len(grid.Rows) > MaxRows+spareLines {
		return nil, errTooManyRows
	}
	return grid, err
}

func scanLines(lines, comments []Line) (*Grid, error) {
	// Each of these returns nil for a file that is not its kind.
	for _, syntax := range []func([]Line) (*Grid, error){scanVector, scanMatrix, scanBlocks, scanBrackets, scanEquations, scanTabular, scanSettings} {
		if grid, err := syntax(lines); grid != nil || err != nil {
			return grid, err
		}
	}
	return scanDelimited(lines, comments)
}

// pariPrompt is how PARI/GP shows a vector, which is no comment.
var pariPrompt = pattern.New(`^%\d+ = (\[)`)

// significantLines drops blank lines, rules, code fences and comments, and
// returns apart the comments that stand above the first number.
func significantLines(text string) (lines, comments []Line) {
	number, inData := 0, false
	lines = make([]Line, 0, min(strings.Count(text, "\n")+1, MaxRows+spareLines))
	for s := range strings.SplitSeq(text, "\n") {
		number++
		if strings.HasPrefix(s, "%") {
			s = pariPrompt().ReplaceAllString(s, "$1")
		}
		trimmed := strings.TrimSpace(s)
		if comment, ok := cutComment(trimmed); ok {
			if !inData {
				comments = append(comments, Line{number, comment})
			}
		} else if trimmed != "" && !isRule(trimmed) {
			lines = append(lines, Line{number, s})
			inData = inData || StartsWithNumber(trimmed)
		}
	}
	return lines, comments
}

func cutComment(s string) (comment string, ok bool) {
	if s == "" || !strings.ContainsRune("#%/(", rune(s[0])) {
		return "", false
	}
	first := s
	if i := strings.IndexAny(s, ",;\t "); i >= 0 {
		first = s[:i]
	}
	switch {
	case numeral.IsPlaceholder(first), isLoneSign(s):
		return "", false
	case s[0] == '#', s[0] == '%', strings.HasPrefix(s, "//"):
		return strings.TrimLeft(s, "#%/ \t"), true
	}
	block := strings.HasPrefix(s, "/*") && strings.Index(s, "*/") == len(s)-2 ||
		strings.HasPrefix(s, "(*") && strings.Index(s, "*)") == len(s)-2
	return "", block
}

// isLoneSign reports whether a line opens with a cell that is just # or %, as a
// header or a row of units may.
func isLoneSign(s string) bool {
	return len(s) > 1 && s[0] != '/' && s[0] != '(' && (s[1] == ',' || s[1] == ';') ||
		strings.HasPrefix(s, "%\t") && strings.Count(s, "\t") > 1
}

func isRule(s string) bool {
	return strings.HasPrefix(s, "```") || strings.HasPrefix(s, "~~~") ||
		strings.Trim(s, "-_=+|: \t─━═┌┬┐├┼┤└┴┘") == "" && (len(s) >= 3 || s == "|") || s == `\[` || s == `\]` || s == "$$"
}

// StartsWithNumber reports whether a line opens as a row of numbers would.
func StartsWithNumber(s string) bool {
	s = strings.TrimLeft(s, " \t\"|+-−.$")
	return s != "" && ('0' <= s[0] && s[0] <= '9' || s[0] == '\\' && strings.Contains(s[:min(len(s), len(`\tfrac`))], "frac"))
}

// newRow trims the cells, and reports whether any is left.
func newRow(line int, cells []string) (Row, bool) {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return Row{Line: line, Cells: cells}, len(cells) > 0
}

// add appends a row, unless it is empty.
func (g *Grid) add(line int, cells ...string) {
	if row, ok := newRow(line, cells); ok {
		g.Rows = append(g.Rows, row)
	}
}

// Mode returns the most frequent of the numbers, the greatest on a tie, or 0.
func Mode(numbers []int) int {
	counts, mode := make(map[int]int), 0
	for _, n := range numbers {
		if counts[n]++; counts[n] > counts[mode] || counts[n] == counts[mode] && n > mode {
			mode = n
		}
	}
	return mode
}
