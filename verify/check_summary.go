package verify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/verify/internal/judge"
)

// maxListed is how many indices or columns a line names.
const maxListed = 10

// Summary returns one line, such as
// "39 entries: 32 correct, 7 wrong; missing: n = 29, 36; repeated: n = 28".
// If an entry is wrong, or a tolerance was set, it ends with the worst relative error.
func (c *Checked) Summary() string {
	counts, ties := make(map[Grade]int), 0
	for _, j := range c.Judgements {
		if counts[j.Grade]++; j.Tie {
			ties++
		}
	}
	var tally []string
	for _, g := range []Grade{Correct, Truncated, Wrong, Incomplete, Unjudged} {
		if counts[g] > 0 || g == Correct || g == Wrong {
			tally = append(tally, fmt.Sprintf("%d %s", counts[g], g))
		}
	}
	if ties > 0 {
		tally[len(tally)-1] += fmt.Sprintf(" (%d at a tie, not proven)", ties)
	}
	noun := "entries"
	if len(c.Judgements) == 1 {
		noun = "entry"
	}
	return fmt.Sprintf("%d %s: %s%s%s%s%s", len(c.Judgements), noun, strings.Join(tally, ", "),
		listIndices("missing", c.Missing), listIndices("repeated", c.Repeated), c.unjudgedLines(), c.worstError(counts[Wrong] > 0))
}

// unjudgedLines names the lines of the entries that were not judged, in ranges.
func (c *Checked) unjudgedLines() string {
	var lines []int
	for _, j := range c.Judgements {
		if j.Grade == Unjudged {
			lines = append(lines, j.Entry.Line)
		}
	}
	slices.Sort(lines)
	lines = slices.Compact(lines)
	var ranges []string
	for first, last := 0, 0; first < len(lines); first = last + 1 {
		for last = first; last+1 < len(lines) && lines[last+1] == lines[last]+1; {
			last++
		}
		if ranges = append(ranges, fmt.Sprint(lines[first])); last > first {
			ranges[len(ranges)-1] += fmt.Sprint(" to ", lines[last])
		}
	}
	switch len(lines) {
	case 0:
		return ""
	case 1:
		return "; unjudged: line " + ranges[0]
	}
	return "; unjudged: lines " + abridgeList(ranges)
}

// worstError names the greatest relative error. Where all is right at its own
// precision, that error is only the rounding of the shortest entry, and is left out.
func (c *Checked) worstError(anyWrong bool) string {
	var worst Judgement
	for _, j := range c.Judgements {
		if (j.Grade == Wrong || !anyWrong && c.tolerant) && judge.ErrorSize(j.RelativeError) > judge.ErrorSize(worst.RelativeError) {
			worst = j
		}
	}
	if worst.RelativeError == "" {
		return ""
	}
	return fmt.Sprintf("; worst relative error: %s on line %d", worst.RelativeError, worst.Entry.Line)
}

func listIndices(heading string, indices []string) string {
	if len(indices) == 0 {
		return ""
	}
	listed := slices.Clone(indices)
	for i, index := range listed {
		if strings.Count(index, " = ") > 1 {
			listed[i] = "(" + index + ")"
		} else if i > 0 {
			_, listed[i], _ = strings.Cut(index, " = ")
		}
	}
	return "; " + heading + ": " + abridgeList(listed)
}

func abridgeList(items []string) string {
	text := strings.Join(items[:min(len(items), maxListed)], ", ")
	if more := len(items) - maxListed; more > 0 {
		text += fmt.Sprintf(" and %d more", more)
	}
	return text
}
