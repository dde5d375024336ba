package audit

import (
	"context"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/internal/limit"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify"
)

// imaginaryNames are what tables call an imaginary part.
var imaginaryNames = []string{quantity.Imaginary, "im", "imaginary"}

func isImaginary(column string) bool { return slices.Contains(imaginaryNames, strings.ToLower(column)) }

// truth returns the value for an entry, and all that deeptail would print beside it.
func (a *Audit) truth(ctx context.Context, cells []string) (verify.Truth, error) {
	answer, result, err := a.solve(ctx, cells)
	if pastLimit(err) {
		return verify.Truth{Refusal: withoutRemedy(err)}, nil
	}
	if err != nil {
		return verify.Truth{}, err
	}
	truth := truthOf(result.Number)
	truth.Others = map[string]verify.Truth{}
	for _, f := range result.Fields {
		names := []string{f.Name}
		if isImaginary(f.Name) {
			names = imaginaryNames
		}
		for _, name := range names {
			if f.Real != nil && name != "decimal" { // which is the value itself
				truth.Others[name] = truthOf(f.Number)
			}
		}
	}
	if a.Compare {
		truth.Others["error"], err = relativeError(ctx, result.Number, answer)
	}
	return truth, err
}

// solve computes the result for an entry.
func (a *Audit) solve(ctx context.Context, cells []string) (*quantity.Answer, quantity.Result, error) {
	answer, solve, err := a.plan(ctx, cells)
	if err != nil {
		return nil, quantity.Result{}, err
	}
	result, err := solve(ctx)
	return answer, result, err
}

func truthOf(x quantity.Number) verify.Truth {
	if !x.Polynomial.IsZero() {
		return verify.Truth{Polynomial: x.Polynomial.String()}
	}
	truth := verify.Truth{Exact: x.Exact}
	if x.Real != nil {
		truth.Real = func(ctx context.Context, prec uint) (precise.Ball, error) {
			ball, err := x.Real(ctx, prec)
			if pastLimit(err) {
				err = &limit.Error{Reason: withoutRemedy(err)}
			}
			return ball, err
		}
	}
	return truth
}

// relativeError returns approximation/exact − 1.
func relativeError(ctx context.Context, approximation quantity.Number, answer *quantity.Answer) (verify.Truth, error) {
	solve, err := answer.By(queue.Exact, nil)
	if err != nil {
		return verify.Truth{}, err
	}
	exact, err := solve(ctx)
	if err != nil {
		return verify.Truth{}, err
	}
	return truthOf(quantity.RelativeError(approximation, exact.Number)), nil
}
