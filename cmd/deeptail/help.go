package main

import (
	"bufio"
	"cmp"
	"embed"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
)

// pages has a help page for each command, and the overview. In a page, the line
// FLAGS stands for the list of the command's flags.
//
//go:embed help/*.txt
var pages embed.FS

// helpWidth is the length of the longest line of help.
const helpWidth = 80

// commands returns the first words that a command line can have.
func commands() []string {
	names := []string{"verify", "check"}
	for _, q := range quantity.All() {
		names = append(names, strings.Fields(q.Name)[0])
	}
	return slices.Compact(names)
}

// findCommand returns the flags of a command.
func findCommand(name string) (flags []string, err error) {
	switch name {
	case "verify":
		return verifyFlags, nil
	case "check":
		return checkOptions, nil
	case "completion":
		return nil, nil
	}
	for _, q := range quantity.All() {
		if strings.Fields(q.Name)[0] == name {
			flags = append(flags, computeFlags(q)...)
		}
	}
	if flags != nil {
		return flags, nil
	}
	return nil, fmt.Errorf("unknown command %.40q: %s", name, cmp.Or(commandFor(name), spelling.Advice(name, firstWords())))
}

// otherNames pairs what people may call a question with the command that answers it.
var otherNames = []struct{ names, advice string }{
	{"loss lossratio loss-ratio blocking drop plr", "for the loss ratio use clr, as in deeptail clr --load 0.8 --buffer 50"},
	{"percentile median", "use quantile, as in deeptail quantile --load 0.8 --of delay --percentile 99"},
	{"erlang erlangb erlang-b erlangc erlang-c mm1 mmc mmck", "with --time continuous --service-law exponential --rate 10 --servers 14, " +
		"Erlang B is clr --waiting 0 and Erlang C is tail --of wait --at 0"},
	{"wait waiting latency queue cdf ccdf", "for a probability use tail, as in deeptail tail --load 0.8 --of wait --at 10, and for an average use mean"},
	{"agents staffing trunks", "use servers, as in deeptail servers --rate 40 --of wait --at 1 --prob 1e-6"},
	{"taylor expand", `use series, as in deeptail series "exp(x)" --n 0:5`},
}

// commandFor returns advice for a word that names a question but no command, or "".
func commandFor(word string) string {
	for _, other := range otherNames {
		if slices.Contains(strings.Fields(other.names), strings.ToLower(word)) {
			return other.advice
		}
	}
	return ""
}

func (call *invocation) help(words []string) (err error) {
	name, flags := "overview", []string(nil)
	if len(words) > 0 && words[0] != "help" {
		name = words[0]
		if flags, err = findCommand(name); err != nil {
			return err
		}
	}
	page, err := pages.ReadFile("help/" + name + ".txt")
	if err != nil {
		return err
	}
	w := bufio.NewWriter(call.out)
	for line := range strings.Lines(string(page)) {
		if strings.TrimSpace(line) == "FLAGS" {
			writeFlags(w, flags)
		} else {
			fmt.Fprint(w, strings.TrimRight(line, "\r\n"), "\n")
		}
	}
	return w.Flush()
}

func writeFlags(w io.Writer, names []string) {
	fmt.Fprintln(w, "Flags:")
	for _, x := range param.All() {
		usage := x.Usage()
		if v := x.Default(); v != nil {
			usage += " (default " + v.Text + ")"
		}
		if slices.Contains(names, x.Name()) {
			writeFlag(w, x.Name(), usage)
		}
	}
	for _, o := range options {
		if slices.Contains(names, o.name) {
			writeFlag(w, o.name, o.usage)
		}
	}
}

func writeFlag(w io.Writer, name, usage string) {
	const margin = 25
	line := fmt.Sprintf("  %-*s", margin-2, synopsis(name))
	for word := range strings.FieldsSeq(usage) {
		if len([]rune(line+" "+word)) > helpWidth {
			fmt.Fprintln(w, line)
			line = strings.Repeat(" ", margin)
		}
		line += " " + word
	}
	fmt.Fprintln(w, line)
}
