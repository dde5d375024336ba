package tables

// The formats that people read: the terminal, Markdown and LaTeX.

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"unicode/utf8"
)

// maxPadding is the widest cell that its column is padded to. Aligning on a
// fraction of a thousand digits would only fill the screen with spaces.
const maxPadding = 120

// align pads the cells of each column to one width, integers to the right, and
// returns the widths.
func (t *Table) align(lines [][]string, minWidth int) []int {
	widths := make([]int, len(t.Columns))
	for j := range widths {
		widths[j] = minWidth
		for _, line := range lines {
			if n := utf8.RuneCountInString(line[j]); n <= maxPadding {
				widths[j] = max(widths[j], n)
			}
		}
		right := t.rightAligned(j)
		for _, line := range lines {
			padding := strings.Repeat(" ", max(0, widths[j]-utf8.RuneCountInString(line[j])))
			if right {
				line[j] = padding + line[j]
			} else {
				line[j] += padding
			}
		}
	}
	return widths
}

func (t *Table) rightAligned(column int) bool {
	return t.all(column, func(c Cell) bool { return c.isInteger() || c.text == "" })
}

func (t *Table) writeTerminal(w io.Writer) {
	lines := t.render(func(c Cell) string { return visible(c.text) })
	t.align(lines, 0)
	for _, line := range lines {
		fmt.Fprintln(w, strings.TrimRight(strings.Join(line, "  "), " "))
	}
}

// markdownSpecials are the characters that can start markup inside a cell.
const markdownSpecials = "\\`*_[]<>|&~$"

func escapeMarkdown(c Cell) string {
	var b strings.Builder
	for _, r := range visible(c.text) {
		if strings.ContainsRune(markdownSpecials, r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

func (t *Table) writeMarkdown(w io.Writer) {
	lines := t.render(escapeMarkdown)
	rule := make([]string, len(t.Columns))
	for j, width := range t.align(lines, 3) {
		rule[j] = strings.Repeat("-", width)
		if t.rightAligned(j) {
			rule[j] = rule[j][1:] + ":"
		}
	}
	for i, line := range lines {
		fmt.Fprintln(w, "|", strings.Join(line, " | "), "|")
		if i == 0 {
			fmt.Fprintln(w, "|", strings.Join(rule, " | "), "|")
		}
	}
}

// latexEscapes pairs each character that LaTeX would act on with the input
// that prints it. A bracket or a star at the start of a row would be taken for
// an argument of the \\ before it.
var latexEscapes = []string{
	`\`, `\textbackslash{}`, `^`, `\textasciicircum{}`, `~`, `\textasciitilde{}`,
	`<`, `\textless{}`, `>`, `\textgreater{}`, `|`, `\textbar{}`,
	`{`, `\{`, `}`, `\}`, `$`, `\$`, `&`, `\&`, `#`, `\#`, `%`, `\%`, `_`, `\_`,
	`[`, `{[}`, `*`, `{*}`, `--`, `-{}-`,
}

var latexEscaper = sync.OnceValue(func() *strings.Replacer { return strings.NewReplacer(latexEscapes...) })

func typesetLaTeX(c Cell) string {
	if c.formula {
		if math, ok := typesetFormula(c.text); ok {
			return "$" + math + "$"
		}
	}
	if !c.numeric {
		return latexEscaper().Replace(visible(c.text))
	}
	if num, den, ok := strings.Cut(c.text, "/"); ok {
		digits := strings.TrimLeft(num, "+-")
		return fmt.Sprintf(`$%s\frac{%s}{%s}$`, strings.TrimSuffix(num, digits), digits, den)
	}
	if significand, exponent, ok := strings.Cut(strings.ToLower(c.text), "e"); ok {
		return fmt.Sprintf(`$%s\times10^{%s}$`, significand, strings.TrimPrefix(exponent, "+"))
	}
	return "$" + c.text + "$"
}

func (t *Table) writeLaTeX(w io.Writer) {
	t.writeOrigin(w, "%")
	layout := []byte(strings.Repeat("l", len(t.Columns)))
	for j := range layout {
		if t.rightAligned(j) {
			layout[j] = 'r'
		}
	}
	fmt.Fprintf(w, "\\begin{tabular}{%s}\n\\hline\n", layout)
	for i, line := range t.render(typesetLaTeX) {
		fmt.Fprintln(w, strings.Join(line, " & "), `\\`)
		if i == 0 {
			fmt.Fprintln(w, `\hline`)
		}
	}
	fmt.Fprint(w, "\\hline\n\\end{tabular}\n")
}
