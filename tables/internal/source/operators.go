package source

// Lists whose values are not their entries, as in [1 2 3]/6 or diag([1 2]).

import (
	"fmt"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
)

// enclose tells the tables that were found within a pair of parentheses of the
// call that these belong to, and of the operators around it.
func (f *finder) enclose(open int, within span, before int) {
	if f.at(open) != "(" || len(f.tables) != before+1 {
		return
	}
	t, callee := &f.tables[before], ""
	if open > within.from {
		callee = f.callee(open)
	}
	switch {
	case !t.isArray, hornerName().MatchString(callee):
		t.isArray = false // operators from here on work on the value of the polynomial
	case callee != "" && (!arrayName().MatchString(callee) || callee == "matrix" && f.at(open+1) == "c"):
		t.Wrapper, t.isArray = callee, t.Wrapper == ""
		fallthrough
	default:
		if t.isArray {
			f.applyOperators(t, open, within, true)
		}
	}
}

// applyOperators carries a sign or a constant factor beside a list over to its
// entries. Any other operator makes the table faulty. A list of Python repeats when
// it is multiplied, unless a call has made an array of it.
func (f *finder) applyOperators(t *Table, open int, within span, called bool) {
	t.isArray = true
	start, end := open, f.after(open)
	for called && start > within.from && (f.is(start-1, word) && !f.isKeyword(start-1) || f.at(start-1) == "." && f.is(start-2, word)) {
		start--
	}
	if end < within.to && (f.at(end) == "'" || f.at(end) == "." && f.among(end+1, "'", "T")) {
		if t.Items[0].Row != nil {
			t.Fault = "it is transposed; write it out as it is meant"
		}
		for end < within.to && f.among(end, "'", ".", "T") && !f.isOperator(end+1) || f.at(end) == "'" {
			end++
		}
	}
	var prefix, suffix string
	if start > within.from && f.isOperator(start-1) {
		prefix = f.text(span{within.from, start})
	}
	if end < within.to && (f.isOperator(end) || f.at(end) == "." && f.isOperator(end+1) || f.at(end) == "[" && f.find(f.inside(end), ":", "::") >= 0) {
		suffix = f.text(span{end, within.to})
	}
	if prefix == "" && suffix == "" {
		return
	}
	// The operators are understood if they make a constant of any constant.
	const longest = 200
	elementwise := called || f.dialect == formula.MATLAB || f.dialect == formula.Julia || f.dialect == formula.Fortran || f.dialect == formula.Loose
	divides := strings.HasSuffix(prefix, "/") && !strings.HasSuffix(prefix, "./") && f.dialect != formula.Python && f.dialect != formula.Fortran
	if len(prefix)+len(suffix) > longest || !elementwise || divides || strings.Contains(prefix+suffix, "^") && t.Items[0].Row != nil ||
		!newItem(f.dialect, 0, prefix+"(1.0)"+suffix).IsConstant {
		t.Fault = fmt.Sprintf("its values are computed, as %.30s[...]%.30s; write them out", prefix, suffix)
		return
	}
	f.surround(t.Items, prefix, suffix)
}

// surround puts each entry between two parts of a formula.
func (f *finder) surround(items []Item, prefix, suffix string) {
	for i, item := range items {
		if f.surround(item.Row, prefix, suffix); item.Row == nil && item.Unread == "" {
			d := f.dialect
			if d == formula.Fortran {
				d = formula.Loose // the entry no longer shows whether it was an integer
			}
			whole := newItem(d, item.Line, prefix+"("+item.Text+")"+suffix)
			whole.Index, whole.Note = item.Index, item.Note
			items[i] = whole
		}
	}
}
