package tables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// A Query says what to look for in a [Sheet]. Names match in any letter case,
// and without regard to dashes, underscores, markup or a unit in brackets.
type Query struct {
	Parameters []string // the parameters that a column of the same name supplies
	Verbatim   []string // those of them that are not numbers, even where they look like one, as the list 8,25 does
	Index      string   // the parameter that an unnamed first column or a subscript supplies, if any
	Column     string   // the values' column, by name or by number from 1; empty to find it
	Names      []string // what the values may be called, besides "value"

	// Synonyms has other names for parameters, as "rho" for "load". One serves
	// where no column has the parameter's own name.
	Synonyms map[string][]string

	// Array picks one of several tables in source code, by its name.
	Array string
	// FirstLine and LastLine pick a part of the file. They count from 1, and 0
	// leaves that end open.
	FirstLine, LastLine int
}

// A Listing is a table of values that someone claims, ready to be judged.
type Listing struct {
	Name       string   // of the file
	Parameters []string // those that the file supplies, as the query spells them
	Column     string   // the header of the values, if they have one
	Others     []string // the other columns of numbers, by header or by number; none if the query names a column
	Entries    []Entry
	Remarks    []string // the lines that were set aside; show them to the user
}

// An Entry is one row of a [Listing].
//
// A number is respelled as -12, 0.800, 1.20e-10, 4/3 or 0x1.8p-3, with every
// digit kept. A value that is a formula, such as 1.0/6.0, 1/5! or 2*a^2-b, is
// respelled as package series/expr writes formulas, whatever language the file is
// in. Anything else stays as the file has it.
type Entry struct {
	Line       int
	Parameters []string // in the order of the listing's; empty where the cell is
	Value      string   // the value claimed
	Decimal    string   // the same value as a decimal, if the row gives that too
	Others     []string // in the order of the listing's
	Fault      string   // why the entry is not whole, if it is not
	Unread     string   // why the value could not be understood; it then cannot be judged
	Note       string   // what the user should know of the entry, whatever its verdict
}

// Entries returns the values in the sheet with their parameters. Unless the query
// names a column, each cell under a header such as "load = 0.8" is an entry.
func (s *Sheet) Entries(q Query) (*Listing, error) {
	listing, err := s.entries(q)
	return listing, s.named(err)
}

func (s *Sheet) entries(q Query) (*Listing, error) {
	names := slices.Concat(q.Parameters, q.Names, []string{q.Column})
	for _, synonyms := range q.Synonyms {
		names = append(names, synonyms...)
	}
	grid, err := s.pick(q)
	if err != nil {
		return nil, err
	}
	t, err := layout.Arrange(grid, names)
	if err != nil {
		return nil, err
	}
	listing := &Listing{Name: s.name}
	if t.Rows[0].Symbol != "" {
		others, err := keepSymbol(t, q)
		if err != nil {
			return nil, err
		}
		if len(others) > 0 {
			listing.Remarks = append(listing.Remarks, s.remark(others[0].Line, "the equations for %s were not judged (%d in all)",
				strings.Join(symbols(others), ", "), len(others)))
		}
		q.Column = ""
	} else if q.Column == "" {
		if q.Index != "" {
			t.StandUpIndices()
		}
		if t.IsList() && !isIndexedRow(t, q) {
			t.Flatten()
		}
		t.JoinFractions()
	}

	listing.Remarks = append(s.remarks(t), listing.Remarks...)

	if err := stackSettings(t, q); err != nil {
		return nil, err
	}
	renamed := renameSynonyms(t, q)
	roles, err := assignRoles(t, q)
	if fault, ok := errors.AsType[*scan.Error](err); ok && grid.Remedy != "" {
		return nil, scan.Errorf(fault.Line, "%s; %s", fault.Reason, grid.Remedy)
	} else if err != nil {
		return nil, err
	}
	for _, text := range append(renamed, roles.remarks...) {
		listing.Remarks = append(listing.Remarks, s.remark(0, "%s", text))
	}
	listing.Parameters = roles.names
	if roles.value >= 0 {
		listing.Column = t.Header[roles.value]
	}
	for _, j := range roles.others {
		listing.Others = append(listing.Others, cmp.Or(t.Header[j], strconv.Itoa(j+1)))
	}
	listing.Entries = make([]Entry, len(t.Rows))
	for i, row := range t.Rows {
		if listing.Entries[i], err = readEntry(t, roles, row); err != nil {
			return nil, err
		}
	}
	return listing, nil
}

// isIndexedRow tells a b-file of one line from a list of two numbers.
func isIndexedRow(t *layout.Table, q Query) bool {
	return q.Index != "" && len(t.Rows) == 1 && t.Separator != ',' && len(t.Header) == 2 && Numeral(t.Rows[0].Cell(0)).isInteger()
}

// columnTitle names a column in a message.
func columnTitle(t *layout.Table, j int) string {
	if t.Header[j] == "" {
		return fmt.Sprint(j + 1)
	}
	return fmt.Sprintf("%.30q", t.Header[j])
}

func columnTitles(t *layout.Table, columns []int) string {
	var titles []string
	for i, j := range columns {
		if i == maxQuoted {
			titles = append(titles, "...")
			break
		}
		titles = append(titles, columnTitle(t, j))
	}
	return strings.Join(titles, ", ")
}
