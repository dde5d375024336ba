package queue

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// A ParameterError reports a parameter that is out of range, past a limit, or
// without meaning in its model.
type ParameterError struct {
	Parameter string // named as the command's flag, without the dashes
	Reason    string // the cause and the remedy
}

func (e *ParameterError) Error() string { return e.Parameter + ": " + e.Reason }

// invalid returns a *ParameterError whose reason is formatted as by fmt.Sprintf.
func invalid(parameter, format string, args ...any) error {
	return &ParameterError{parameter, fmt.Sprintf(format, args...)}
}

// refused turns a solver's refusal of too much work into a *ParameterError, and passes
// any other error on. It blames the given parameter if the solver named none.
func refused(err error, parameter string) error {
	if limit, ok := errors.AsType[*cost.Error](err); ok {
		return invalid(cmp.Or(limit.Parameter, parameter), "%v: lower this size, the size of the model or the digits", limit)
	}
	return err
}

// limited returns x with [refused] applied to its errors.
func limited(x precise.Real, parameter string) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		ball, err := x(ctx, prec)
		return ball, refused(err, parameter)
	}
}
