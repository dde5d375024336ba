package audit

// Where each parameter comes from: a column, a flag, or both.

import (
	"context"
	"fmt"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

// list returns the entries of a sheet, each with all the parameters that vary.
func (a *Audit) list(ctx context.Context, sheet *tables.Sheet) (*tables.Listing, error) {
	query := tables.Query{Index: a.unnamedColumn(), Column: a.Column, Names: a.Aliases, Synonyms: map[string][]string{}}
	for _, x := range a.Params {
		if query.Parameters = append(query.Parameters, x.Name()); !x.Numeric() {
			query.Verbatim = append(query.Verbatim, x.Name())
		}
		if a.Flags[x] == nil {
			query.Synonyms[x.Name()] = spelling.Synonyms(x.Name())
		}
	}
	listing, err := sheet.Entries(query)
	if err != nil {
		return nil, err
	}
	var lists []param.Param
	for _, x := range param.All() {
		if column := slices.Index(listing.Parameters, x.Name()); column >= 0 {
			if err := a.readColumn(ctx, listing, column, x); err != nil {
				return nil, err
			}
		} else if len(a.Flags[x]) > 1 {
			lists = append(lists, x)
		}
	}
	if a.Complex && a.Column == "" && !slices.ContainsFunc(listing.Others, isImaginary) {
		listing.Remarks = append(listing.Remarks, listing.Name+": there is no column imag, so only real parts were judged")
	}
	return listing, a.distribute(listing, lists)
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

// readColumn spells the cells of a parameter as its flag would. If that flag is
// given too, the cells must be among its values, and those that none has get a remark.
func (a *Audit) readColumn(ctx context.Context, listing *tables.Listing, column int, x param.Param) error {
	seen := map[string]bool{}
	for _, v := range a.Flags[x] {
		seen[v.Key()] = false
	}
	for _, e := range listing.Entries {
		if e.Parameters[column] == "" {
			continue
		}
		v, err := a.parse(ctx, cell{x, e.Parameters[column]})
		if err != nil {
			return fmt.Errorf("%s:%d: %w", listing.Name, e.Line, err)
		}
		if e.Parameters[column] = v.Text; a.Flags[x] == nil {
			continue
		}
		key := v.Key()
		// --compare adds the exact value to any list of methods.
		if _, allowed := seen[key]; !allowed && (x != param.Method || v.Name != string(queue.Exact)) {
			return fmt.Errorf("%s:%d: %w", listing.Name, e.Line, x.Errorf("the row has %.40s, and the flag does not: leave the flag out", v.Text))
		}
		seen[key] = true
	}
	absent := slices.DeleteFunc(slices.Clone(a.Flags[x]), func(v *param.Value) bool { return seen[v.Key()] })
	if len(absent) > 0 {
		remark := fmt.Sprintf("%s: no row has %v %s", listing.Name, x, absent[0].Text)
		if len(absent) > 1 {
			remark += fmt.Sprintf(", nor %d more of its values", len(absent)-1)
		}
		listing.Remarks = append(listing.Remarks, remark)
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
