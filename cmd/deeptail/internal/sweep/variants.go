package sweep

// The methods that give the rows of one point.

import (
	"context"
	"errors"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/queue"
)

// A variant is one way to evaluate an answer.
type variant struct {
	method queue.Method
	terms  *param.Value // nil for the default
	solve  quantity.Solver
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
