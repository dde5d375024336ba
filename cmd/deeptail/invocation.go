package main

// From a command line to words, parameters and options. The parser is this small one,
// because those of libraries would read an expression such as -x+1 as flags.

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/precise"
)

// dashes are the hyphen and what word processors make of it.
const dashes = "-‐–—−"

// An invocation is a parsed command line, and the state of its run.
type invocation struct {
	console
	args      []string
	words     []string            // the arguments that are not flags
	order     []string            // the flags that are given, each once
	values    map[string][]string // of each use of a flag that is no switch
	remarks   remarks
	inputRead atomic.Bool
}

// set records a use of a flag, with its value unless it is a switch.
func (call *invocation) set(name string, value ...string) {
	if !call.given(name) {
		call.order = append(call.order, name)
	}
	call.values[name] = append(call.values[name], value...)
}

func parse(args []string, c console) (*invocation, error) {
	call := &invocation{console: c, args: args, values: map[string][]string{}}
	for rest := args; len(rest) > 0; rest = rest[1:] {
		arg := rest[0]
		if arg == "-o" || strings.HasPrefix(arg, "-o=") {
			arg = "--output" + arg[len("-o"):]
		}
		name, value, joined := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		flag, known := findFlag(name)
		_, knownAfterDashes := findFlag(strings.TrimLeft(name, dashes))
		switch {
		case arg == "--":
			call.words, rest = append(call.words, rest[1:]...), rest[len(rest)-1:]
		case arg == "-h":
			call.set("help")
		case knownAfterDashes && !known:
			return nil, fmt.Errorf("%.40s: has a typographic dash: type two hyphens, as in --%s", arg, strings.TrimLeft(name, dashes))
		case !strings.HasPrefix(arg, "-") || !known && !strings.HasPrefix(arg, "--"):
			call.words = append(call.words, arg)
		case !known || !strings.HasPrefix(arg, "--"+name):
			return nil, call.unknownFlag(arg, name)
		case flag.placeholder == "" && joined:
			return nil, fmt.Errorf("--%s: takes no value: give it bare, or leave it out", name)
		case flag.placeholder == "":
			call.set(name)
		case joined:
			call.set(name, value)
		case len(rest) == 1 || strings.HasPrefix(rest[1], "--"):
			return nil, fmt.Errorf("%s: the value is missing: write %s", arg, synopsis(name))
		default:
			rest = rest[1:]
			call.set(name, rest[0])
		}
	}
	return call, nil
}

func (call *invocation) unknownFlag(arg, name string) error {
	var known []string
	for _, name := range flagNames() {
		known = append(known, "--"+name)
	}
	arg, _, _ = strings.Cut(arg, "=")
	if near, ok := spelling.Nearest("--"+name, known); ok {
		return fmt.Errorf("unknown flag %.40s: did you mean %s?", arg, near)
	}
	for _, word := range slices.Concat(call.words, call.args) {
		if slices.Contains(commands(), word) {
			return fmt.Errorf("unknown flag %.40s: deeptail help %s lists the flags", arg, word)
		}
	}
	return fmt.Errorf("unknown flag %.40s: deeptail help lists the commands", arg)
}

// allow refuses any flag that is not among names, and options that are empty or repeated.
func (call *invocation) allow(command string, names []string) (err error) {
	for _, name := range call.order {
		_, isParam := param.Named(name)
		switch texts := call.texts(name); {
		case name == "out" && !slices.Contains(names, name):
			err = errors.New("--out: is verify's folder: to write a file, give --output FILE")
		case name == "plot" && command == "check":
			err = errors.New("--plot: is not supported for check: to draw the true values, run the quantity itself with --plot")
		case name == "terms" && !slices.Contains(names, name) && slices.Contains(names, "method"):
			err = fmt.Errorf("--terms: is not supported for %s: the methods that sum a series serve pole, clr and tail", command)
		case !slices.Contains(names, name):
			err = fmt.Errorf("--%s: has no meaning for %s: leave it out (deeptail help %s lists the flags)", name, command, strings.Fields(command)[0])
		case !isParam && len(texts) > 1:
			err = fmt.Errorf("--%s: is given %d times: give it once", name, len(texts))
		case slices.Contains(texts, "") && !strings.HasSuffix(synopsis(name), " TEXT"):
			err = fmt.Errorf("--%s: the value is empty: write %s", name, synopsis(name))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// texts returns the value of each use of a flag.
func (call *invocation) texts(name string) []string { return call.values[name] }

// option returns the value of an option, or "" if it is not given.
func (call *invocation) option(name string) string { return strings.Join(call.texts(name), "") }

// given reports whether the command line has a flag.
func (call *invocation) given(name string) bool { return slices.Contains(call.order, name) }

func (call *invocation) paramTexts(x param.Param) []string {
	if x.Switch() && call.given(x.Name()) {
		return []string{param.On}
	}
	return call.texts(x.Name())
}

// grid returns the values of the parameters.
func (call *invocation) grid() (param.Grid, error) {
	grid, err := param.ParseGrid(call.paramTexts)
	call.remarks.add(grid.Remarks()...)
	return grid, err
}

func (call *invocation) digits() (int, error) {
	text := call.option("digits")
	if text == "" {
		return defaultDigits, nil
	}
	v, err := param.ParseWhole(text, 1)
	if err != nil || v.Int() > precise.MaxDigits {
		return 0, fmt.Errorf("--digits: %.40s is out of range: give one whole number from 1 to the limit of %d", text, precise.MaxDigits)
	}
	return int(v.Int()), nil
}

// plainCharacters need no quotes in a shell.
const plainCharacters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_@%+=:,./-"

// commandLine returns the command as a POSIX shell would take it.
func (call *invocation) commandLine() string {
	line := "deeptail"
	for _, arg := range call.args {
		if arg == "" || strings.Trim(arg, plainCharacters) != "" {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		line += " " + arg
	}
	return line
}
