package source

// Fortran's data statements.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// dataStatement reads "data names /values/, names /values/", if the span is that.
func (f *finder) dataStatement(s span) bool {
	if f.is(s.from, number) { // a label
		s.from++
	}
	if !strings.EqualFold(f.at(s.from), "data") || f.find(s, "/") < 0 || f.find(s, "=") >= 0 {
		return false
	}
	for s.from++; !s.empty(); {
		open := f.find(s, "/")
		if open < 0 {
			break
		}
		closing := f.find(span{open + 1, s.to}, "/")
		if closing < 0 {
			f.err = scan.Errorf(f.line(open), "the data statement has no closing /; the file may be cut off")
			break
		}
		f.dataList(f.split(span{s.from, open}), f.dataValues(span{open + 1, closing}))
		if s.from = closing + 1; f.at(s.from) == "," {
			s.from++
		}
	}
	return true
}

// dataValues reads a list in which 3*0.5 stands for three values.
func (f *finder) dataValues(s span) (items []Item) {
	for _, part := range f.split(s) {
		count := 1
		if part.to-part.from > 2 && f.at(part.from+1) == "*" {
			var err error
			if count, err = strconv.Atoi(f.at(part.from)); err != nil || count > scan.MaxRows-f.repeated {
				items = append(items, Item{Line: f.line(part.from), Unread: "the count before * is not a number within the limit on rows", Fatal: true})
				continue
			}
			part.from, f.repeated = part.from+2, f.repeated+count
		}
		items = append(items, slices.Repeat([]Item{newItem(f.dialect, f.line(part.from), f.text(part))}, count)...)
	}
	return items
}

// dataList gives values to the names of a data statement.
func (f *finder) dataList(names []span, values []Item) {
	if len(names) == 0 || len(values) == 0 {
		return
	}
	if f.isGroup(names[0]) && len(names) == 1 { // a loop, as (c(i), i = 4, 6)
		name := f.at(names[0].from + 1)
		m := impliedLoop().FindStringSubmatch(strings.Join(strings.Fields(f.text(names[0])), ""))
		if m == nil || !strings.EqualFold(m[1], m[2]) {
			f.tables = append(f.tables, Table{Name: name, Items: values, Line: f.line(names[0].from)})
			return
		}
		first, _ := strconv.Atoi(m[3]) // the pattern allows few digits
		for i, value := range values {
			f.named = append(f.named, constant{target{name, strconv.Itoa(first + i)}, value})
		}
		return
	}
	if len(names) == len(values) {
		for i, name := range names {
			f.named = append(f.named, constant{f.target(name), values[i]})
		}
		return
	}
	t := Table{Name: f.target(names[0]).name, Items: values, Line: f.line(names[0].from)}
	if len(names) > 1 {
		t.Remark = "the values of several arrays in one data statement are read as one list"
	}
	f.tables = append(f.tables, t)
}

// impliedLoop matches a loop in steps of 1 over an array of one dimension.
var impliedLoop = pattern.New(`^\(\w+\((\w+)\),(\w+)=(-?\d{1,7}),\w+\)$`)
