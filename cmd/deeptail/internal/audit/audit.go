// Package audit connects someone's table to a quantity: it finds the point that
// each entry stands for, and computes the true value there. Reading the table is
// left to package tables, and judging an entry to package verify.
package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/sweep"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify"
)

// recentAnswers is how many answers are kept alive, for later entries to share
// their models. It serves a table that cycles through as many models.
const recentAnswers = 32

// An Audit judges a table of one quantity.
type Audit struct {
	*quantity.Session
	Flags   param.Grid   // the parameters from the command line
	Part    tables.Query // the column, the array and the lines that the user picked
	Compare bool         // the column "error" is that of --compare
	Checker verify.Checker

	columns []string // the listing's parameters
	index   int      // of the quantity's index among them, or −1
	counted bool     // the indices are not the file's: they count the entries, from --n or from 0
	ceiling *ceiling
	parsed  memo.Cache[cell, *param.Value]
	recent  [recentAnswers]atomic.Pointer[quantity.Answer]
	turn    atomic.Uint64
}

// A cell is the text of one parameter in a table.
type cell struct {
	param param.Param
	text  string
}

// Judge judges the entries of a sheet.
func (a *Audit) Judge(ctx context.Context, sheet *tables.Sheet) (*verify.Checked, error) {
	listing, err := a.list(ctx, sheet)
	if err != nil {
		return nil, err
	}
	a.columns, a.index = listing.Parameters, slices.Index(listing.Parameters, a.Index.Name())
	if a.Compare && !slices.Contains(a.columns, param.Method.Name()) {
		return nil, errors.New("--compare: the table has no method column, so --compare did not write it: leave the flag out")
	}
	if a, err = a.withinLimits(ctx, listing); err != nil {
		return nil, err
	}
	checked, err := a.check(ctx, listing)
	if err != nil {
		return nil, err
	}
	if first := checked.Judgements[0]; !slices.ContainsFunc(checked.Judgements, func(j verify.Judgement) bool { return j.Value != "" }) {
		return nil, fmt.Errorf("%s:%d: %s; no entry is within the limits", listing.Name, first.Entry.Line, first.Note)
	}
	if remark := a.explainFailure(ctx, listing, checked); remark != "" {
		checked.Remarks = append(checked.Remarks, remark)
	}
	return checked, ctx.Err()
}

// fork returns an audit of the same table that has computed nothing yet.
func (a *Audit) fork() *Audit {
	return &Audit{
		Session: &quantity.Session{Quantity: a.Quantity, Argument: a.Argument, Read: a.Read},
		Flags:   a.Flags, Compare: a.Compare, Checker: a.Checker,
		columns: a.columns, index: a.index, counted: a.counted, ceiling: a.ceiling,
	}
}

// check judges entries that have been planned.
func (a *Audit) check(ctx context.Context, listing *tables.Listing) (*verify.Checked, error) {
	checker := a.Checker
	checker.Truth = a.truth
	if a.index >= 0 && a.Index != param.Load && a.Index != param.Rate && a.Index != param.Prob {
		checker.Index = a.Index.Name()
	}
	ctx, refuse := context.WithCancelCause(ctx)
	defer refuse(nil)
	pace := sweep.Pace(len(listing.Entries))
	checker.Progress = func(done, total int) {
		a.Checker.Progress(done, total)
		if err := pace(done); err != nil {
			refuse(fmt.Errorf("%s: %w", listing.Name, err))
		}
	}
	checked, err := checker.Check(ctx, listing)
	return checked, cmp.Or(context.Cause(ctx), err)
}
