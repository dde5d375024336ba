package audit

// From the cells of an entry to the solver for its value.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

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
	if n, _ := a.indexOf(cells); a.ceiling != nil && n > a.ceiling.index {
		return nil, nil, a.ceiling.reason
	}
	point, err := a.point(ctx, cells)
	if err != nil {
		return nil, nil, err
	}
	return a.planPoint(ctx, point)
}

// point returns the parameters of the entry with the given cells.
func (a *Audit) point(ctx context.Context, cells []string) (point param.Point, err error) {
	for x, values := range a.Flags {
		if len(values) == 1 {
			point[x] = values[0]
		}
	}
	for i, name := range a.columns {
		if x, ok := param.Named(name); ok && cells[i] != "" {
			if point[x], err = a.parse(ctx, cell{x, cells[i]}); err != nil {
				return point, err
			}
		}
	}
	return point, ctx.Err()
}

func (a *Audit) planPoint(ctx context.Context, point param.Point) (*quantity.Answer, quantity.Solver, error) {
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
