package main

// From a command line to words, parameters and options.

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/spf13/pflag"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/precise"
)

// An option is a flag that is not a parameter: it shapes the run, not the values.
type option struct {
	name, placeholder, usage string // a switch has no placeholder
}

var options = []option{
	{"compare", "", "add every approximation that applies, with its relative error"},
	{"digits", "D", fmt.Sprintf("significant digits, up to %d (default %d)", precise.MaxDigits, defaultDigits)},
	{"format", "FORMAT", "table, csv, json, latex, markdown, bfile, go, c or python (default table)"},
	{"output", "FILE", "write to FILE, once the run has succeeded; its extension sets the default format; -o is short for it"},
	{"pivot", "NAME", "write a two-way table, with a column for each value of this swept flag"},
	{"compact", "", "leave out the columns of parameters that are the same in every row"},
	{"plot", "FILE", "also draw the sweep, as .svg, .pdf or .png"},
	{"plot-x", "NAME", "the parameter on the x axis (default: the one with the most values)"},
	{"plot-y", "COLUMN", "the column on the y axis, such as error (default value)"},
	{"plot-size", "WxH", "the width and height of the plot in centimetres, such as 8.5x6"},
	{"title", "TEXT", "the title of the plot; an empty text leaves it out"},
	{"xlabel", "TEXT", "the label of the x axis"},
	{"ylabel", "TEXT", "the label of the y axis"},
	{"column", "NAME", "the column that holds the values, by name or number"},
	{"array", "NAME", "in source code, the array or the constants that hold the table"},
	{"lines", "A:B", "read only the lines from A to B of the file"},
	{"rtol", "R", "accept a relative error up to R"},
	{"ulps", "U", "accept an error up to U units in the last place of a float64"},
	{"out", "DIR", "write report.html and the corrected tables into DIR"},
	{"help", "", "show the flags and examples"},
	{"version", "", "show the version"},
}

const defaultDigits = 20

// dashes are the hyphen and what word processors make of it.
const dashes = "-‐–—−"

// An invocation is a parsed command line, and the state of its run.
type invocation struct {
	console
	args      []string
	words     []string // the arguments that are not flags
	flags     *pflag.FlagSet
	remarks   remarks
	inputRead atomic.Bool
}

func newFlagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet("deeptail", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.SortFlags = false
	for _, x := range param.All() {
		if x.Switch() {
			flags.Bool(x.Name(), false, x.Usage())
		} else {
			flags.StringArray(x.Name(), nil, x.Usage())
		}
	}
	for _, o := range options {
		if o.placeholder == "" {
			flags.Bool(o.name, false, o.usage)
		} else {
			flags.StringArray(o.name, nil, o.usage)
		}
	}
	return flags
}

func parse(args []string, c console) (*invocation, error) {
	call := &invocation{console: c, args: args, flags: newFlagSet()}
	// The words are set apart first, since pflag would read the expression -x+1 as flags.
	var flagged []string
	for rest := args; len(rest) > 0; rest = rest[1:] {
		arg := rest[0]
		if arg == "-o" || strings.HasPrefix(arg, "-o=") {
			arg = "--output" + arg[len("-o"):]
		}
		name, _, joined := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		flag := call.flags.Lookup(name)
		switch {
		case arg == "--":
			call.words, rest = append(call.words, rest[1:]...), rest[len(rest)-1:]
		case arg == "-h":
			flagged = append(flagged, "--help")
		case strings.TrimLeft(arg, dashes) != strings.TrimLeft(arg, "-") && call.flags.Lookup(strings.TrimLeft(name, dashes)) != nil:
			return nil, fmt.Errorf("%.40s: has a typographic dash: type two hyphens, as in --%s", arg, strings.TrimLeft(name, dashes))
		case !strings.HasPrefix(arg, "-") || flag == nil && !strings.HasPrefix(arg, "--"):
			call.words = append(call.words, arg)
		case flag == nil || !strings.HasPrefix(arg, "--"+name):
			return nil, call.unknownFlag(arg, name)
		case joined && flag.NoOptDefVal != "":
			return nil, fmt.Errorf("--%s: takes no value: give it bare, or leave it out", name)
		case joined || flag.NoOptDefVal != "":
			flagged = append(flagged, arg)
		case len(rest) == 1 || strings.HasPrefix(rest[1], "--"):
			return nil, fmt.Errorf("%s: the value is missing: write %s", arg, synopsis(name))
		default:
			flagged, rest = append(flagged, arg, rest[1]), rest[1:]
		}
	}
	return call, call.flags.Parse(flagged)
}

func (call *invocation) unknownFlag(arg, name string) error {
	var known []string
	call.flags.VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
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

// synopsis returns a flag with the placeholder of its value.
func synopsis(name string) string {
	if x, ok := param.Named(name); ok {
		return strings.TrimSpace(x.String() + " " + x.Placeholder())
	}
	o := options[slices.IndexFunc(options, func(o option) bool { return o.name == name })]
	return strings.TrimSpace("--" + o.name + " " + o.placeholder)
}

// allow refuses any flag that is not among names, and options that are empty or repeated.
func (call *invocation) allow(command string, names []string) (err error) {
	call.flags.Visit(func(f *pflag.Flag) {
		_, isParam := param.Named(f.Name)
		switch texts := call.texts(f.Name); {
		case err != nil:
		case f.Name == "out" && !slices.Contains(names, f.Name):
			err = errors.New("--out: is verify's folder: to write a file, give --output FILE")
		case f.Name == "plot" && command == "check":
			err = errors.New("--plot: is not supported for check: to draw the true values, run the quantity itself with --plot")
		case f.Name == "terms" && !slices.Contains(names, f.Name) && slices.Contains(names, "method"):
			err = fmt.Errorf("--terms: is not supported for %s: the methods that sum a series serve pole, clr and tail", command)
		case !slices.Contains(names, f.Name):
			err = fmt.Errorf("--%s: has no meaning for %s: leave it out (deeptail help %s lists the flags)", f.Name, command, strings.Fields(command)[0])
		case !isParam && len(texts) > 1:
			err = fmt.Errorf("--%s: is given %d times: give it once", f.Name, len(texts))
		case slices.Contains(texts, "") && synopsis(f.Name) != "--"+f.Name+" TEXT":
			err = fmt.Errorf("--%s: the value is empty: write %s", f.Name, synopsis(f.Name))
		}
	})
	return err
}

// texts returns the value of each use of a flag.
func (call *invocation) texts(name string) []string {
	if list, ok := call.flags.Lookup(name).Value.(pflag.SliceValue); ok {
		return list.GetSlice()
	}
	return nil
}

// option returns the value of an option, or "" if it is not given.
func (call *invocation) option(name string) string { return strings.Join(call.texts(name), "") }

func (call *invocation) switchedOn(name string) bool { return call.flags.Changed(name) }

func (call *invocation) paramTexts(x param.Param) []string {
	if x.Switch() && call.switchedOn(x.Name()) {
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
