package source

// Lists in brackets: arrays, tuples and the arguments of calls.

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/pattern"
)

var (
	// hornerName matches the functions and macros that evaluate a polynomial.
	hornerName = pattern.New(`(?i)horner|poly|^pol?evl|^p1evl|cheb|clenshaw|estrin`)
	// arrayName matches those that only make an array of their arguments.
	arrayName = pattern.New(`(?i)^(?:c|of|t?uple|list|vec|(?:as|nd|make_|to_)?array(?:of)?|s?vector|vcat|hcat|tensor|matrix|mat|double|single|sym|real)$`)
)

// callee returns the name of the function whose arguments open at a token, or "".
func (f *finder) callee(open int) string {
	if f.at(open-1) == "!" && f.touches(open-1) { // a macro of Rust
		open--
	}
	if f.at(open-1) == "}" && f.at(open-3) == "{" && f.dialect == formula.Julia { // a type with a parameter
		open -= 3
	}
	if f.is(open-1, word) && !f.isKeyword(open-1) {
		return f.at(open - 1)
	}
	return ""
}

// list records the table that opens at a token of an expression, if there is one.
func (f *finder) list(open int, within span, name string, assigned bool) bool {
	inside, callee, least := f.inside(open), "", 2
	switch f.at(open) {
	case "(":
		if f.at(inside.from) == "/" && f.at(inside.to-1) == "/" { // Fortran's (/ ... /)
			inside, least = span{inside.from + 1, inside.to - 1}, 1
		} else if open > within.from {
			callee = f.callee(open)
		}
		hasTuples := f.dialect == formula.Python || f.dialect == formula.Julia || f.dialect == formula.Rust || f.dialect == formula.Loose
		if callee == "" && least > 1 && !hasTuples {
			return false
		}
	case "[":
		if least = 1; open > within.from && f.isSubscript(open) {
			return false
		}
	case "{":
		if least = 1; !assigned && f.is(open-1, word) && open > within.from+1 && f.dialect == formula.C {
			name, assigned = f.at(open-1), true // as in: array<T, 3> c{...}
		}
	}
	if types := f.find(inside, "::"); types >= 0 && f.dialect == formula.Fortran {
		inside.from = types + 1
	}
	if !assigned {
		least = 2
	}
	items, ok := f.items(inside, f.at(open) == "[")
	if callee != "" && (slices.ContainsFunc(items, isRow) || callee == "matrix") {
		return false // the list is one of the arguments
	}
	if ok && callee != "" && !arrayName().MatchString(callee) {
		items, ok = f.arguments(callee, items)
		name, assigned = cmp.Or(name, callee), false
	}
	for ok && len(items) == 1 && items[0].Row != nil && f.at(open) == "{" && f.dialect == formula.C { // the double braces of C++
		items = items[0].Row
	}
	found, all := constants(items)
	if !ok || all < least || 2*found <= all && (!assigned || found == 0 && !slices.ContainsFunc(items, isPolynomial)) {
		return false
	}
	// Short lists of whole numbers are mostly shapes, ranges and arguments.
	short := all < 3 && !slices.ContainsFunc(items, func(item Item) bool { return !isInteger(item.Text) })
	f.tables = append(f.tables, Table{Name: name, Items: items, Line: f.line(within.from), Minor: 2*found <= all || short || all == 1})
	if callee == "" || arrayName().MatchString(callee) {
		f.applyOperators(&f.tables[len(f.tables)-1], open, within, callee != "")
	}
	return true
}

func isPolynomial(item Item) bool { return item.Unread == "" && strings.ContainsAny(item.Text, "*^") }

// isSubscript tells the brackets of a[1] from those of a list.
func (f *finder) isSubscript(open int) bool {
	typed := f.dialect == formula.Julia && f.is(open-1, word) && unicode.IsUpper(rune(f.at(open - 1)[0])) && f.is(open+1, number) &&
		f.inside(open).to-open > 4 // as Float64[1, 2, 3]
	return f.endsOperand(open-1) && f.at(open-1) != "!" && f.at(open-2) != "@" && !typed || f.dialect == formula.C || f.dialect == formula.Go
}

// arguments returns the coefficients among the arguments of a call. They follow
// the variable, and a function of unknown name must have many.
func (f *finder) arguments(callee string, items []Item) ([]Item, bool) {
	const leastUnknown, mostVariables = 5, 4
	known := hornerName().MatchString(callee)
	skip := 0
	for skip < len(items) && skip < mostVariables && !items[skip].IsConstant && (skip == 0 || !f.defined[items[skip].Text]) {
		skip++
	}
	if slices.Contains([]string{"evalpoly", "horner"}, callee) {
		skip = min(skip, 1) // these take one variable
	}
	found, _ := constants(items)
	return items[skip:], known || found >= leastUnknown
}

// hornerMacro reads Julia's @horner x 1 2 3, which has no brackets.
func (f *finder) hornerMacro(s span, name string) bool {
	i := f.find(s, "@")
	if i < 0 || i+3 >= s.to || !hornerName().MatchString(f.at(i+1)) || f.touches(i+2) {
		return false
	}
	if sign := f.assignment(span{s.from, i}); sign >= 0 {
		name = f.target(span{s.from, sign}).name
	}
	items, ok := f.items(span{i + 2, s.to}, true)
	if ok = ok && len(items) > 2 && mostlyConstant(items[1:]); ok {
		f.tables = append(f.tables, Table{Name: cmp.Or(name, f.at(i+1)), Items: items[1:], Line: f.line(s.from)})
	}
	return ok
}

// bareTuple reads c = 1, 2, 3 and c0, c1, c2 = 1, 2, 3.
func (f *finder) bareTuple(parts []span) bool {
	first := slices.IndexFunc(parts, func(p span) bool { return f.find(p, "=", ":=") >= 0 })
	if first < 0 || first == len(parts)-1 || f.dialect == formula.C || f.dialect == formula.Fortran {
		return false
	}
	sign := f.find(parts[first], "=", ":=")
	items, ok := f.items(span{sign + 1, parts[len(parts)-1].to}, false)
	if ok = ok && mostlyConstant(items) && items[0].Row == nil; ok {
		name := f.target(span{parts[0].from, min(sign, parts[0].to)}).name
		if first > 0 {
			name = stem(name)
		}
		f.tables = append(f.tables, Table{Name: name, Items: items, Line: f.line(sign), Minor: len(items) < 3})
	}
	return ok
}

// bareList reads the entries of an array that were copied without its brackets.
func (f *finder) bareList(s span) bool {
	if s.from > 0 || s.to < len(f.tokens)-1 {
		return false
	}
	if f.at(s.to-1) == "/" { // the end of a data statement
		s.to--
	}
	items, ok := f.items(s, false)
	if ok = ok && len(items) > 1 && items[0].IsConstant && mostlyConstant(items); ok {
		f.tables = append(f.tables, Table{Items: items, Line: f.line(s.from)})
	}
	return ok
}
