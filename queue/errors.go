package queue

import "fmt"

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
