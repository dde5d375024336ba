// Package source finds the tables of coefficients in text that is not laid out
// as a table: source code, printed series and entries of the OEIS.
//
// Source code is never run, and it is not parsed in full. A lexer that knows
// only the comments, strings and continuation lines of each language cuts it into
// tokens, and pairs the brackets. One walk over the statements then looks for the
// shapes that tables have in every language: a list in brackets, the arguments of
// a call that evaluates a polynomial, constants named c1, c2, ..., assignments to
// the elements of an array, and a polynomial that is written out. Package formula
// reads each entry, in the dialect of the language.
//
// A shape counts as a table if most of its entries are constants. The others keep
// their places and are marked as unread, so that no later entry changes its index.
package source

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// A File is what has been found in a text.
type File struct {
	Tables  []Table     // in the order of the text
	Aside   []scan.Line // the prose around them; source code has none
	Code    bool        // the text is a program, in which most lines are no entries
	Base    int         // the subscript of the first element of an array
	Scalars []Scalar    // whether or not they are in a table
}

// A Scalar is a value other than a list that is assigned to a name, or to an
// element of an array.
type Scalar struct {
	Name      string
	IsElement bool
	Item
}

// A Table is a list of entries, or of rows.
type Table struct {
	Name    string // empty if the text gives it none
	Items   []Item
	Line    int    // where it is named, or else where it opens
	Wrapper string // the function that it is passed to, unless that only makes an array of it
	Fault   string // why its entries do not say what its values are
	Remark  string // how it was read, if that is not plain
	Label   string // what stands before its equal sign, as D{2}
	Keyed   bool   // it is a field of a record
	Named   bool   // its entries are constants with names of their own
	Minor   bool   // it is probably no table of coefficients, and counts only if named or alone

	isArray bool // the expression that has been read so far has the list as its value
}

// An Item is an entry, or a row of items.
type Item struct {
	numeral.Value
	Line   int
	Index  string // empty unless the text gives it
	Unread string // why it is not understood; Text is then as written
	Fatal  bool   // it is unread, and may stand for any number of entries
	Row    []Item // not nil for a row
}

// Lines returns the first and last lines that have entries.
func (t Table) Lines() (first, last int) {
	first = t.Items[0].Line
	for _, item := range t.Items {
		for first = min(first, item.Line); item.Row != nil; {
			item = item.Row[len(item.Row)-1]
		}
		last = max(last, item.Line)
	}
	return first, last
}

// Find returns the tables of a text, or nil if it is of none of the kinds that
// this package reads. A program may have no table. The name of the file hints at its language.
func Find(name, text string) (*File, error) {
	if file, err := findOEIS(text); file != nil || err != nil {
		return file, err
	}
	if isGenerated(text) {
		return nil, nil
	}
	var program *File
	if d, ok := detect(name, text); ok {
		var err error
		if program, err = findInCode(d, text); err != nil || program != nil && program.Tables != nil {
			return program, err
		}
	}
	if file, err := findPrinted(text); file != nil || err != nil && program == nil {
		return file, err
	}
	return program, nil
}

// FindLists is like [Find] for a text that is expected to have lists in brackets,
// with or without names.
func FindLists(name, text string) (*File, error) {
	d, _ := detect(name, text)
	return findInCode(d, text)
}

// newItem reads one entry.
func newItem(d formula.Dialect, line int, text string) Item {
	v, err := numeral.Parse(d, text)
	if err != nil {
		return Item{Value: numeral.Value{Text: strings.Join(strings.Fields(text), " ")}, Line: line, Unread: err.Error()}
	}
	return Item{Value: v, Line: line}
}

// constants counts the constants among the entries, and all the entries.
func constants(items []Item) (found, all int) {
	for _, item := range items {
		switch {
		case item.Row != nil:
			f, a := constants(item.Row)
			found, all = found+f, all+a
		case item.IsConstant:
			found, all = found+1, all+1
		case !item.Fatal:
			all++
		}
	}
	return found, all
}

// mostlyConstant reports whether more than half of the entries are constants.
func mostlyConstant(items []Item) bool {
	found, all := constants(items)
	return 2*found > all
}

// finish orders the tables, and numbers those that share a name as P#1, P#2, ...
func (f *File) finish() *File {
	slices.SortStableFunc(f.Tables, func(a, b Table) int { return a.Items[0].Line - b.Items[0].Line })
	total, seen := make(map[string]int), make(map[string]int)
	for _, t := range f.Tables {
		total[t.Name]++
	}
	for i, t := range f.Tables {
		if seen[t.Name]++; total[t.Name] > 1 || t.Name == "" && len(f.Tables) > 1 {
			f.Tables[i].Name = fmt.Sprintf("%s#%d", t.Name, seen[t.Name])
		}
	}
	return f
}
