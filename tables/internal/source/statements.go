package source

// The walk over the statements of a program.

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// maxDepth bounds the nesting of brackets, and with it how often a token is read.
const maxDepth = 32

type finder struct {
	*code
	tables   []Table
	named    []constant
	defined  map[string]bool // the names that have been given a constant value
	depth    int
	repeated int // the entries that counts such as 3*0.5 have stood for
	err      error
}

func findInCode(d formula.Dialect, text string) (*File, error) {
	c := lex(d, text)
	if c == nil || c.tokens == nil {
		return nil, nil // package scan reads a longer list, and refuses an empty file
	}
	f, file := &finder{code: c, defined: make(map[string]bool)}, &File{Code: d != formula.Loose}
	if d == formula.Fortran || d == formula.Julia || d == formula.MATLAB {
		file.Base = 1
	}
	statements, rows := 0, 0
	for s := range f.statements(span{0, len(c.tokens)}) {
		if f.bareList(s) {
			continue
		}
		if statements++; f.isRow(s) {
			rows++
		}
		before := len(f.tables) + len(f.named)
		if f.statement(s, ""); len(f.tables)+len(f.named) == before && !file.Code {
			file.Aside = append(file.Aside, scan.Line{Number: f.line(s.from), Text: strings.Join(strings.Fields(sample(f.text(s))), " ")})
		}
	}
	if rows > 0 && (!file.Code || 2*rows > statements) {
		return nil, nil // a table under a caption that looks like code
	}
	if f.err != nil {
		return nil, f.err
	}
	f.groupSteps()
	f.groupConstants(file)
	if file.Tables = f.tables; len(f.tables) == 0 && !file.Code {
		return nil, nil
	}
	return file.finish(), nil
}

// isRow reports whether a statement is rather a row of a table. It starts with a
// number or, if no language is known, has one that no operator or bracket binds.
func (f *finder) isRow(s span) bool {
	for i := range f.outer(s) {
		before := i - 1
		if f.among(before, "-", "+") && f.touches(i) && !f.touches(before) {
			before--
		}
		if f.is(i, number) && (before < s.from || f.dialect == formula.Loose && (f.at(before) == "," || f.endsOperand(before))) {
			return true
		}
	}
	return false
}

// statements cuts a span at semicolons, and at the line ends that no operator or
// comma bridges.
func (f *finder) statements(s span) iter.Seq[span] {
	return func(yield func(span) bool) {
		start := s.from
		for i := range f.outer(s) {
			ends := f.at(i) == ";"
			if ends || i > start && f.breaksBefore(i) {
				if start < i && !yield(span{start, i}) {
					return
				}
				if start = i; ends {
					start++
				}
			}
		}
		if start < s.to {
			yield(span{start, s.to})
		}
	}
}

func (f *finder) breaksBefore(i int) bool {
	switch {
	case !f.tokens[i].opensLine:
		return false
	case f.is(i, directive) || f.is(i-1, directive) || f.dialect == formula.Fortran:
		return true
	}
	leads := f.among(i, "=", ",", "{") || f.isOperator(i) && (f.dialect == formula.C || f.dialect == formula.Rust || f.depth > 0)
	return !leads && !f.isOperator(i-1) && !f.among(i-1, ",", "=", ":=")
}

// statement looks for tables in a statement. One that has no name of its own
// takes the given one.
func (f *finder) statement(s span, name string) {
	if f.dialect == formula.Fortran && f.dataStatement(s) || f.hornerMacro(s, name) {
		return
	}
	parts := f.split(s)
	if f.bareTuple(parts) {
		return
	}
	for _, part := range parts {
		if f.is(part.from, word) && f.among(part.from+1, "+=", "-=") && part.from+1 < part.to {
			f.accumulate(part)
		}
		sign := f.assignment(part)
		if sign < 0 {
			before := len(f.tables)
			if f.expression(part, name, false); f.at(part.from) == "return" && len(f.tables) == before {
				f.polynomial(span{part.from + 1, part.to}, name)
			}
			continue
		}
		left, right := span{part.from, sign}, span{sign + 1, part.to}
		f.expression(left, "", false)
		target, before := f.target(left), len(f.tables)
		f.expression(right, cmp.Or(target.name, name), true)
		for i := before; i < len(f.tables); i++ {
			t := &f.tables[i]
			t.Label, t.Keyed = cmp.Or(t.Label, f.text(left)), t.Keyed || f.at(sign) == ":"
		}
		if len(f.tables) == before && !right.empty() && target.name != "" && !f.polynomial(right, target.name) && f.at(sign) != ":" {
			f.define(target, right)
		}
	}
}

// expression looks for tables in the brackets of a span.
func (f *finder) expression(s span, name string, assigned bool) {
	for i := range f.outer(s) {
		if !f.opens(i) {
			if f.among(i, "[", "{") && assigned && f.is(i+1, number) && f.err == nil {
				f.err = scan.Errorf(f.line(i), "the %s is never closed; the file may be cut off", f.at(i))
			}
			continue
		}
		if f.depth++; f.depth > maxDepth {
			f.tooDeep(i, name)
		} else if before := len(f.tables); !f.list(i, s, name, assigned) {
			inner := name
			if f.at(i) == "{" && !assigned {
				inner = f.function(s, i)
			}
			for statement := range f.statements(f.inside(i)) {
				f.statement(statement, inner)
			}
			f.enclose(i, s, before)
		}
		f.depth--
	}
}

// longestHead is how many tokens may come before the name of a function.
const longestHead = 50

// function returns the name of the function whose body opens at a token, or "".
func (f *finder) function(s span, body int) string {
	if i := f.find(span{s.from, min(body, s.from+longestHead)}, "("); i > s.from && f.is(i-1, word) && !f.among(i-1, "if", "for", "while", "switch", "func") {
		return f.at(i - 1)
	}
	return ""
}

// tooDeep stands in for the tables that brackets past the limit may hide.
func (f *finder) tooDeep(i int, name string) {
	if !slices.ContainsFunc(f.tables[max(0, len(f.tables)-1):], func(t Table) bool { return t.Fault == errTooDeep }) {
		f.tables = append(f.tables, Table{Name: name, Line: f.line(i), Items: []Item{{Line: f.line(i)}}, Fault: errTooDeep})
	}
}

const errTooDeep = "its brackets nest past the limit of 32"
