package tables

import (
	"fmt"
	"slices"
	"sync"

	"github.com/deeptail/deeptail/tables/internal/layout"
)

// A remarkLog keeps what the readings of a sheet had to say.
type remarkLog struct {
	mu    sync.Mutex
	used  bool // some reading has succeeded
	lines []string
}

// Remarks describes how the numbers of the sheet were read, by all its methods
// but [Sheet.Entries], whose listing has its own. It names the lines that were set
// aside, such as titles, totals and prose, and every reading that was in doubt.
// Call it after those methods, and show its lines to the user, so that nothing is
// skipped or guessed in silence.
func (s *Sheet) Remarks() []string {
	if s.said == nil {
		return nil
	}
	s.said.mu.Lock()
	defer s.said.mu.Unlock()
	if s.said.used {
		return slices.Clone(s.said.lines)
	}
	t, err := s.table()
	if err != nil {
		return nil
	}
	return s.remarks(t)
}

// record keeps the remarks on a table that has been read.
func (s *Sheet) record(t *layout.Table) {
	s.said.mu.Lock()
	defer s.said.mu.Unlock()
	s.said.used = true
	for _, line := range s.remarks(t) {
		if !slices.Contains(s.said.lines, line) {
			s.said.lines = append(s.said.lines, line)
		}
	}
}

// maxQuoted is how many lines set aside are quoted. The rest are counted.
const maxQuoted = 10

// remarks describes the lines that a table has set aside, and then its doubts.
func (s *Sheet) remarks(t *layout.Table) []string {
	var remarks []string
	for i, line := range t.Aside {
		if i == maxQuoted {
			remarks = append(remarks, s.remark(line.Number, "%d more lines from here on are not entries", len(t.Aside)-i))
			break
		}
		remarks = append(remarks, s.remark(line.Number, "not an entry: %.60q", line.Text))
	}
	for _, doubt := range t.Doubts {
		remarks = append(remarks, s.remark(doubt.Number, "%s", doubt.Text))
	}
	return remarks
}

func (s *Sheet) remark(line int, format string, args ...any) string {
	return (&ReadError{s.name, line, fmt.Sprintf(format, args...)}).Error()
}
