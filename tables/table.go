package tables

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Format is a way to write a [Table].
type Format string

// The formats. [Read] takes each of them back.
const (
	Terminal Format = "table"    // aligned columns
	CSV      Format = "csv"      // a header and rows
	JSON     Format = "json"     // an array of objects, with numbers as strings
	LaTeX    Format = "latex"    // a tabular environment
	Markdown Format = "markdown" // a pipe table
	BFile    Format = "bfile"    // an index and a value on each line, as the OEIS has them
	Go       Format = "go"       // a slice of structs
	C        Format = "c"        // an array of structs
	Python   Format = "python"   // a list of dictionaries
)

// Formats lists the formats.
func Formats() []Format {
	return []Format{Terminal, CSV, JSON, LaTeX, Markdown, BFile, Go, C, Python}
}

// ParseFormat returns the format with the given name, in any letter case.
func ParseFormat(name string) (Format, error) {
	var names []string
	for _, f := range Formats() {
		if strings.EqualFold(name, string(f)) {
			return f, nil
		}
		names = append(names, string(f))
	}
	return "", fmt.Errorf("unknown format %q; use one of %s", name, strings.Join(names, ", "))
}

// NeedsBounds reports whether f shows what [Cell.WithBounds] adds, so that
// callers can spare the work for the other formats.
func (f Format) NeedsBounds() bool { return f == JSON || f == Go || f == C || f == Python }

// valueColumn names the column that holds a table's results.
const valueColumn = "value"

// A Table has named columns and rows of cells. By convention the parameters
// come first, and the result is in a column named "value".
type Table struct {
	Command string // what made the table; recorded in source code, LaTeX and b-files
	Columns []string
	Rows    [][]Cell // each as long as Columns
}

// Write writes the table in format f. If the table does not fit the format,
// nothing is written.
func (t *Table) Write(w io.Writer, f Format) error {
	f, err := ParseFormat(string(f))
	if err != nil {
		return err
	}
	for i, row := range t.Rows {
		if len(row) != len(t.Columns) {
			return fmt.Errorf("row %d has %d cells for %d columns", i+1, len(row), len(t.Columns))
		}
	}
	out := bufio.NewWriter(w)
	switch f {
	case Terminal:
		t.writeTerminal(out)
	case CSV:
		err = t.writeCSV(out)
	case JSON:
		t.writeJSON(out)
	case LaTeX:
		t.writeLaTeX(out)
	case Markdown:
		t.writeMarkdown(out)
	case BFile:
		err = t.writeBFile(out)
	default:
		err = t.writeSource(out, f)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

// all reports whether every cell of a column satisfies ok.
func (t *Table) all(column int, ok func(Cell) bool) bool {
	return !slices.ContainsFunc(t.Rows, func(row []Cell) bool { return !ok(row[column]) })
}

// render returns the header and the rows as strings.
func (t *Table) render(show func(Cell) string) [][]string {
	lines := make([][]string, len(t.Rows)+1)
	for _, name := range t.Columns {
		lines[0] = append(lines[0], show(Text(name)))
	}
	for i, row := range t.Rows {
		lines[i+1] = make([]string, len(row))
		for j, c := range row {
			lines[i+1][j] = show(c)
		}
	}
	return lines
}

// writeOrigin records the command in a comment that opens with marker.
func (t *Table) writeOrigin(w io.Writer, marker string) {
	if t.Command == "" {
		return
	}
	command := visible(t.Command)
	if end := strings.TrimSpace(command); strings.HasSuffix(end, `\`) || strings.HasSuffix(end, "??/") {
		command += " #" // or C would continue the comment on the next line
	}
	fmt.Fprintln(w, marker, "Made by:", command)
}

// visible spells out the characters of s that could end a line or a comment,
// or drive a terminal.
func visible(s string) string {
	s = strings.ToValidUTF8(s, "\uFFFD")
	hidden := func(r rune) bool { return !unicode.IsGraphic(r) }
	if !strings.ContainsFunc(s, hidden) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if hidden(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
