package tables

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// roles says what each column of a table is for.
type roles struct {
	names          []string // the parameters
	columns        []int    // and the column of each
	verbatim       []int    // the columns of parameters that are text
	value, decimal int      // -1 if there is none
	spare          []int    // the columns of numbers that may yet be the index or the values
	others         []int    // the columns of numbers that are left in the end
	remarks        []string
}

const decimalColumn = "decimal"

func assignRoles(t *layout.Table, q Query) (roles, error) {
	r := roles{value: -1, decimal: -1}
	if err := r.findNamedValue(t, q); err != nil {
		return r, err
	}
	for j, header := range t.Header {
		key := scan.Key(header)
		i := slices.IndexFunc(q.Parameters, func(name string) bool { return scan.Key(name) == key })
		switch {
		case j == r.value || j == r.decimal:
		case i >= 0 && slices.Contains(r.names, q.Parameters[i]),
			key != "" && q.Column == "" && r.value >= 0 && strings.EqualFold(header, t.Header[r.value]):
			return r, scan.Errorf(0, "two columns are named %s; rename one", columnTitle(t, j))
		case i >= 0:
			r.names, r.columns = append(r.names, q.Parameters[i]), append(r.columns, j)
			if slices.Contains(q.Verbatim, q.Parameters[i]) {
				r.verbatim = append(r.verbatim, j)
			}
		case key == decimalColumn && r.decimal < 0 && q.Column == "":
			r.decimal = j
		case isBoundsColumn(key):
			r.others = append(r.others, j)
		case t.List || len(t.Header) == 1 || t.Any(j, numeral.IsLike):
			r.spare = append(r.spare, j)
		}
	}
	r.findPolynomials(t)
	t.WeighMarks(r.verbatim)
	r.findIndex(t, q)
	if len(r.spare) > 1 && r.spare[0] == 0 && t.Named() && t.Header[0] == "" { // the row labels of a data frame
		r.others, r.spare = append(r.others, 0), r.spare[1:]
	}
	if err := r.findUnnamedValue(t); err != nil {
		return r, err
	}
	if q.Column == "" {
		r.findDecimal(t)
	}
	if r.others = slices.Sorted(slices.Values(append(r.others, r.spare...))); q.Column != "" {
		r.others = nil
	}
	return r, nil
}

// findPolynomials adds the last column to the spare ones if it has polynomials and
// nothing else could have the values. A column of names or remarks has none.
func (r *roles) findPolynomials(t *layout.Table) {
	last := len(t.Header) - 1
	if r.value < 0 && r.decimal < 0 && (len(r.spare) == 0 || slices.Equal(r.spare, []int{0})) &&
		!slices.Contains(r.spare, last) && !slices.Contains(r.columns, last) && t.Any(last, numeral.IsPolynomial) {
		r.spare = append(r.spare, last)
	}
}

// isBoundsColumn recognises what [Table.Write] adds to a value.
func isBoundsColumn(key string) bool {
	return slices.ContainsFunc([]string{"lower", "upper", "float64"}, func(end string) bool { return strings.HasSuffix(key, end) })
}

// findNamedValue looks for the column that the query names.
func (r *roles) findNamedValue(t *layout.Table, q Query) error {
	if q.Column == "" {
		names := []string{"fraction", valueColumn}
		for _, name := range q.Names {
			names = append(names, name, name+"_n")
		}
		if r.value = t.Find(names...); r.value >= 0 && r.value == t.Find("fraction") && t.Find(decimalColumn) < 0 {
			r.decimal = t.Find(valueColumn)
		}
		return nil
	}
	r.value = slices.IndexFunc(t.Header, func(h string) bool { return strings.EqualFold(h, q.Column) })
	if n, err := strconv.Atoi(q.Column); r.value < 0 && err == nil && 1 <= n && n <= len(t.Header) {
		r.value = n - 1
	}
	if r.value < 0 {
		r.value = t.Find(q.Column, valueColumn+q.Column) // source code has value-float64 for float64
	}
	if r.value < 0 {
		all := make([]int, len(t.Header))
		for j := range all {
			all[j] = j
		}
		return scan.Errorf(0, "there is no column %.30q; give --column one of %s", q.Column, columnTitles(t, all))
	}
	if scan.Key(t.Header[r.value]) == decimalColumn {
		r.value, r.decimal = -1, r.value
	}
	return nil
}

// findIndex gives the query's index a column that is called n, k or the like or,
// failing that, the first one.
func (r *roles) findIndex(t *layout.Table, q Query) {
	if q.Index == "" || slices.Contains(r.names, q.Index) || len(r.spare) == 0 || len(r.spare) == 1 && r.value < 0 && r.decimal < 0 {
		return
	}
	i := slices.IndexFunc(r.spare, func(j int) bool {
		// What follows the values, as the order of a pole does, is a further result.
		return slices.Contains(layout.IndexNames, scan.Key(t.Header[j])) && (r.value < 0 || j < r.value || slices.Contains(layout.IndexNames, q.Index))
	})
	if i < 0 {
		if i = 0; r.spare[0] != 0 || t.Any(0, func(cell string) bool { return strings.Contains(cell, "/") }) && !t.Named() {
			return
		}
		// The row numbers of a data frame give way to indices that follow them.
		next := t.RowLabels()
		if k := slices.Index(r.spare, next); k > 0 && (r.value > next || k+1 < len(r.spare)) && layout.CanIndex(t.Wholes(next)) {
			i = k
		}
		if t.Named() {
			r.remarks = append(r.remarks, takenAs(t, r.spare[i], q.Index))
		}
	}
	at, _ := slices.BinarySearch(r.columns, r.spare[i])
	r.names, r.columns = slices.Insert(r.names, at, q.Index), slices.Insert(r.columns, at, r.spare[i])
	r.spare = slices.Delete(r.spare, i, i+1)
}

func hasFractions(t *layout.Table, column int) bool {
	return t.Any(column, func(cell string) bool {
		return strings.Contains(cell, "/") || strings.Contains(cell, "frac") || strings.Contains(cell, `\over`)
	})
}

// findDecimal looks beside a column of fractions for their decimals under another name.
func (r *roles) findDecimal(t *layout.Table) {
	j := t.Find("numerical", "numeric", "numerical value", "decimal value", "float", "approx", "approximate")
	if i := slices.Index(r.spare, j); i >= 0 && r.decimal < 0 && hasFractions(t, r.value) {
		r.decimal, r.spare = j, slices.Delete(r.spare, i, i+1)
	}
}

// findUnnamedValue takes the one column that is left, or fractions beside decimals.
func (r *roles) findUnnamedValue(t *layout.Table) error {
	switch {
	case r.value >= 0, r.decimal >= 0 && (len(r.spare) != 1 || !hasFractions(t, r.spare[0])):
		return nil
	case len(r.spare) == 1:
		r.value = r.spare[0]
	case len(r.spare) == 2 && hasFractions(t, r.spare[0]) && !hasFractions(t, r.spare[1]):
		r.value, r.decimal = r.spare[0], r.spare[1]
	case len(r.spare) == 0:
		return scan.Errorf(0, `no column has values to judge; give real numbers in one named "value", or pick it with --column`)
	case numeral.Is(t.Header[r.spare[0]]):
		return scan.Errorf(t.Rows[0].Line, `the columns %s do not say what parameter they are for; `+
			`put its flag's name before each, as in "load=%.20s", or pick one with --column`, columnTitles(t, r.spare), t.Header[r.spare[0]])
	default:
		return scan.Errorf(t.Rows[0].Line, "any of the columns %s may have the values; "+
			`pick one with --column, or add a header with "value" and the flags' names`, columnTitles(t, r.spare))
	}
	r.spare = nil
	return nil
}
