package source

// The left side of an assignment.

import (
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
)

// assignment returns the last outer token that gives a name its value, or -1. The
// colon after the key of a record is one.
func (f *finder) assignment(s span) int {
	sign := -1
	for i := range f.outer(s) {
		if f.among(i, "=", ":=", "<-") || f.is(i, defines) || f.at(i) == ":" && i == s.from+1 && (f.is(s.from, quoted) || f.is(s.from, word) && f.depth > 0) {
			sign = i
		}
	}
	return sign
}

// A target is what a statement assigns to: a name, or an element such as c[3].
type target struct{ name, index string }

func (f *finder) target(left span) (t target) {
	words := 0
	for i := range f.outer(left) {
		switch {
		case f.at(i) == ":" && t.name != "" && !f.tokens[min(i+1, left.to)].opensLine && f.dialect != formula.C, // a type follows
			f.at(i) == "::" && f.dialect == formula.Julia, words == 2 && f.at(left.from) == "var":
			return t
		case f.is(i, word):
			if f.at(i-1) != "." && f.at(i-1) != "->" {
				words++
			}
			t = target{name: f.at(i)}
		case f.is(i, quoted):
			t = target{name: strings.Trim(f.at(i), `"'`)}
		case f.opens(i) && words == 1 && f.at(i) != "{": // with a type before the name, this would be a length
			if t.index = f.text(f.inside(i)); !isInteger(t.index) || !f.is(i-1, word) {
				t.index = anyIndex
			}
		}
	}
	return t
}

// anyIndex stands for a subscript that is not one integer.
const anyIndex = "?"

func isInteger(s string) bool {
	s = strings.TrimPrefix(strings.TrimSpace(s), "-")
	return s != "" && strings.Trim(s, "0123456789") == ""
}
