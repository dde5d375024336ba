package source

// Entries of the On-Line Encyclopedia of Integer Sequences, in its internal format.

import (
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

var (
	// oeisTerms matches the first line of terms. The site shows it without the number.
	oeisTerms = pattern.New(`(?m)^[ \t]*%S (?:A\d{6,} )?-?\d+(?:,|$)`)
	oeisLine  = pattern.New(`^%([STUVWXO]) +(?:(A\d{6,}) +)?(.*)`)
)

// An oeisEntry collects the lines of one sequence.
type oeisEntry struct {
	Table
	signed []Item // older entries have the absolute values first, and these after them
	offset string
}

func findOEIS(text string) (*File, error) {
	if !strings.Contains(sample(text), "%S ") || !oeisTerms().MatchString(sample(text)) {
		return nil, nil
	}
	var entries []*oeisEntry
	number, count := 0, 0
	for line := range strings.SplitSeq(text, "\n") {
		number++
		m := oeisLine().FindStringSubmatch(strings.TrimSpace(line))
		if m == nil {
			continue
		}
		if m[1] == "S" {
			entries = append(entries, &oeisEntry{Table: Table{Name: m[2], Line: number}})
		}
		if len(entries) == 0 || m[2] != entries[len(entries)-1].Name {
			return nil, scan.Errorf(number, "the line does not follow the %%S line of its sequence; paste the whole entry")
		}
		e := entries[len(entries)-1]
		if m[1] == "O" {
			e.offset, _, _ = strings.Cut(m[3], ",")
			continue
		}
		list := &e.Items
		if m[1] > "U" {
			list = &e.signed
		}
		for term := range strings.SplitSeq(strings.TrimSuffix(m[3], ","), ",") {
			if count++; count > scan.MaxRows {
				return nil, scan.Errorf(number, "the file is past the limit of %d rows; split it", scan.MaxRows)
			}
			*list = append(*list, newItem(formula.Loose, number, strings.TrimSpace(term)))
		}
	}
	file := &File{}
	for _, e := range entries {
		file.Tables = append(file.Tables, e.indexed())
	}
	return file.finish(), nil
}

// indexed returns the terms, of which the first has the offset as its index.
func (e *oeisEntry) indexed() Table {
	if e.signed != nil {
		e.Items = e.signed
	}
	offset, err := strconv.ParseInt(strings.TrimSpace(e.offset), 10, 32)
	if err != nil {
		e.Remark = "the entry has no %O line with its offset, so its terms have no indices"
		return e.Table
	}
	for i := range e.Items {
		e.Items[i].Index = strconv.FormatInt(offset+int64(i), 10)
	}
	return e.Table
}
