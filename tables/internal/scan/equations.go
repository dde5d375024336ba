package scan

// Equations such as b_{3} = \frac{10}{9} = 1.11111 or a(3) = 5, amid prose.

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
)

var (
	leftSide = pattern.New(`\\?([A-Za-z]+) ?(?:_\{ *(-?\d+) *\}|_(\d+)|\((-?\d+)\)|\[(-?\d+)\]|([₀-₉]+))`)
	relation = pattern.New(`^[ \t&$]*(?::?=|≈|\\approx|\\simeq)[ \t&$]*`)
	// What may start a number on the right side.
	numberStart = pattern.New(`^[-−+ ]*(?:\.?\d|\\[a-z]*frac|\\num)`)
	// A break in the line after which the same equation goes on.
	continuation = pattern.New(`(?:\\\\\s*|\n\s*)&?\s*(=|≈|\\approx)`)
	terminator   = pattern.New(`\$|\\\\|\n|\\q?quad|\\end\b|\\[\])]|\\(?:nonumber|label|tag|text\{ *and)|[,;] +\D| and `)
	// What is left of a line without its equations, if it is not prose.
	scaffolding = pattern.New(`\\(?:begin|end|label|tag)\{[^}]*\}(?:\{[lcr|0-9 ]*\})?|\\text\{ *and *\}|\\[a-z]+|\band\b|[^\pL\pN]`)
)

// An equation's left side, as found in the document.
type subscripted struct {
	symbol, index string
	start, end    int
}

func findSubscripted(text string) []subscripted {
	var found []subscripted
	for _, m := range leftSide().FindAllStringSubmatchIndex(text, -1) {
		s := subscripted{symbol: text[m[2]:m[3]], start: m[0], end: m[1]}
		for group := 4; group < len(m); group += 2 {
			if m[group] >= 0 {
				s.index = strings.Map(lowerDigit, text[m[group]:m[group+1]])
			}
		}
		found = append(found, s)
	}
	return found
}

// lowerDigit turns a subscript digit into a plain one.
func lowerDigit(r rune) rune {
	if r >= '₀' {
		return r - '₀' + '0'
	}
	return r
}

func scanEquations(lines []Line) (*Grid, error) {
	if !slices.ContainsFunc(lines, func(l Line) bool {
		return strings.ContainsAny(l.Text, "=≈") || strings.Contains(l.Text, `\approx`) || strings.Contains(l.Text, `\simeq`)
	}) {
		return nil, nil
	}
	d := join(withoutTeXComments(lines))
	sides := findSubscripted(d.text)
	symbols, equations := make(map[string]bool), 0
	for _, s := range sides {
		if r := relation().FindString(d.text[s.end:]); r != "" && numberStart().MatchString(d.text[s.end+len(r):]) {
			symbols[s.symbol], equations = true, equations+1
		}
	}
	rows := 0
	for _, line := range lines {
		if StartsWithNumber(line.Text) && !strings.Contains(line.Text, "=") {
			rows++
		}
	}
	if equations <= rows {
		return nil, nil // at most a caption
	}

	sides = slices.DeleteFunc(sides, func(s subscripted) bool { return !symbols[s.symbol] })
	grid, rest := &Grid{}, []byte(d.text)
	// A right side may mention other terms, so it can run up to the next equation.
	limits := make([]int, len(sides))
	for i, limit := len(sides)-1, len(d.text); i >= 0; i-- {
		if limits[i] = limit; relation().MatchString(d.text[sides[i].end:]) {
			limit = sides[i].start
		}
	}
	read := 0 // the text before this offset
	for i, s := range sides {
		right, length, ok := rightSide(d.text[s.end:limits[i]])
		if !ok || s.start < read {
			continue
		}
		read = s.end + length
		row := Row{Line: d.lineAt(s.start), Symbol: s.symbol, Cells: []string{s.index, right}}
		if right == "" || strings.Count(right, "{") != strings.Count(right, "}") {
			row.Fault = "the entry is cut off"
		}
		grid.Rows = append(grid.Rows, row)
		for j := s.start; j < s.end+length; j++ {
			if rest[j] != '\n' {
				rest[j] = ' '
			}
		}
	}
	for i, text := range strings.Split(string(rest[:len(rest)-1]), "\n") {
		if scaffolding().ReplaceAllString(text, "") != "" {
			grid.Aside = append(grid.Aside, Line{d.numbers[i], strings.Join(strings.Fields(text), " ")})
		}
	}
	return grid, nil
}

// rightSide reads what follows a subscripted symbol, and returns it with its
// length in text. A symbol that ends a displayed formula has an empty right
// side; one that a sentence mentions has none.
func rightSide(text string) (right string, length int, ok bool) {
	start := len(relation().FindString(text))
	if start == 0 {
		after := strings.TrimLeft(text, " ,&")
		return "", 0, slices.ContainsFunc([]string{"$$", "\n", `\\`, `\]`, `\q`, `\end`}, func(end string) bool {
			return strings.HasPrefix(after, end)
		})
	}
	text = continuation().ReplaceAllStringFunc(text, func(s string) string {
		return strings.Repeat(" ", len(s)-1) + "=" // of the same length
	})
	length = len(text)
	if at := terminator().FindStringIndex(text[start:]); at != nil {
		length = start + at[0]
	}
	right = strings.ReplaceAll(text[start:length], "&", "")
	return strings.TrimRight(right, " \t,;.\\="), length, true
}
