package quantity

// The libraries word a refusal for any caller. Here it is fitted to the flags that were typed.

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
)

// fitted returns err without the advice that the next run would refuse.
func (p *planner) fitted(err error) error {
	refusal, ok := errors.AsType[*queue.ParameterError](err)
	if !ok {
		return err
	}
	m := model{Point: p.used}
	if !p.Takes(param.Buffer) || p.family == nil || p.family.unsupported[param.Buffer] != "" || m.count(param.Service) > 1 {
		if reason, ok := strings.CutSuffix(refusal.Reason, ", or a finite buffer with --buffer"); ok {
			err = &queue.ParameterError{Parameter: refusal.Parameter, Reason: reason}
		}
	}
	if p.has(param.Waiting) && !p.has(param.Buffer) {
		err = blame(err, param.Buffer, param.Waiting)
	}
	return blame(err, param.Load, p.trafficFlag())
}

// notSupported refuses something that has a meaning but is not implemented. The
// remedy names the nearest thing that is.
func notSupported(x param.Param, what, remedy string) error {
	return x.Errorf("%s is not supported: %s", what, remedy)
}

// unread refuses a flag that had no part in the plan.
func (p *planner) unread(x param.Param) error {
	if (x == param.Burst || x == param.Peak) && p.family != nil {
		return x.Errorf("describes on-off sources, and the arrivals are not such: give --arrivals onoff:N")
	}
	if x == param.Of && p.Name == "pole" {
		return x.Errorf("is not supported for %s: without this flag it gives the pole of the contents, and tail gives any variable far out", p.subject)
	}
	return x.Errorf("has no meaning for %s: leave it out", cmp.Or(p.subject, p.Name))
}

// inFile names the file whose contents a library refused.
func inFile(err error, path string) error {
	if refusal, ok := errors.AsType[*queue.ParameterError](err); ok {
		return &queue.ParameterError{Parameter: refusal.Parameter, Reason: path + ": " + refusal.Reason}
	}
	return err
}

// blame moves a refusal from one parameter to the one that the user gave in its place.
func blame(err error, from, to param.Param) error {
	if refusal, ok := errors.AsType[*queue.ParameterError](err); ok && refusal.Parameter == from.Name() {
		return to.Errorf("%s", refusal.Reason)
	}
	return err
}

// because names the part of the command line that err is about.
func because(culprit string, err error) error {
	if err != nil {
		return fmt.Errorf("%s: %w", culprit, err)
	}
	return nil
}

// cause returns a refusal without its parameter and its remedy.
func cause(err error) string {
	if refusal, ok := errors.AsType[*queue.ParameterError](err); ok {
		text, _, _ := strings.Cut(refusal.Reason, ": ")
		return text
	}
	return err.Error()
}
