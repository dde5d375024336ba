package scan

import (
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
)

var setting = pattern.New(`^(\pL[\pL\d_-]*) *= *([^\s,;=]+)[\s,;]*`)

// scanSettings reads a log whose lines are like "load=0.8 buffer=50 clr=9.55e-11".
func scanSettings(lines []Line) (*Grid, error) {
	grid := &Grid{Separator: ' '}
	var records []node
	for _, line := range lines {
		if StartsWithNumber(line.Text) {
			return nil, nil
		}
		record, rest := node{line: line.Number}, strings.TrimSpace(line.Text)
		for m := setting().FindStringSubmatch(rest); m != nil; m = setting().FindStringSubmatch(rest) {
			record.items, rest = append(record.items, node{line: line.Number, key: m[1], text: m[2]}), rest[len(m[0]):]
			if grid.fields++; grid.fields > MaxFields {
				return nil, errTooManyFields
			}
		}
		if rest == "" && len(record.items) > 1 {
			records = append(records, record)
		} else if grid.Aside = append(grid.Aside, line); 2*len(grid.Aside) > len(lines) {
			return nil, nil
		}
	}
	return grid, grid.addRecords(records)
}
