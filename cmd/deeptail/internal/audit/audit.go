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
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify"
)

// recentAnswers is how many answers are kept alive, for later entries to share
// their models. It serves a table that cycles through as many models.
const recentAnswers = 32

// An Audit judges a table of one quantity.
type Audit struct {
	*quantity.Session
	Flags   param.Grid // the parameters from the command line
	Column  string     // the column of values, if the user named it
	Compare bool       // the column "error" is that of --compare
	Checker verify.Checker

	columns []string // the listing's parameters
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
	a.columns = listing.Parameters
	if a.Compare && !slices.Contains(a.columns, param.Method.Name()) {
		return nil, errors.New("--compare: the table has no method column, so --compare did not write it: leave the flag out")
	}
	// Planning every entry first refuses a bad one before any work, and lets a
	// series be expanded once, to the highest order.
	for _, e := range listing.Entries {
		if _, _, err := a.plan(ctx, e.Parameters); err != nil {
			return nil, fmt.Errorf("%s:%d: %w%s", listing.Name, e.Line, err, a.renamingAdvice(listing, err))
		}
	}
	checker := a.Checker
	checker.Truth = a.truth
	if slices.Contains(a.columns, a.Index.Name()) && a.Index != param.Load && a.Index != param.Prob {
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

// renamingAdvice points to the columns that may hold a parameter that is missing.
func (a *Audit) renamingAdvice(listing *tables.Listing, err error) string {
	refusal, ok := errors.AsType[*queue.ParameterError](err)
	if !ok || listing.Others == nil || slices.Contains(a.columns, refusal.Parameter) {
		return ""
	}
	if x, ok := param.Named(refusal.Parameter); !ok || a.Flags[x] != nil {
		return ""
	}
	return fmt.Sprintf(`; if it is in a column such as %.30q, name that column "%s"`, listing.Others[0], refusal.Parameter)
}

// plan returns the answer for the entry with the given cells, and the solver for its method.
func (a *Audit) plan(ctx context.Context, cells []string) (*quantity.Answer, quantity.Solver, error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	var point param.Point
	for x, values := range a.Flags {
		if len(values) == 1 {
			point[x] = values[0]
		}
	}
	for i, name := range a.columns {
		if x, ok := param.Named(name); ok && cells[i] != "" {
			var err error
			if point[x], err = a.parse(ctx, cell{x, cells[i]}); err != nil {
				return nil, nil, err
			}
		}
	}
	answer, err := a.Plan(ctx, point)
	if err != nil {
		return nil, nil, err
	}
	// An empty cell more often means "as above" than the default.
	for _, name := range a.columns {
		if x, _ := param.Named(name); point[x] == nil && answer.Point[x] != nil {
			return nil, nil, x.Errorf("the cell is empty: fill it in")
		}
	}
	a.recent[a.turn.Add(1)%recentAnswers].Store(answer)
	method := queue.Exact
	if v := point[param.Method]; v != nil {
		method = queue.Method(v.Name)
	}
	if !method.TakesTerms() && slices.Contains(a.columns, param.Method.Name()) {
		point[param.Terms] = nil // they are for the table's other rows
	}
	solve, err := answer.By(method, point[param.Terms])
	return answer, solve, err
}

// parse returns one and the same value for equal cells, so that rows share models.
func (a *Audit) parse(ctx context.Context, c cell) (*param.Value, error) {
	return a.parsed.Get(ctx, c, func() (*param.Value, error) {
		values, err := c.param.Parse(c.text)
		if err != nil {
			return nil, err
		}
		if len(values) != 1 {
			return nil, c.param.Errorf("%.40q is several values: give each its own row", c.text)
		}
		return values[0], nil
	})
}
