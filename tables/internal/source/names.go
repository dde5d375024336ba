package source

// Entries that name other constants of the file.

import (
	"fmt"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// resolveNames replaces the names in entries, as in one/three, with the values
// that the file gives them. A name qualifies if it is assigned exactly once.
func (f *finder) resolveNames() {
	fold := func(name string) string {
		if f.dialect == formula.Fortran {
			return strings.ToLower(name)
		}
		return name
	}
	const longest = 200 // so that the entries stay in proportion to the file
	values := make(map[string]*Item)
	for i, c := range f.named {
		_, again := values[fold(c.name)]
		if values[fold(c.name)] = nil; !again && c.index == "" && c.IsConstant && len(c.Text) <= longest {
			values[fold(c.name)] = &f.named[i].Item
		}
	}
	for i := range f.tokens {
		if f.among(i+1, "+=", "-=", "*=", "/=") {
			values[fold(f.at(i))] = nil
		}
	}
	var resolve func(items []Item)
	resolve = func(items []Item) {
		for i, item := range items {
			if resolve(item.Row); item.Row == nil && item.Unread == "" && !item.IsConstant {
				items[i] = substitute(item, func(name string) *Item { return values[fold(name)] })
			}
		}
	}
	for i, t := range f.tables {
		if resolve(t.Items); t.Minor && len(t.Items) > 2 && mostlyConstant(t.Items) {
			f.tables[i].Minor = false
		}
	}
}

// substitute returns an entry with the values of its names, and notes the first.
func substitute(item Item, value func(name string) *Item) Item {
	tree, err := formula.Parse(item.Text)
	if err != nil {
		return item
	}
	note := ""
	tree.Contains(func(n *formula.Node) bool {
		if v := value(n.Text); n.IsParameter() && v != nil {
			if replacement, err := formula.Parse(v.Text); err == nil && !strings.Contains(v.Text, "0x") {
				if note == "" {
					note = strings.TrimSuffix(fmt.Sprintf("%s is taken from line %d; %s", n.Text, v.Line, v.Note), "; ")
				}
				*n = *replacement
			}
		}
		return false
	})
	if note != "" {
		item.Value = numeral.Of(tree)
		item.Note = note
	}
	return item
}
