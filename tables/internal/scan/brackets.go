package scan

// Nested brackets: JSON, the lists of Mathematica, PARI/GP and NumPy, and
// literals in Go, C and Python. One lenient grammar covers them all.

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

const maxNesting = 32

// A node is an atom, or a group of nodes in brackets.
type node struct {
	line  int
	key   string // its name within a record
	text  string
	items []node // not nil for a group
}

var (
	// The line that ends a struct type and opens its array, in Go or C.
	sourceStart = pattern.New(`^\}(?: *\w+\[\] *= *)?\{\s*$`)
	// A bracket, perhaps assigned to a name or passed to array().
	listStart = pattern.New(`^\s*(?:(?:[A-Za-z_][\w .*\[\]]*:?=\s*)?(?:[\w.]*array\()?[\[{]|\w+\s*=\s*\()`)
	keyStart  = pattern.New(`^\.?([\w-]+)\s*(?::\s|=|->)`)
)

func scanBrackets(lines []Line) (*Grid, error) {
	first := slices.IndexFunc(lines, func(l Line) bool { return l.Text[0] == '}' && sourceStart().MatchString(l.Text) })
	source, opening := first >= 0, sourceStart
	if !source {
		opening = listStart
		first = slices.IndexFunc(lines, func(l Line) bool { return StartsWithNumber(l.Text) || listStart().MatchString(l.Text) })
		if first < 0 || StartsWithNumber(lines[first].Text) {
			return nil, nil
		}
	}
	p := &parser{document: join(lines[first:])}
	p.at = len(strings.TrimSpace(opening().FindString(p.text))) - 1 + len(p.text) - len(strings.TrimLeft(p.text, " \t"))
	if source {
		p.at = strings.IndexByte(p.text, '{')
	}
	var groups []node
	for p.at < len(p.text) && strings.ContainsRune("[{(", rune(p.text[p.at])) {
		group, err := p.group(1)
		if err != nil {
			return nil, err
		}
		groups = append(groups, group)
		p.skip(" \t\n,;)~.")
	}

	grid := &Grid{Separator: ','}
	if !source {
		grid.Aside = slices.DeleteFunc(slices.Clone(lines[:first]), func(l Line) bool { return strings.HasPrefix(l.Text, "import ") })
		if p.at < len(p.text) {
			after := slices.Clone(lines[first+p.indexAt(p.at):])
			after[0].Text, _, _ = strings.Cut(p.text[p.at:], "\n")
			if slices.ContainsFunc(after, func(l Line) bool { return StartsWithNumber(l.Text) }) {
				return nil, nil // the brackets were a title or a row of units
			}
			grid.Aside = append(grid.Aside, after...)
		}
	}
	if len(groups) == 1 {
		return grid, grid.addGroup(groups[0])
	}
	return grid, grid.addGroup(node{line: lines[first].Number, items: groups})
}

type parser struct {
	document
	at    int
	nodes int // read so far
}

// skip passes over the given characters and over comments.
func (p *parser) skip(characters string) {
	for p.at < len(p.text) {
		switch rest := p.text[p.at:]; {
		case strings.IndexByte(characters, rest[0]) >= 0:
			p.at++
		case strings.HasPrefix(rest, "# "), strings.HasPrefix(rest, "//"):
			p.at += strings.IndexByte(rest, '\n')
		default:
			return
		}
	}
}

// group reads from an opening bracket to its match. Semicolons among commas
// end the rows of a matrix.
func (p *parser) group(depth int) (node, error) {
	group := node{line: p.lineAt(p.at), items: []node{}}
	if depth > maxNesting {
		return group, Errorf(group.line, "the brackets nest past the limit of %d; give a flat table", maxNesting)
	}
	opener := p.text[p.at]
	var rows []node
	separated := true // an item may start here without leaving a hole
	for p.at++; ; {
		if p.skip(" \t\n"); p.at == len(p.text) {
			return group, Errorf(group.line, "the %c is never closed; the file may be cut off", opener)
		}
		switch c := p.text[p.at]; c {
		case ']', '}', ')':
			if strings.IndexByte("]})", c) != strings.IndexByte("[{(", opener) {
				return group, Errorf(p.lineAt(p.at), "%c closes the %c of line %d; match the brackets", c, opener, group.line)
			}
			p.at++
			return withRows(group, rows), nil
		case ',':
			if separated {
				return group, Errorf(p.lineAt(p.at), "an item is missing before a comma; fill it in or remove the comma")
			}
			p.at, separated = p.at+1, true
		case ';':
			if len(group.items) > 0 {
				rows, group.items = append(rows, node{line: group.items[0].line, items: group.items}), []node{}
			}
			p.at, separated = p.at+1, true
		default:
			item, err := p.member(depth)
			if err != nil {
				return group, err
			}
			items := spread(item)
			if p.nodes += len(items); p.nodes > MaxFields {
				return group, errTooManyFields
			}
			group.items, separated = append(group.items, items...), false
			if len(group.items) > MaxRows+spareLines {
				return group, errTooManyRows
			}
		}
	}
}

func withRows(group node, rows []node) node {
	if rows != nil && len(group.items) > 0 {
		rows = append(rows, node{line: group.items[0].line, items: group.items})
	}
	if rows != nil {
		group.items = rows
	}
	return group
}

// spread splits an atom such as "1. 2. 3." into its numbers.
func spread(n node) []node {
	if n.key != "" || !strings.ContainsAny(n.text, " \t") {
		return []node{n}
	}
	cells, _ := split(n.text, ' ')
	if len(cells) < 2 || slices.ContainsFunc(cells, func(c string) bool { return !numeral.IsLike(c) }) {
		return []node{n}
	}
	nodes := make([]node, len(cells))
	for i, cell := range cells {
		nodes[i] = node{line: n.line, text: cell}
	}
	return nodes
}

// member reads a value, with its name if it has one.
func (p *parser) member(depth int) (node, error) {
	key := ""
	if c := p.text[p.at]; c != '"' {
		if m := keyStart().FindStringSubmatch(p.text[p.at:min(p.at+100, len(p.text))]); m != nil {
			key, p.at = m[1], p.at+len(m[0])
		}
	}
	n, err := p.value(depth)
	if p.skip(" \t"); err == nil && key == "" && n.items == nil && strings.HasPrefix(p.text[p.at:], ":") {
		key, p.at = n.text, p.at+1
		n, err = p.value(depth)
	}
	n.key = key
	return n, err
}

func (p *parser) value(depth int) (node, error) {
	if p.skip(" \t\n"); p.at == len(p.text) {
		return node{}, nil // the caller reports its open bracket
	}
	n, start := node{line: p.lineAt(p.at)}, p.at
	switch c := p.text[start]; c {
	case '[', '{', '(':
		group, err := p.group(depth + 1)
		if p.skip(" \t"); err != nil || c != '(' || p.lineAt(p.at) != n.line || strings.IndexByte("+-*/^", p.text[p.at]) < 0 {
			return group, err
		}
		p.at = start // the bracket opens a formula, as (1+a)/2
	case '"', '\'':
		for p.at++; p.text[p.at] != c; p.at++ {
			if p.text[p.at] == '\\' {
				p.at++
			}
			if p.text[p.at] == '\n' {
				return n, Errorf(n.line, "a quotation mark is never closed; the file may be cut off")
			}
		}
		p.at++
		n.text = unquote(p.text[start+1 : p.at-1])
		return n, nil
	}
	// A bare atom may have brackets of its own, as 10^(-3) and \frac{4}{3} do.
	for open := 0; p.text[p.at] != '\n'; p.at++ {
		c := p.text[p.at]
		if strings.IndexByte("[{(", c) >= 0 {
			open++
		} else if strings.IndexByte("]})", c) >= 0 {
			open--
		}
		if open < 0 || open == 0 && (c == ',' || c == ';' || c == ' ' && p.text[p.at+1] == '#') {
			break
		}
	}
	if n.text = strings.TrimSpace(p.text[start:p.at]); n.text == "null" || n.text == "None" {
		n.text = ""
	}
	return n, nil
}

// unquote undoes the escapes of JSON or of Go, which include those that we
// write for C and Python.
func unquote(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	var text string
	if json.Unmarshal([]byte(`"`+s+`"`), &text) == nil {
		return text
	}
	if text, err := strconv.Unquote(`"` + s + `"`); err == nil {
		return text
	}
	return s
}
