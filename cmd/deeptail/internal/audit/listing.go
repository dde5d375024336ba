package audit

// Where each parameter comes from: a column, a flag, or both.

import (
	"fmt"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/tables"
)

// partColumn tells the two entries of a complex number apart.
const partColumn = "part"

// list returns the entries of a sheet, each with all the parameters that vary.
func (a *Audit) list(sheet *tables.Sheet) (*tables.Listing, error) {
	query := tables.Query{Index: a.unnamedColumn(), Column: a.Column, Names: a.Aliases}
	for _, x := range a.Params {
		query.Parameters = append(query.Parameters, x.Name())
	}
	listing, err := a.entries(sheet, query)
	if err != nil || !a.Complex || a.Column != "" {
		return listing, err
	}
	query.Column = quantity.Imaginary
	imaginary, err := a.entries(sheet, query)
	if err != nil || !slices.Equal(imaginary.Parameters, listing.Parameters) || len(imaginary.Entries) != len(listing.Entries) {
		listing.Remarks = append(listing.Remarks, listing.Name+": there is no column imag, so only real parts were judged")
		return listing, nil
	}
	both := &tables.Listing{Name: listing.Name, Parameters: append(listing.Parameters, partColumn)}
	for i, re := range listing.Entries {
		im := imaginary.Entries[i]
		re.Parameters, im.Parameters = append(slices.Clip(re.Parameters), "real"), append(slices.Clip(im.Parameters), quantity.Imaginary)
		both.Entries = append(both.Entries, re, im)
	}
	// Each reading set the other's column aside, and that is no longer so.
	both.Remarks = slices.DeleteFunc(listing.Remarks, func(remark string) bool { return !slices.Contains(imaginary.Remarks, remark) })
	return both, nil
}

// unnamedColumn returns the parameter that a first column without a name holds:
// the first likely one that no flag fixes.
func (a *Audit) unnamedColumn() string {
	for _, x := range []param.Param{a.Index, param.Load, param.CLR, param.Prob, param.Buffer} {
		if a.Takes(x) && len(a.Flags[x]) != 1 {
			return x.Name()
		}
	}
	return a.Index.Name()
}

func (a *Audit) entries(sheet *tables.Sheet, query tables.Query) (*tables.Listing, error) {
	listing, err := sheet.Entries(query)
	if err != nil {
		return nil, err
	}
	var lists []param.Param
	for _, x := range param.All() {
		if column := slices.Index(listing.Parameters, x.Name()); column >= 0 && a.Flags[x] != nil {
			err = agree(listing, column, x, a.Flags[x])
		} else if len(a.Flags[x]) > 1 {
			lists = append(lists, x)
		}
		if err != nil {
			return nil, err
		}
	}
	return listing, a.distribute(listing, lists)
}

// agree checks that a column holds only values that the flag of its name has.
func agree(listing *tables.Listing, column int, x param.Param, values []*param.Value) error {
	allowed := map[string]bool{}
	for _, v := range values {
		allowed[v.Key()] = true
	}
	if x == param.Method {
		allowed["exact"] = true // --compare adds it to any list
	}
	for _, e := range listing.Entries {
		text := e.Parameters[column]
		if own, err := x.Parse(text); err == nil && !allowed[own[0].Key()] {
			return fmt.Errorf("%s:%d: %w", listing.Name, e.Line, x.Errorf("the row has %.40s, and the flag does not: leave the flag out", text))
		}
	}
	return nil
}

// distribute gives the entries, in order, the combinations of the flags that
// have several values and no column.
func (a *Audit) distribute(listing *tables.Listing, lists []param.Param) error {
	if lists == nil {
		return nil
	}
	var flags []string
	combinations := 1
	for _, x := range lists {
		combinations = min(combinations*len(a.Flags[x]), param.MaxValues+1)
		flags, listing.Parameters = append(flags, x.String()), append(listing.Parameters, x.Name())
	}
	if combinations != len(listing.Entries) {
		return fmt.Errorf("%s: has %d entries, but there are %d values of %s: give one value, or one for each entry",
			listing.Name, len(listing.Entries), combinations, spelling.List(flags, "and"))
	}
	for i := range listing.Entries {
		e, stride := &listing.Entries[i], combinations
		for _, x := range lists {
			values := a.Flags[x]
			stride /= len(values)
			e.Parameters = append(e.Parameters, values[i/stride%len(values)].Text)
		}
	}
	return nil
}
