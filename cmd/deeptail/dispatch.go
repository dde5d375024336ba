package main

// Choosing the command, and the flags that it takes.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
)

func (call *invocation) dispatch(ctx context.Context) error {
	switch {
	case call.given("version") || slices.Equal(call.words, []string{"version"}):
		if len(call.args) > 1 {
			return errors.New("--version: goes with nothing else: run deeptail --version")
		}
		return call.version()
	case len(call.words) > 0 && call.words[0] == "help":
		return call.help(call.words[1:])
	case call.given("help") || len(call.args) == 0 || len(call.words) == 2 && call.words[1] == "help":
		return call.help(call.words)
	case len(call.words) == 0:
		return errors.New("the command is missing: start with one such as clr or tail (deeptail help lists them all)")
	case strings.HasPrefix(call.words[0], "-"):
		return call.unknownFlag(call.words[0], strings.TrimLeft(call.words[0], "-"))
	case call.words[0] == "verify":
		return call.verify(ctx, call.words[1:])
	case call.words[0] == "completion":
		return call.completion(call.words[1:])
	case call.words[0] == "check":
		return call.check(ctx, call.words[1:])
	}
	return call.compute(ctx)
}

// session returns a session of the quantity that words name.
func (call *invocation) session(words []string) (*quantity.Session, error) {
	var kinds []string
	for _, q := range quantity.All() {
		name := strings.Fields(q.Name)
		if name[0] == words[0] {
			kinds = append(kinds, q.Name)
		}
		if len(words) < len(name) || !slices.Equal(words[:len(name)], name) {
			continue
		}
		s, rest := &quantity.Session{Quantity: q, Read: call.read}, words[len(name):]
		if q.Operand != "" {
			if len(rest) == 0 {
				return nil, cmp.Or(call.unsupported(q), fmt.Errorf("%s: %s", q.Name, missingOperand[q.Operand]))
			}
			s.Argument, rest = rest[0], rest[1:]
		}
		if len(rest) > 0 && strings.HasPrefix(rest[0], "-") {
			return nil, call.unknownFlag(rest[0], strings.TrimLeft(rest[0], "-"))
		}
		if len(rest) > 0 {
			return nil, fmt.Errorf("%s: %.40q belongs to no flag: join a list with commas and no spaces, and quote an expression", q.Name, rest[0])
		}
		return s, nil
	}
	if len(kinds) > 0 {
		return nil, fmt.Errorf("%s: say which: %s", words[0], spelling.List(kinds, "or"))
	}
	if _, err := findCommand(words[0]); err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("%s is not a quantity: name the command that would compute the table", words[0])
}

// missingOperand has the refusal for each kind of operand.
var missingOperand = map[string]string{
	"FILE": "the file of measured contents is missing: write deeptail delay histogram.csv, or for the delay of a model use tail --of delay",
	"EXPR": `the expression is missing: write it in quotes, as in deeptail series "exp(x)" --n 0:5`,
}

// flagsOf returns the names of a quantity's parameters, followed by others.
func flagsOf(q *quantity.Quantity, others ...string) []string {
	var names []string
	for _, x := range param.All() {
		if q.Takes(x) {
			names = append(names, x.Name())
		}
	}
	return append(names, others...)
}

// computeFlags returns the flags of the command that computes q.
func computeFlags(q *quantity.Quantity) []string {
	names := flagsOf(q)
	if q.Takes(param.Method) {
		names = append(names, "compare")
	}
	return slices.Concat(names, []string{"digits", "format", "output", "pivot", "compact", "plot"}, plotOptions)
}

// allowFor is allow, with the quantity's own reasons for refusing a parameter.
func (call *invocation) allowFor(q *quantity.Quantity, names []string) error {
	command := q.Name
	// Under check, a flag that the quantity would take on its own is check's to refuse.
	own := slices.DeleteFunc(computeFlags(q), func(name string) bool { return slices.Contains(names, name) })
	if slices.ContainsFunc(own, call.given) {
		command = call.words[0]
	}
	return cmp.Or(call.unsupported(q), call.allow(command, names))
}

// unsupported refuses the first flag that makes sense for q but is not implemented for it.
func (call *invocation) unsupported(q *quantity.Quantity) error {
	for _, x := range param.All() {
		if err := q.Refusal(x); err != nil && call.given(x.Name()) {
			return err
		}
	}
	return nil
}
