// Package sweep computes a quantity at every combination of its parameters'
// values, on all cores, and lays the results out as a table or a plot.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/queue"
)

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

// axes returns the parameters whose values are combined into points.
func (s *Sweep) axes() []param.Param {
	return slices.DeleteFunc(param.All(), func(x param.Param) bool {
		return len(s.Grid[x]) == 0 || x == param.Method || x == param.Terms
	})
}

func (s *Sweep) point(j job) param.Point {
	point, _ := s.fit(s.combination(j))
	return point
}

// combination returns the values that the grid has for a job.
func (s *Sweep) combination(j job) (point param.Point) {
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

// onOffParams are the parameters that only on-off sources have.
var onOffParams = []param.Param{param.Burst, param.Peak}

// fit lets a sweep set on-off sources beside other laws, by taking their parameters
// out of the other laws' points. Of the points that this makes equal, only the first is wanted.
func (s *Sweep) fit(point param.Point) (_ param.Point, wanted bool) {
	isOnOff := func(v *param.Value) bool { return v.Name == "onoff" }
	if point[param.Burst] == nil || !slices.ContainsFunc(s.Grid[param.Arrivals], isOnOff) || isOnOff(point[param.Arrivals]) {
		return point, true
	}
	wanted = true
	for _, x := range onOffParams {
		wanted = wanted && (point[x] == nil || point[x] == s.Grid[x][0])
		point[x] = nil
	}
	return point, wanted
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

// Run computes the rows of a sweep that has passed [Sweep.Check]. It calls
// progress from several goroutines.
func (s *Sweep) Run(ctx context.Context, progress func(done, total int)) (*Results, error) {
	outcomes := make([][]row, len(s.jobs))
	var done, digits atomic.Int64
	pace := Pace(len(s.jobs))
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
			if digits.Add(int64(fractionLength(outcomes[i]))) > maxFractionDigits {
				return fmt.Errorf("the fractions of the sweep are past the limit of %d digits in all: give fewer values, or split it", maxFractionDigits)
			}
			finished := int(done.Add(1))
			progress(finished, len(s.jobs))
			return pace(finished)
		}
	})
	if err != nil {
		return nil, err
	}
	return s.collect(outcomes), nil
}

// fractionLength returns the length of the values that are fractions, which no plan can know.
func fractionLength(rows []row) (length int) {
	for _, r := range rows {
		if r.exact {
			length += len(r.fields[0].cell.String())
		}
	}
	return length
}

// locate adds to err the swept parameters of the point where it arose, but for
// one that it names already.
func (s *Sweep) locate(err error, point param.Point) error {
	swept := s.swept()
	if refusal, ok := errors.AsType[*queue.ParameterError](err); ok {
		swept = slices.DeleteFunc(swept, func(x param.Param) bool {
			return x.Name() == refusal.Parameter && point[x] != nil && strings.Contains(refusal.Reason, point[x].Text)
		})
	}
	if _, ok := errors.AsType[*formula.Error](err); ok { // all rows of a series share one expansion
		swept = slices.DeleteFunc(swept, func(x param.Param) bool { return x == s.Index })
	}
	if where := asFlags(point, swept); where != "" {
		return fmt.Errorf("%w (with %s)", err, where)
	}
	return err
}

// swept returns the axes that have several values.
func (s *Sweep) swept() []param.Param {
	return slices.DeleteFunc(s.axes(), func(x param.Param) bool { return len(s.Grid[x]) < 2 })
}
