package main

// The flags that there are.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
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

// flagNames returns the names of all flags: the parameters, and then the options.
func flagNames() (names []string) {
	for _, x := range param.All() {
		names = append(names, x.Name())
	}
	for _, o := range options {
		names = append(names, o.name)
	}
	return names
}

// findFlag describes the parameter or the option with the given name.
func findFlag(name string) (_ option, known bool) {
	if x, ok := param.Named(name); ok {
		return option{name, x.Placeholder(), x.Usage()}, true
	}
	if i := slices.IndexFunc(options, func(o option) bool { return o.name == name }); i >= 0 {
		return options[i], true
	}
	return option{}, false
}

// synopsis returns a flag with the placeholder of its value.
func synopsis(name string) string {
	o, _ := findFlag(name)
	return strings.TrimSpace("--" + o.name + " " + o.placeholder)
}
