package audit

// The search for the convention that a failing table follows. A rough comparison
// in float64 proposes a few, and the judge itself confirms one before it is named.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify"
)

const (
	// So many entries are tried. The values of a queue cost more than coefficients.
	coefficientsTried, valuesTried = 24, 8
	// mostChanges is the most ways in which a convention may differ from the flags.
	mostChanges = 3
	// mostConfirmed is how many proposals are given to the judge.
	mostConfirmed = 12
)

// A search looks for the convention of some entries.
type search struct {
	*Audit
	sample      tables.Listing
	rough       []precise.Ball // the entries, roughly
	wrong       int            // of the sample, as judged
	first, last int64          // the whole table's indices
	indexed     bool
}

// explainFailure returns a remark on the convention under which a failing table agrees, or "".
func (a *Audit) explainFailure(ctx context.Context, listing *tables.Listing, checked *verify.Checked) string {
	s := a.newSearch(ctx, listing, checked)
	// Changed signs spoil half of the entries, and a quarter where every second one is 0.
	if s.wrong < 2 || 5*s.wrong < len(s.rough) {
		return ""
	}
	proposals := s.propose(ctx)
	for _, c := range proposals[:min(len(proposals), mostConfirmed)] {
		misses := s.confirm(ctx, c, "")
		if !s.explains(c, misses) {
			continue
		}
		text := fmt.Sprintf("%s: %s agree if %s", listing.Name, s.tally(misses, len(listing.Entries)), spelling.List(s.describe(c), "and"))
		expression := ""
		for _, candidate := range s.expressions(c) {
			if expression == "" && s.confirm(ctx, c, candidate) == misses {
				expression = candidate
			}
		}
		if remedy := s.remedy(c, expression, s.first, s.last); remedy != "" {
			text += ": " + remedy
		}
		return text
	}
	return ""
}

func (a *Audit) newSearch(ctx context.Context, listing *tables.Listing, checked *verify.Checked) *search {
	s := &search{Audit: a.fork(), sample: tables.Listing{Name: listing.Name, Parameters: listing.Parameters}, indexed: true}
	s.first, s.last = math.MaxInt64, math.MinInt64
	size := valuesTried
	if a.Index == param.N {
		size = coefficientsTried
	}
	for _, j := range checked.Judgements {
		n, ok := a.indexOf(j.Entry.Parameters)
		s.first, s.last, s.indexed = min(s.first, n), max(s.last, n), s.indexed && ok
		if len(s.rough) == size || j.Grade == verify.Unjudged || j.Grade == verify.Incomplete {
			continue
		}
		e := tables.Entry{Line: j.Entry.Line, Parameters: j.Entry.Parameters, Value: cmp.Or(j.Entry.Value, j.Entry.Decimal)}
		if x := roughEntry(ctx, e.Value); x.IsFinite() {
			if s.sample.Entries, s.rough = append(s.sample.Entries, e), append(s.rough, x); disagrees(j) {
				s.wrong++
			}
		}
	}
	return s
}

// disagrees reports whether an entry is wrong by more than the noise of floating point.
func disagrees(j verify.Judgement) bool {
	const noiseless = 9 // digits
	wrong := j.ValueGrade == verify.Wrong || j.ValueGrade == "" && j.DecimalGrade == verify.Wrong
	return j.Grade == verify.Unjudged || wrong && j.RightDigits < noiseless
}

// explains reports whether a convention that misses so many entries is no accident.
// It may miss a few, since a table can have a typo as well. It must leave two more
// entries that are not 0 than it has changes.
func (s *search) explains(c convention, misses int) bool {
	telling := len(slices.DeleteFunc(slices.Clone(s.rough), precise.Ball.IsZero)) - misses
	changes := len(s.describe(c))
	return 0 < changes && changes <= mostChanges && telling >= changes+2 && 5*misses <= len(s.rough) && 2*misses < s.wrong
}

func (s *search) tally(misses, entries int) string {
	tried := fmt.Sprintf("the %d entries", len(s.rough))
	if len(s.rough) < entries {
		tried += " tried"
	}
	if misses == 0 {
		return "all " + strings.TrimPrefix(tried, "the ")
	}
	return fmt.Sprintf("%d of %s", len(s.rough)-misses, tried)
}

// at returns the point of an entry under a convention.
func (s *search) at(ctx context.Context, c convention, cells []string) (param.Point, error) {
	if n, ok := s.indexOf(cells); ok {
		cells = slices.Clone(cells)
		cells[s.index] = strconv.FormatInt(c.step*n+c.shift, 10)
	}
	point, err := s.point(ctx, cells)
	given := s.given()
	if c.keepsPower != given.keepsPower {
		point[param.Power] = nil
	}
	set := func(x param.Param, text string) {
		if point[x] = nil; text != "" && err == nil {
			point[x], err = s.parse(ctx, cell{x, text})
		}
	}
	if c.part != given.part {
		set(param.Part, c.part)
	}
	if c.egf && !given.egf {
		set(param.EGF, param.On)
	} else if c.egf != given.egf {
		set(param.EGF, "")
	}
	return point, err
}

// confirm returns how many entries the judge fails under a convention. An expression,
// if given, replaces the series together with the convention's signs and factor.
func (s *search) confirm(ctx context.Context, c convention, expression string) (misses int) {
	if expression != "" {
		changed := *s
		changed.Audit, c.period, c.factor = s.fork(), 0, ""
		changed.Argument, s = expression, &changed
	}
	factor := evaluate(ctx, cmp.Or(c.factor, "1"))
	checker := verify.Checker{Tolerance: s.Checker.Tolerance, Truth: func(ctx context.Context, cells []string) (verify.Truth, error) {
		value, err := s.value(ctx, c, cells)
		if err != nil {
			return verify.Truth{}, err
		}
		n, _ := s.indexOf(cells)
		return truthOf(scaled(value, c.sign(n), factor)), nil
	}}
	checked, err := checker.Check(ctx, &s.sample)
	if err != nil {
		return len(s.rough)
	}
	for _, j := range checked.Judgements {
		if disagrees(j) {
			misses++
		}
	}
	return misses
}
