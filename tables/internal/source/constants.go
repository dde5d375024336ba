package source

// Tables whose entries are statements: c1 = 0.5, or c[1] = 0.5.

import (
	"fmt"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// A constant is a value that has been given to a name, or to an element.
type constant struct {
	target
	Item
}

func (f *finder) define(t target, value span) {
	item := Item{Line: f.line(value.from), Unread: "it is not a constant"}
	if text := f.text(value); f.hasNumber(value) || value.to-value.from < 8 {
		item = newItem(f.dialect, item.Line, text)
	}
	f.named = append(f.named, constant{t, item})
}

// stem returns a name without the number at its end.
func stem(name string) string { return strings.TrimRight(strings.TrimRight(name, "0123456789"), "_") }

// groupConstants makes a table of the elements of each array, and of each family
// of names that differ only in a number. A name or an index that comes again starts
// another table.
func (f *finder) groupConstants(file *File) {
	type family struct {
		Table
		seen map[string]bool
	}
	var families []*family
	current := make(map[target]*family)
	for _, c := range f.named {
		key, member := target{name: stem(c.name)}, c.name
		if c.index != "" {
			key, member = target{c.name, anyIndex}, strings.TrimSpace(c.index)
			c.Item.Index = member
		}
		file.Scalars = append(file.Scalars, Scalar{c.name, c.index != "", c.Item})
		// Outside a program, b_1 = 2 and b(1) = 2 are equations, which package scan reads.
		isEquation := !file.Code && (c.index != "" || strings.Contains(c.name, "_"))
		if c.index == anyIndex || c.index == "" && key.name == c.name || isEquation {
			continue
		}
		if current[key] == nil || current[key].seen[member] {
			current[key] = &family{Table{Name: key.name, Line: c.Line, Named: c.index == ""}, make(map[string]bool)}
			families = append(families, current[key])
		}
		current[key].seen[member], current[key].Items = true, append(current[key].Items, c.Item)
	}
	for _, family := range families {
		if found, all := constants(family.Items); found > 1 && 2*found > all {
			family.Minor = all < 3
			f.tables = append(f.tables, family.Table)
		}
	}
	if all := file.namedValues(); len(f.tables) == 0 && len(all) > 1 && file.Code && mostlyConstant(all) {
		f.tables = []Table{{Items: all, Line: all[0].Line, Named: true}}
	}
	f.resolveNames()
}

// namedValues returns the scalars that are not elements.
func (f *File) namedValues() (items []Item) {
	for _, s := range f.Scalars {
		if !s.IsElement {
			items = append(items, s.Item)
		}
	}
	return items
}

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
