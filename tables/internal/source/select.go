package source

// Parts of what has been found.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// Called returns the tables of a name, or nil. The name P stands for P#1 and P#2,
// and S1 for the constants S1, S2, ... Letter case counts only if it must.
func (f *File) Called(name string) []Table {
	base := func(t Table) string {
		before, _, _ := strings.Cut(t.Name, "#")
		return before
	}
	for _, match := range []func(Table) bool{
		func(t Table) bool { return t.Name == name || base(t) == name },
		func(t Table) bool { return strings.EqualFold(t.Name, name) || strings.EqualFold(base(t), name) },
		func(t Table) bool { return t.Named && strings.EqualFold(base(t), stem(strings.TrimSuffix(name, "*"))) },
	} {
		if found := slices.DeleteFunc(slices.Clone(f.Tables), func(t Table) bool { return !match(t) }); len(found) > 0 {
			return found
		}
	}
	return nil
}

// Within returns what stands in a range of lines, or nil if that is nothing. If it
// is only constants with names, they are one table, whatever their names.
func (f *File) Within(first, last int) *File {
	part, listed := &File{Code: f.Code, Base: f.Base}, 0
	for _, t := range f.Tables {
		if t.Items = itemsWithin(t.Items, first, last); len(t.Items) == 1 && t.Items[0].Row != nil {
			t.Items = t.Items[0].Row
		}
		if t.Items != nil {
			part.Tables, listed = append(part.Tables, t), listed+len(t.Items)
		}
	}
	part.Aside = slices.DeleteFunc(slices.Clone(f.Aside), func(l scan.Line) bool { return l.Number < first || l.Number > last })
	scalars := itemsWithin(f.namedValues(), first, last)
	if found, _ := constants(scalars); !slices.ContainsFunc(part.Tables, func(t Table) bool { return !t.Named }) &&
		(found > listed || len(part.Tables) > 1) {
		part.Tables = []Table{{Items: scalars, Line: scalars[0].Line, Named: true}}
	}
	if part.Tables == nil {
		return nil
	}
	return part
}

func itemsWithin(items []Item, first, last int) (kept []Item) {
	for _, item := range items {
		if item.Row != nil {
			if item.Row = itemsWithin(item.Row, first, last); item.Row != nil {
				kept = append(kept, item)
			}
		} else if first <= item.Line && item.Line <= last {
			kept = append(kept, item)
		}
	}
	return kept
}

// Quotients returns the table of numerators p over denominators q.
func Quotients(p, q Table) (Table, error) {
	if len(p.Items) != len(q.Items) {
		return p, scan.Errorf(q.Line, "%s has %d entries and %s has %d; numerators and denominators must be as many", p.Name, len(p.Items), q.Name, len(q.Items))
	}
	p.Name, p.Items, p.Fault = p.Name+"/"+q.Name, slices.Clone(p.Items), cmp.Or(p.Fault, q.Fault)
	for i, below := range q.Items {
		if p.Items[i].Row != nil || below.Row != nil || p.Items[i].Index != below.Index {
			return p, scan.Errorf(below.Line, "the entries of %s do not pair up; pick two plain lists with the same indices", p.Name)
		}
		p.Items[i] = quotient(p.Items[i], below)
	}
	return p, nil
}

func quotient(above, below Item) Item {
	item := newItem(formula.Loose, above.Line, "("+above.Text+")/("+below.Text+")")
	item.Index, item.Unread, item.Fatal = above.Index, cmp.Or(above.Unread, below.Unread, item.Unread), above.Fatal || below.Fatal
	return item
}
