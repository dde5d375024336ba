package quantity

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

// A Session answers one quantity at many points, from any number of goroutines.
// Points share a model when they hold the same *param.Value for each of its
// parameters, and an answer that uses the model is still alive.
type Session struct {
	*Quantity
	Argument string                                                  // what was typed for the operand
	Read     func(path string, take func(*tables.Sheet) error) error // opens the files that parameters name

	instances shelf[instance]
	delays    shelf[measuredDelay]
	masses    memo.Cache[string, [][]*big.Rat]
	listed    memo.Cache[*param.Value, queue.Arrivals]
	sources   memo.Cache[string, *queue.Source]
	processes memo.Cache[string, *queue.MAP]
	measured  memo.Cache[string, []*big.Rat]
	loads     fileLoads
	coefficientWork
}

// Plan checks that the quantity has a meaning at the point, and that every
// parameter given there has a part in it. The method and the terms are left to
// [Answer.By].
func (s *Session) Plan(ctx context.Context, given param.Point) (*Answer, error) {
	p := &planner{Session: s, ctx: ctx, given: given}
	a, err := s.plan(p)
	if err != nil {
		return nil, p.fitted(err)
	}
	for _, x := range param.All() {
		if given[x] != nil && p.used[x] == nil && x != param.Method && x != param.Terms {
			return nil, p.unread(x)
		}
	}
	a.Point, a.kept = p.used, p.kept
	return a, nil
}

// Span returns the first and last value of the index that complete a point. There
// are none, and ok is false, if the point has an index or the quantity has no
// range of its own.
func (s *Session) Span(ctx context.Context, given param.Point) (from, to int64, ok bool, err error) {
	if s.span == nil || given[s.Index] != nil {
		return 0, 0, false, nil
	}
	p := &planner{Session: s, ctx: ctx, given: given}
	from, to, err = s.span(p)
	return from, to, true, p.fitted(err)
}

// Takes reports whether x has a meaning for q at some point.
func (q *Quantity) Takes(x param.Param) bool { return slices.Contains(q.Params, x) }

// Refusal returns an error if x makes sense for q but is not supported.
func (q *Quantity) Refusal(x param.Param) error {
	if remedy, ok := q.unsupported[x]; ok {
		return x.Errorf("is not supported for %s: %s", q.Name, remedy)
	}
	return nil
}

// A planner reads a point, and remembers which parameters it read. So no plan
// needs a list of the flags to refuse: those that it did not read are refused.
type planner struct {
	*Session
	ctx         context.Context
	given, used param.Point
	subject     string // what is being planned, for the refusal of an unread parameter
	family      *family
	kept        func()
}

func (p *planner) has(x param.Param) bool { return p.given[x] != nil }

// get returns the value of x, or its default, or nil.
func (p *planner) get(x param.Param) *param.Value { return p.getOr(x, x.Default()) }

func (p *planner) getAll(xs ...param.Param) {
	for _, x := range xs {
		p.get(x)
	}
}

func (p *planner) getOr(x param.Param, fallback *param.Value) *param.Value {
	p.used[x] = cmp.Or(p.given[x], fallback)
	return p.used[x]
}

// need returns the value of x, which must be given. The example is a fitting value.
func (p *planner) need(x param.Param, example string) (*param.Value, error) {
	if !p.has(x) {
		return nil, x.Errorf("not given, and %s needs it: add it, as in %v %s", p.Name, x, example)
	}
	return p.get(x), nil
}

// needWhole is need for a whole number from 0 up to a limit.
func (p *planner) needWhole(x param.Param, example string, limit int64) (int64, error) {
	v, err := p.need(x, example)
	switch {
	case err != nil:
		return 0, err
	case !v.Rat().IsInt():
		return 0, x.Errorf("%.40s is not whole: give a whole number, as in %v %s", v.Text, x, example)
	case v.Rat().Sign() < 0:
		return 0, x.Errorf("%.40s is out of range: give a whole number from 0 up", v.Text)
	case v.Rat().Cmp(big.NewRat(limit, 1)) > 0:
		return 0, x.Errorf("%.40s is past the limit of %d: give a smaller number", v.Text, limit)
	}
	return v.Int(), nil
}

// fix accepts x at its default only. Any other value is not supported for the planner's family.
func (p *planner) fix(x param.Param, remedy string) error {
	switch {
	case !p.has(x):
		return nil
	case x.Default() == nil:
		return x.Errorf("is not supported for %s: %s", p.family.name, remedy)
	case p.get(x).Text != x.Default().Text:
		return x.Errorf("%.40s is not supported for %s: %s", p.given[x].Text, p.family.name, remedy)
	}
	return nil
}
