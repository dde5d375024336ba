package scan

// Laying nested brackets out as rows.

import (
	"slices"
	"strings"
	"unicode"

	"github.com/deeptail/deeptail/tables/internal/numeral"
)

func (n node) isGroup() bool  { return n.items != nil }
func (n node) isRecord() bool { return len(n.items) > 0 && n.items[0].key != "" }

// cell returns a node as one cell. A list keeps its commas.
func (n node) cell() string {
	if !n.isGroup() {
		return strings.TrimSpace(n.text)
	}
	return "[" + strings.Join(n.cells(), ", ") + "]"
}

func (n node) cells() []string {
	cells := make([]string, len(n.items))
	for i, item := range n.items {
		cells[i] = item.cell()
	}
	return cells
}

// addGroup lays out a list of numbers, of lists or of records, or a record.
func (g *Grid) addGroup(group node) error {
	switch {
	case group.isRecord():
		return g.addRecord(group)
	case slices.ContainsFunc(group.items, node.isRecord):
		return g.addRecords(group.items)
	}
	g.List = !slices.ContainsFunc(group.items, node.isGroup)
	for _, item := range group.items {
		switch {
		case g.List:
			g.Rows = append(g.Rows, Row{Line: item.line, Cells: []string{item.cell()}})
		case len(item.items) > 0:
			g.Rows = append(g.Rows, Row{Line: item.line, Cells: item.cells()})
		default:
			return Errorf(item.line, "%.40q stands among rows but is not one; give every row in brackets", item.cell())
		}
	}
	return nil
}

// addRecord lays out a map from indices to values, a single row, a wrapper
// around the table, or a record of columns.
func (g *Grid) addRecord(record node) error {
	if !slices.ContainsFunc(record.items, func(n node) bool { return !numeral.Is(n.key) }) {
		for _, item := range record.items {
			if item.isGroup() {
				return Errorf(item.line, "index %s has several values; give an array of objects or of rows", item.key)
			}
			g.add(item.line, item.key, item.cell())
		}
		return nil
	}
	var lists []node
	for _, item := range record.items {
		if item.isGroup() && (!item.isRecord() || numeral.Is(item.items[0].key)) {
			lists = append(lists, item)
		}
	}
	if len(lists) == 0 {
		return g.addRecords([]node{record})
	}
	if i := slices.IndexFunc(lists, func(n node) bool { return slices.ContainsFunc(n.items, node.isGroup) }); i >= 0 {
		lists = lists[i : i+1]
	}
	kept := make(map[string]bool)
	for _, list := range lists {
		kept[list.key] = true
	}
	for _, item := range record.items {
		if !kept[item.key] {
			g.Aside = append(g.Aside, Line{item.line, item.key + ": " + item.cell()})
		}
	}
	if len(lists) == 1 {
		return g.addGroup(lists[0])
	}
	for _, list := range lists {
		if len(list.items) != len(lists[0].items) {
			return Errorf(list.line, "%.40q has %d items but %.40q has %d; give columns of one length",
				list.key, len(list.items), lists[0].key, len(lists[0].items))
		}
		g.Header = append(g.Header, list.key)
	}
	for i, first := range lists[0].items {
		row := Row{Line: first.line}
		for _, list := range lists {
			row.Cells = append(row.Cells, list.items[i].cell())
		}
		g.Rows = append(g.Rows, row)
	}
	return nil
}

// addRecords makes a column of every name that some record has.
func (g *Grid) addRecords(records []node) error {
	columns := make(map[string]int)
	for _, record := range records {
		if !record.isRecord() {
			return Errorf(record.line, "%.40q stands among objects but is not one; name its fields", record.cell())
		}
		for _, item := range record.items {
			if _, ok := columns[item.key]; !ok {
				columns[item.key], g.Header = len(g.Header), append(g.Header, item.key)
			}
		}
	}
	if len(columns)*len(records) > MaxFields {
		return Errorf(0, "the objects are past the limit of %d fields; give them the same names", MaxFields)
	}
	seenIn := make([]int, len(columns)) // the last record, from 1, to have each name
	for i, record := range records {
		row := Row{Line: record.line, Cells: make([]string, len(columns))}
		for _, item := range record.items {
			j := columns[item.key]
			if seenIn[j] == i+1 {
				return Errorf(item.line, "%.40q is given twice in one object; keep one", item.key)
			}
			seenIn[j], row.Cells[j] = i+1, item.cell()
		}
		g.Rows = append(g.Rows, row)
	}
	preferDigits(g.Header)
	return nil
}

// preferDigits renames the fields of generated source, where x is a float64 and
// x_text has the digits, to x-float64 and x.
func preferDigits(header []string) {
	columns := make(map[string]int)
	for j, name := range header {
		columns[Key(name)] = j
	}
	for j, name := range header {
		if twin, ok := columns[Key(name)+"text"]; ok {
			header[j], header[twin] = name+"-float64", name
		}
	}
}

// Key reduces a column's name to its lower-case letters and digits, without a
// unit or an argument in brackets: Link-Loads, $b_n$ and "load (%)" become
// linkloads, bn and load.
func Key(name string) string {
	if i := strings.IndexAny(name, "(["); i > 0 {
		name = name[:i]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
