package source

// The entries of a list.

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/numeral"
)

// items reads the inside of a list, or reports that it is something else, such as
// a block of statements or a record. If square is set, blanks may separate entries
// and semicolons rows, as in MATLAB and Julia.
func (f *finder) items(s span, square bool) (items []Item, ok bool) {
	matrices := f.dialect == formula.MATLAB || f.dialect == formula.Julia || f.dialect == formula.Loose
	semicolons, commas := f.find(s, ";") >= 0, f.find(s, ",") >= 0
	if semicolons && (!square || !matrices) || f.find(s, "for", "return", "if") >= 0 && f.dialect != formula.C {
		return nil, false
	}
	spaced := square && (matrices || f.dialect == formula.Python && !commas)
	linesAreRows := spaced && matrices && (semicolons || f.dialect != formula.Loose)
	var rows []Item
	start := s.from
	cut := func(end, next int, endsRow bool) {
		if start < end {
			item, isEntry := f.item(span{start, end})
			items, ok = append(items, item), ok && isEntry
		} else if f.at(end) == "," && end < s.to && !f.is(end-1, directive) {
			items = append(items, Item{Line: f.line(end), Unread: "an item is missing before a comma", Fatal: true})
		}
		if start = next; endsRow && items != nil {
			rows, items = append(rows, Item{Line: items[0].Line, Row: items}), nil
		}
	}
	ok = true
	for i := range f.outer(s) {
		switch {
		case !ok:
			return nil, false
		case f.is(i, directive):
			cut(i, i+1, false)
			items = append(items, Item{Line: f.line(i), Fatal: true,
				Unread: "the preprocessor decides which entries follow; pick those of one branch with --lines"})
		case f.among(i, ",", ";"):
			cut(i, i+1, f.at(i) == ";")
		case spaced && i > start && f.startsEntry(i):
			cut(i, i, linesAreRows && f.tokens[i].opensLine)
		}
	}
	cut(s.to, s.to, rows != nil)
	switch {
	case rows == nil:
		return dropEllipsis(items), ok
	case len(rows) == 1 || !slices.ContainsFunc(rows, func(r Item) bool { return len(r.Row) > 1 }): // one row, or one column
		for _, r := range rows {
			items = append(items, r.Row...)
		}
		return items, ok
	}
	return rows, ok
}

func dropEllipsis(items []Item) []Item {
	if last := len(items) - 1; last > 0 && (items[last].Text == "..." || items[last].Text == "…") {
		return items[:last]
	}
	return items
}

// startsEntry reports whether the blank before a token separates two entries. It
// does in [1 -2], and does not in [1 - 2].
func (f *finder) startsEntry(i int) bool {
	if f.touches(i) || !f.endsOperand(i-1) {
		return false
	}
	if f.among(i, "+", "-") {
		return f.touches(i+1) || f.tokens[i].opensLine
	}
	return f.is(i, number) || f.is(i, quoted) || f.opens(i) || f.is(i, word) && !f.isKeyword(i)
}

// item reads an entry or a row, or reports that the span is a field of a record.
func (f *finder) item(s span) (item Item, ok bool) {
	index := ""
	if sign := f.find(s, "=", ":", "=>"); sign >= 0 {
		if index = strings.Trim(f.text(span{s.from, sign}), `[]"' `); !isInteger(index) {
			return item, false
		}
		if f.at(sign) == "=>" && f.dialect == formula.Rust { // an arm of a match
			return item, false
		}
		if f.at(sign) == ":" && f.dialect != formula.Python && f.dialect != formula.Go && f.at(s.from-1) != "{" && f.at(s.to) != "}" && f.dialect != formula.Loose {
			return Item{Line: f.line(s.from), Unread: "a range stands for several entries; write them out", Fatal: true}, true
		}
		if s.from = sign + 1; s.empty() {
			return item, false
		}
	}
	if open, isRow := f.row(s); isRow && f.depth < maxDepth {
		f.depth++
		row, ok := f.items(f.inside(open), f.at(open) == "[")
		f.depth--
		return Item{Line: f.line(s.from), Row: row}, ok && row != nil && index == ""
	}
	text := f.text(s)
	if item = newItem(f.dialect, f.line(s.from), text); item.Unread != "" || !item.IsConstant {
		// What a table may hold and a formula may not: 12.5%, NaN, or a heading in quotes.
		if point, _ := numeral.Read(text); point != "" && f.dialect == formula.Loose {
			item = newItem(f.dialect, item.Line, point)
		} else if s.to == s.from+1 && f.is(s.from, quoted) {
			item.Text = strings.Trim(text, `"'`)
		}
		item.Fatal = item.Unread != "" && (f.at(s.from) == "*" || f.at(s.to-1) == "..." && s.to > s.from+1)
	}
	item.Index = index
	return item, true
}

// row returns the bracket that opens a row, if the span is one: a list, a tuple,
// or a list in a call such as np.array([1, 2]).
func (f *finder) row(s span) (open int, ok bool) {
	open = s.from
	for open+1 < s.to && (f.is(open, word) || f.at(open) == ".") {
		open++
	}
	if !f.isGroup(span{open, s.to}) {
		return 0, false
	}
	switch inside := f.inside(open); {
	case open > s.from:
		return inside.from, f.at(open) == "(" && arrayName().MatchString(f.at(open-1)) && f.at(inside.from) == "[" && f.isGroup(inside)
	case f.at(open) == "(":
		return open, f.find(inside, ",") >= 0
	}
	return open, true
}
