// Package spelling words the remedy for a name that is not known.
package spelling

import (
	"fmt"
	"slices"
	"strings"
)

var synonyms = map[string][]string{
	"load":    {"rho", "ρ", "varrho", "offered-load", "traffic-intensity"},
	"buffer":  {"buffer-size", "capacity"},
	"servers": {"c", "number-of-servers", "agents", "lines", "trunks", "channels", "circuits", "number-of-agents", "number-of-lines", "number-of-trunks"},
	"service": {"service-time"},
	"rate":    {"lambda", "λ", "arrival-rate", "erlangs", "traffic"},
	"waiting": {"waiting-room", "waiting-places", "waiting-positions"},
	"clr":     {"blocking", "blocking-probability", "loss-probability", "loss-ratio", "grade-of-service", "gos", "erlang-b"},
	"burst":   {"burst-length", "mean-burst-length"},
	"peak":    {"peak-rate"},
}

// Synonyms returns what papers and people call a parameter, besides its name.
func Synonyms(name string) []string { return synonyms[name] }

// Nearest returns the known name that typed most likely stands for: one that it
// abbreviates or is a synonym of, or one a slip or two away.
func Nearest(typed string, known []string) (name string, ok bool) {
	typed = strings.ToLower(typed)
	letters := len(strings.TrimLeft(typed, "-"))
	least := min(2, letters/3) + 1
	for _, candidate := range known {
		if slices.Contains(Synonyms(strings.TrimLeft(candidate, "-")), strings.TrimLeft(typed, "-")) {
			return candidate, true
		}
		if len(typed) > 2*len(candidate)+2 {
			continue
		}
		slips := distance(typed, candidate)
		if letters >= 3 && strings.HasPrefix(candidate, typed) {
			slips = min(slips, 1)
		}
		if slips < least {
			name, least = candidate, slips
		}
	}
	return name, name != ""
}

// Advice suggests the nearest known name, or else lists them all.
func Advice(typed string, known []string) string {
	if name, ok := Nearest(typed, known); ok {
		return fmt.Sprintf("did you mean %s?", name)
	}
	return "use " + List(known, "or")
}

// List joins names as in "a, b or c".
func List(names []string, conjunction string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " " + conjunction + " " + names[last]
}

// distance counts the insertions, deletions, changes and swaps of neighbouring
// bytes that turn a into b.
func distance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-2][j-2])
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
