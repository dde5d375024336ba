package sweep

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
)

// The limits on the digits of all the values of a sweep. They keep its output
// to a size that check reads back: a row can hold five decimals, or one fraction.
const (
	maxDigitsInAll    = 25_000_000 // of decimals
	maxFractionDigits = 200_000_000
)

// Check plans every row, so that a point with no meaning is refused before any work.
func (s *Sweep) Check(ctx context.Context) error {
	combinations := 1
	for _, x := range s.axes() {
		if combinations *= len(s.Grid[x]); combinations > param.MaxValues {
			return x.Errorf("%v", param.ErrTooManyRows)
		}
	}
	s.jobs = make([]job, 0, combinations)
	indices := map[int64]*param.Value{}
	for i := range combinations {
		point, wanted := s.fit(s.combination(job{combination: i}))
		if !wanted {
			continue
		}
		from, to, ok, err := s.Span(ctx, point)
		if err != nil {
			return err
		}
		if !ok {
			s.jobs = append(s.jobs, job{combination: i})
		}
		for n := from; ok && n <= to; n++ {
			if indices[n] == nil {
				indices[n] = param.Integer(n)
			}
			s.jobs = append(s.jobs, job{i, indices[n]})
		}
		if len(s.jobs) > param.MaxValues {
			return param.ErrTooManyRows
		}
	}
	return s.checkRows(ctx)
}

// checkRows returns the refusal of the first job that has one, whichever worker meets it.
func (s *Sweep) checkRows(ctx context.Context) error {
	var (
		rows, first atomic.Int64 // first is the least job known to be refused
		mu          sync.Mutex
		refusal     error
	)
	first.Store(int64(len(s.jobs)))
	err := inParallel(ctx, len(s.jobs), func(ctx context.Context) func(int) error {
		var last *quantity.Answer
		return func(i int) error {
			if int64(i) > first.Load() {
				return nil
			}
			variants, err := s.plan(ctx, s.jobs[i], &last)
			if err == nil {
				return s.CheckSize(max(int(rows.Add(int64(len(variants)))), len(s.jobs)))
			}
			mu.Lock()
			defer mu.Unlock()
			if int64(i) < first.Load() {
				first.Store(int64(i))
				refusal = err
			}
			return nil
		}
	})
	switch i := first.Load(); {
	case err != nil:
		return err
	case refusal != nil && i > 0: // the fault is not in every row
		return s.locate(refusal, s.point(s.jobs[i]))
	}
	return refusal
}

// CheckSize refuses a number of rows that is past a limit. It does not need the grid.
func (s *Sweep) CheckSize(rows int) error {
	switch {
	case rows > param.MaxValues:
		return param.ErrTooManyRows
	case rows > maxDigitsInAll/s.Digits:
		return fmt.Errorf("--digits: the rows times %d digits are past the limit of %d digits in all: ask for fewer rows or digits", s.Digits, maxDigitsInAll)
	}
	return nil
}
