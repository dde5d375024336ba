// Package sweep computes a quantity at every combination of its parameters'
// values, on all cores, and lays the results out as a table or a plot.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/queue"
)

// maxDigitsInAll bounds the rows of a sweep times the digits of each.
const maxDigitsInAll = 100_000_000

// A Sweep is a quantity on a grid of points.
type Sweep struct {
	*quantity.Session
	Grid    param.Grid
	Digits  int
	Compare bool // add the approximations and their errors
	Bounds  bool // give each value proven bounds and its nearest float64

	jobs []job
}

// A job is a point of the grid, which gives a row for each method.
type job struct {
	combination int
	index       *param.Value // from the quantity's own span, if the grid has no index
}

// A variant is one way to evaluate an answer.
type variant struct {
	method queue.Method
	terms  *param.Value // nil for the default
	solve  quantity.Solver
}

// axes returns the parameters whose values are combined into points.
func (s *Sweep) axes() []param.Param {
	return slices.DeleteFunc(param.All(), func(x param.Param) bool {
		return len(s.Grid[x]) == 0 || x == param.Method || x == param.Terms
	})
}

func (s *Sweep) point(j job) (point param.Point) {
	rest := j.combination
	for x := param.Method - 1; x >= 0; x-- {
		if values := s.Grid[x]; len(values) > 0 {
			point[x], rest = values[rest%len(values)], rest/len(values)
		}
	}
	if j.index != nil {
		point[s.Index] = j.index
	}
	return point
}

var errTooManyRows = fmt.Errorf("the sweep has more rows than the limit of %d: give fewer values, or split it", param.MaxValues)

// Check plans every row, so that a point with no meaning is refused before any work.
func (s *Sweep) Check(ctx context.Context) error {
	combinations := 1
	for _, x := range s.axes() {
		if combinations *= len(s.Grid[x]); combinations > param.MaxValues {
			return x.Errorf("%v", errTooManyRows)
		}
	}
	s.jobs = make([]job, 0, combinations)
	for i := range combinations {
		span, err := s.Span(ctx, s.point(job{combination: i}))
		if err != nil {
			return err
		}
		if span == nil {
			span = []*param.Value{nil}
		}
		for _, index := range span {
			s.jobs = append(s.jobs, job{i, index})
		}
		if len(s.jobs) > param.MaxValues {
			return errTooManyRows
		}
	}
	return s.checkRows(ctx)
}

func (s *Sweep) checkRows(ctx context.Context) error {
	var last *quantity.Answer
	rows := 0
	for i, j := range s.jobs {
		variants, err := s.plan(ctx, j, &last)
		switch rows += len(variants); {
		case err != nil && i > 0: // the fault is not in every row
			return s.locate(err, s.point(j))
		case err != nil:
			return err
		case max(rows, len(s.jobs)) > maxDigitsInAll/s.Digits:
			return fmt.Errorf("--digits: the rows times %d digits are past the limit of %d digits in all: ask for fewer rows or digits", s.Digits, maxDigitsInAll)
		case rows > param.MaxValues:
			return errTooManyRows
		}
	}
	return nil
}

// plan replaces *last by the answer for j. Holding the one until the other is
// made lets them share a model.
func (s *Sweep) plan(ctx context.Context, j job, last **quantity.Answer) ([]variant, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	answer, err := s.Plan(ctx, s.point(j))
	if err != nil {
		return nil, err
	}
	*last = answer
	return s.variants(answer)
}

// methods returns the methods that the flags ask of an answer.
func (s *Sweep) methods(a *quantity.Answer) []queue.Method {
	var methods []queue.Method
	if s.Compare || len(s.Grid[param.Method]) == 0 {
		methods = append(methods, queue.Exact)
	}
	for _, v := range s.Grid[param.Method] {
		if m := queue.Method(v.Name); m != queue.Exact || !s.Compare {
			methods = append(methods, m)
		}
	}
	if s.Compare && len(s.Grid[param.Method]) == 0 {
		methods = append(methods, a.Methods...)
	}
	return methods
}

func (s *Sweep) variants(a *quantity.Answer) ([]variant, error) {
	methods := s.methods(a)
	if len(s.Grid[param.Terms]) > 0 && !slices.ContainsFunc(methods, queue.Method.TakesTerms) {
		return nil, param.Terms.Errorf("no method in use sums a series: leave the terms out, or give a --method that does (lagrange, euler, saddle)")
	}
	var variants []variant
	for _, m := range methods {
		lengths := s.Grid[param.Terms]
		if len(lengths) == 0 || !m.TakesTerms() {
			lengths = []*param.Value{nil}
		}
		for _, terms := range lengths {
			solve, err := a.By(m, terms)
			if err != nil && (terms != nil || len(s.Grid[param.Method]) > 0) {
				return nil, err
			} else if err != nil {
				solve = func(context.Context) (quantity.Result, error) { return quantity.Result{}, err }
			}
			variants = append(variants, variant{m, terms, solve})
		}
	}
	return variants, nil
}

// optional reports whether the sweep goes on without the row of a variant that
// failed with err. Under --compare it does for an approximation, unless the fault
// is in the user's --terms.
func (s *Sweep) optional(v variant, err error) bool {
	if refusal, ok := errors.AsType[*queue.ParameterError](err); ok && v.terms != nil && refusal.Parameter == param.Terms.Name() {
		return false
	}
	return s.Compare && v.method != queue.Exact && !errors.Is(err, context.Canceled)
}

// Run computes the rows of a sweep that has passed [Sweep.Check]. It calls
// progress from several goroutines.
func (s *Sweep) Run(ctx context.Context, progress func(done, total int)) (*Results, error) {
	outcomes := make([][]row, len(s.jobs))
	var done atomic.Int64
	pace := pace{total: len(s.jobs), warmUp: 2 * runtime.GOMAXPROCS(0)}
	err := inParallel(ctx, len(s.jobs), func(ctx context.Context) func(int) error {
		var last *quantity.Answer
		return func(i int) error {
			variants, err := s.plan(ctx, s.jobs[i], &last)
			if err == nil {
				outcomes[i], err = s.rows(ctx, last.Point, variants)
			}
			if err != nil {
				return s.locate(err, s.point(s.jobs[i]))
			}
			finished := int(done.Add(1))
			progress(finished, len(s.jobs))
			return pace.note(finished, time.Now())
		}
	})
	if err != nil {
		return nil, err
	}
	return s.collect(outcomes), nil
}

// locate adds to err the swept parameters of the point where it arose, but for
// one that it names already.
func (s *Sweep) locate(err error, point param.Point) error {
	swept := s.swept()
	if refusal, ok := errors.AsType[*queue.ParameterError](err); ok {
		swept = slices.DeleteFunc(swept, func(x param.Param) bool { return x.Name() == refusal.Parameter })
	}
	if where := describe(point, swept); where != "" {
		return fmt.Errorf("%w (at %s)", err, where)
	}
	return err
}

// swept returns the axes that have several values.
func (s *Sweep) swept() []param.Param {
	return slices.DeleteFunc(s.axes(), func(x param.Param) bool { return len(s.Grid[x]) < 2 })
}
