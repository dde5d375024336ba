package source

// Tables whose entries are statements: c1 = 0.5, or c[1] = 0.5.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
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
	f.named, f.defined[t.name] = append(f.named, constant{t, item}), item.IsConstant
}

// accumulate reads s += t as s = s + (t).
func (f *finder) accumulate(s span) {
	name := f.at(s.from)
	text := name + f.at(s.from + 1)[:1] + "(" + f.text(span{s.from + 2, s.to}) + ")"
	f.named = append(f.named, constant{target{name: name}, newItem(f.dialect, f.line(s.from), text)})
}

// stem returns a name without the number at its end.
func stem(name string) string { return strings.TrimRight(strings.TrimRight(name, "0123456789"), "_") }

// groupConstants makes a table of the elements of each array, and of each family
// of names that differ only in a number. A name or an index that comes again starts
// another table, and so does a name that comes much later.
func (f *finder) groupConstants(file *File) {
	type family struct {
		Table
		seen    map[string]bool
		numbers []int // at the ends of the names
	}
	var families []*family
	current := make(map[target]*family)
	for _, c := range f.named {
		key, member := target{name: stem(c.name)}, c.name
		if c.index != "" {
			key, member = target{c.name, anyIndex}, strings.TrimSpace(c.index)
			c.Index = member
		}
		file.Scalars = append(file.Scalars, Scalar{c.name, c.index != "", c.Item})
		// Outside a program, b_1 = 2 and b(1) = 2 are equations, which package scan reads.
		isEquation := !file.Code && (c.index != "" || strings.Contains(c.name, "_"))
		if c.index == anyIndex || c.index == "" && key.name == c.name || isEquation {
			continue
		}
		const farApart = 15 // lines
		run := current[key]
		if run == nil || run.seen[member] || run.Named && c.Line > run.Items[len(run.Items)-1].Line+farApart {
			run = &family{Table: Table{Name: key.name, Line: c.Line, Named: c.index == ""}, seen: make(map[string]bool)}
			current[key], families = run, append(families, run)
		}
		run.seen[member], run.Items = true, append(run.Items, c.Item)
		if n, err := strconv.Atoi(strings.TrimPrefix(c.name[len(key.name):], "_")); err == nil {
			if last := len(run.numbers) - 1; last > 0 && n-run.numbers[last] != run.numbers[1]-run.numbers[0] && run.Remark == "" {
				run.Remark = fmt.Sprintf("%s is out of step with the names before it, and the constants are read in the order of the file", c.name)
			}
			run.numbers = append(run.numbers, n)
		}
	}
	for _, family := range families {
		if found, all := constants(family.Items); found > 1 && 2*found > all {
			family.Minor = all < 3
			f.tables = append(f.tables, family.Table)
		}
	}
	if all := file.namedValues(); len(f.tables) == 0 && len(all) > 1 && file.Code && !slices.ContainsFunc(all, func(item Item) bool { return !item.IsConstant }) {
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
