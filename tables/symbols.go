package tables

// A file of equations may have several sequences, told apart by their symbols.

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

func symbols(rows []scan.Row) []string {
	var found []string
	for _, row := range rows {
		if len(found) < maxQuoted && !slices.Contains(found, row.Symbol) {
			found = append(found, row.Symbol)
		}
	}
	return found
}

// keepSymbol keeps the equations for the symbol that the query asks for, and
// returns the others.
func keepSymbol(t *layout.Table, q Query) (others []scan.Row, err error) {
	names, all := q.Names, symbols(t.Rows)
	if q.Column != "" {
		names = []string{q.Column}
	}
	var kept []scan.Row
	for _, row := range t.Rows {
		if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, row.Symbol) }) {
			kept = append(kept, row)
		} else {
			others = append(others, row)
		}
	}
	switch {
	case kept != nil:
		t.Rows = kept
		return others, nil
	case len(all) == 1 && q.Column == "":
		return nil, nil
	}
	return nil, scan.Errorf(0, "the file has equations for %s; pick one with --column", strings.Join(all, ", "))
}
