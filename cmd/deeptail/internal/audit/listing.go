package audit

// Where each parameter comes from: a column, a flag, or both.

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

// list returns the entries of a sheet, each with all the parameters that vary.
func (a *Audit) list(ctx context.Context, sheet *tables.Sheet) (*tables.Listing, error) {
	listing, err := a.entries(sheet)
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
	if a.Complex && a.Part.Column == "" && !slices.ContainsFunc(listing.Others, isImaginary) {
		listing.Remarks = append(listing.Remarks, listing.Name+": there is no column imag, so only real parts were judged")
	}
	if a.counted = slices.Contains(lists, a.Index) && len(lists) == 1 && countsUp(a.Flags[a.Index]); a.Index == param.N && lists == nil {
		a.countFromZero(listing)
	}
	return listing, a.distribute(listing, lists)
}

// countsUp reports whether each value is a whole number, one more than the last.
func countsUp(values []*param.Value) bool {
	for i, v := range values {
		if v.Numbers == nil || !v.Rat().IsInt() || v.Int() != values[0].Int()+int64(i) {
			return false
		}
	}
	return true
}

// countFromZero gives indices to a list of coefficients that has none, as an array has them.
func (a *Audit) countFromZero(listing *tables.Listing) {
	if a.Flags[param.N] != nil || len(listing.Parameters) > 0 {
		return
	}
	listing.Parameters, a.counted = []string{param.N.Name()}, true
	for n := range listing.Entries {
		listing.Entries[n].Parameters = []string{strconv.Itoa(n)}
	}
	listing.Remarks = append(listing.Remarks, fmt.Sprintf("%s: has no indices, so they are taken to be %s", listing.Name, rangeFlag(param.N, 0, int64(len(listing.Entries)-1), 1)))
}

// readColumn spells the cells of a parameter as its flag would. If that flag is
// given too, the cells must be among its values, and those that none has get a remark.
// Only --n may leave cells out: it selects rows.
func (a *Audit) readColumn(ctx context.Context, listing *tables.Listing, column int, x param.Param) error {
	seen := map[string]bool{}
	for _, v := range a.Flags[x] {
		seen[v.Key()] = false
	}
	var selected []tables.Entry
	for _, e := range listing.Entries {
		if selected = append(selected, e); e.Parameters[column] == "" {
			continue
		}
		v, err := a.parse(ctx, cell{x, e.Parameters[column]})
		if pastLimit(err) {
			continue // the entry will be unjudged
		} else if err != nil {
			return fmt.Errorf("%s:%d: %w", listing.Name, e.Line, err)
		}
		if e.Parameters[column] = v.Text; a.Flags[x] == nil {
			continue
		}
		key := v.Key()
		_, allowed := seen[key]
		if !allowed && x == param.N {
			selected = selected[:len(selected)-1]
			continue
		}
		// --compare adds the exact value to any list of methods.
		if !allowed && (x != param.Method || v.Name != string(queue.Exact)) {
			return fmt.Errorf("%s:%d: %w", listing.Name, e.Line, x.Errorf("the row has %.40s, and the flag does not: leave the flag out", v.Text))
		}
		seen[key] = true
	}
	switch left := len(listing.Entries) - len(selected); {
	case len(selected) == 0:
		return x.Errorf("selects no row of %s, whose indices run from %s to %s: give indices that it has, or none",
			listing.Name, listing.Entries[0].Parameters[column], listing.Entries[left-1].Parameters[column])
	case left > 0:
		listing.Remarks = append(listing.Remarks, fmt.Sprintf("%s: %v selects %d of the %d entries", listing.Name, x, len(selected), len(listing.Entries)))
		listing.Entries = selected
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
