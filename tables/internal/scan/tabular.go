package scan

// LaTeX's tabular and its relatives, or bare rows cut out of one.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

const argument = `\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}` // braces nested up to three deep

var (
	tabularBegin = pattern.New(`\\begin\{(?:(?:tabular[x*y]\}` + argument + `|(?:tabular|longtable|array)\})(?:\[\w*\])?\s*` + argument + `|[pbv]?matrix\})`)
	tabularEnd   = pattern.New(`\\end\{(?:tabular[x*y]?|longtable|array|[pbv]?matrix)\}`)
	rowEnd       = pattern.New(`\\\\\*?(?:\[[^\]\n]*\])?|\\tabularnewline|\\cr\b`)
	furniture    = pattern.New(`\\(?:hline|(?:top|mid|bottom)rule|addlinespace|end(?:first)?head|end(?:last)?foot)\b(?:\[[^\]]*\])?|` +
		`\\(?:cline|cmidrule(?:\(\w*\))?|noalign|rowcolor|label|caption)` + argument)
	multicolumn = pattern.New(`(?s)^\\multicolumn\{(\d{1,2})\}` + argument + `\{(.*)\}$`)
	multirow    = pattern.New(`(?s)^\\multirow(?:\[\w\])?\{(\d{1,4})\}(?:\*|` + argument + `)\{(.*)\}$`)
	footnote    = pattern.New(`\\(?:footnote|tnote)` + argument + `|\\footnotemark|\^\{?(?:\*+|\\(?:d?dagger|ast|star))\}?`)
	styled      = pattern.New(`\\(?:text(?:rm|bf|it|tt|sc)?|math(?:rm|bf|it|tt)|emph)\{([^{}]*)\}`)

	unescapeTeX = strings.NewReplacer(`\textbackslash{}`, `\`, `\textasciicircum{}`, "^", `\textasciitilde{}`, "~",
		`\textless{}`, "<", `\textgreater{}`, ">", `\textbar{}`, "|", `\{`, "{", `\}`, "}", `\$`, "$", `\&`, "&",
		`\#`, "#", `\%`, "%", `\_`, "_", `{[}`, "[", `{*}`, "*", `-{}-`, "--", "$", "", `\(`, "", `\)`, "", "\n", " ")
)

// cutUnescaped cuts s at the first c that no backslash escapes.
func cutUnescaped(s string, c byte) (before, after string, found bool) {
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case c:
			return s[:i], s[i+1:], true
		}
	}
	return s, "", false
}

func withoutTeXComments(lines []Line) []Line {
	lines = slices.Clone(lines)
	for i, line := range lines {
		// In 12% the sign belongs to the number.
		if text, _, ok := cutUnescaped(line.Text, '%'); ok && strings.TrimRight(text, "0123456789") == text {
			lines[i].Text = text
		}
	}
	return lines
}

func scanTabular(lines []Line) (*Grid, error) {
	if !slices.ContainsFunc(lines, func(l Line) bool {
		return strings.Contains(l.Text, `\begin{`) && tabularBegin().MatchString(l.Text) ||
			strings.Contains(l.Text, " & ") && strings.HasSuffix(strings.TrimSpace(l.Text), `\\`) && !strings.Contains(l.Text, "|")
	}) {
		return nil, nil
	}
	d, grid := join(withoutTeXComments(lines)), &Grid{}
	if !tabularBegin().MatchString(d.text) {
		end := len(d.text)
		if at := tabularEnd().FindStringIndex(d.text); at != nil {
			end = at[0]
		}
		grid.addTabular(d, 0, end)
		grid.addProse(d, end, len(d.text))
		return grid, nil
	}
	for at := 0; ; {
		begin := tabularBegin().FindStringIndex(d.text[at:])
		if begin == nil {
			grid.addProse(d, at, len(d.text))
			return grid, nil
		}
		grid.addProse(d, at, at+begin[0])
		at += begin[1]
		end := tabularEnd().FindStringIndex(d.text[at:])
		if end == nil {
			return nil, Errorf(d.lineAt(at-1), `the table has no \end; the file may be cut off`)
		}
		grid.addTabular(d, at, at+end[0])
		at += end[1]
	}
}

// addProse sets aside the lines between two offsets, but for bare commands.
func (g *Grid) addProse(d document, from, to int) {
	for text := range strings.SplitSeq(d.text[from:to], "\n") {
		if s := strings.Trim(text, " \t{}$"); s != "" && (s[0] != '\\' || strings.Contains(s, "&")) {
			g.Aside = append(g.Aside, Line{d.lineAt(from), s})
		}
		from += len(text) + 1
	}
}

// A rowSpan is the text of a \multirow, which stands for the empty cells under it.
type rowSpan struct {
	text string
	end  int // the index of the first row past it
}

// addTabular adds the rows between two offsets.
func (g *Grid) addTabular(d document, from, to int) {
	body := furniture().ReplaceAllStringFunc(d.text[from:to], func(s string) string { return strings.Repeat(" ", len(s)) })
	start, spans := 0, make(map[int]rowSpan)
	for _, end := range append(rowEnd().FindAllStringIndex(body, -1), []int{len(body), len(body)}) {
		text := strings.TrimLeft(body[start:end[0]], " \t\n")
		line := d.lineAt(from + end[0] - len(text))
		var cells []string
		for more := true; more; {
			var cell string
			cell, text, more = cutUnescaped(text, '&')
			cell, span := strings.TrimSpace(cell), 1
			if m := multicolumn().FindStringSubmatch(cell); m != nil {
				span, _ = strconv.Atoi(m[1])
				cell = m[2]
			}
			if m := multirow().FindStringSubmatch(cell); m != nil {
				rows, _ := strconv.Atoi(m[1])
				cell, spans[len(cells)] = m[2], rowSpan{m[2], len(g.Rows) + rows}
			} else if above := spans[len(cells)]; cell == "" && len(g.Rows) < above.end && (more || cells != nil) {
				cell = above.text
			}
			if strings.ContainsAny(cell, `\^`) {
				// In a formula, \mathit{ab} is one name and ab is a product.
				cell = footnote().ReplaceAllString(cell, "")
				if plain := styled().ReplaceAllString(cell, "$1"); plain == cell || numeral.IsLike(plain) || !numeral.IsPolynomial(unescapeTeX.Replace(plain)) {
					cell = plain
				}
			}
			cells = append(cells, unescapeTeX.Replace(cell))
			cells = append(cells, make([]string, max(span-1, 0))...)
		}
		g.add(line, cells...)
		start = end[1]
	}
}
