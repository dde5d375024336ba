package audit

import (
	"context"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify"
)

// imaginaryNames are what tables call an imaginary part.
var imaginaryNames = []string{quantity.Imaginary, "im", "imaginary"}

func isImaginary(column string) bool { return slices.Contains(imaginaryNames, strings.ToLower(column)) }

// truth returns the value for an entry, and all that deeptail would print beside it.
func (a *Audit) truth(ctx context.Context, cells []string) (verify.Truth, error) {
	answer, solve, err := a.plan(ctx, cells)
	if err != nil {
		return verify.Truth{}, err
	}
	result, err := solve(ctx)
	if err != nil {
		return verify.Truth{}, err
	}
	truth := verify.Truth{Exact: result.Exact, Real: result.Real, Others: map[string]verify.Truth{}}
	for _, f := range result.Fields {
		names := []string{f.Name}
		if isImaginary(f.Name) {
			names = imaginaryNames
		}
		for _, name := range names {
			if f.Real != nil && name != "decimal" { // which is the value itself
				truth.Others[name] = verify.Truth{Exact: f.Exact, Real: f.Real}
			}
		}
	}
	if a.Compare {
		truth.Others["error"], err = relativeError(ctx, result.Number, answer)
	}
	return truth, err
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
	relative := quantity.RelativeError(approximation, exact.Number)
	return verify.Truth{Exact: relative.Exact, Real: relative.Real}, nil
}
