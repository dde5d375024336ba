package verify

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// The layout of the summary, in characters.
const (
	minWidth       = 60
	defaultWidth   = 120
	evidenceIndent = 6
)

// WriteSummary writes the findings for a terminal of the given width (0 if
// unknown): the faults with their evidence first, then the rest by name.
// If the run named single claims, it writes all the evidence instead.
func (r *Report) WriteSummary(w io.Writer, width int) error {
	if width <= 0 {
		width = defaultWidth
	}
	s := screen{bufio.NewWriter(w), max(width, minWidth)}
	if !r.detailed {
		s.summary(r)
		return s.Flush()
	}
	for i, f := range r.Findings {
		if i > 0 {
			fmt.Fprintln(s)
		}
		if err := s.detail(f); err != nil {
			return err
		}
	}
	return s.Flush()
}

// A screen writes wrapped text.
type screen struct {
	*bufio.Writer
	width int
}

// paragraph writes text after a label, and indents the lines that follow as far.
func (s screen) paragraph(label, text string) { s.wrap(label, utf8.RuneCountInString(label), text) }

// wordSyntax matches what a line does not break: a word, or "K = 50".
var wordSyntax = regexp.MustCompile(`\S+( [=+≤<>] \S+)*`)

func (s screen) wrap(label string, indent int, text string) {
	fmt.Fprint(s, label)
	column := utf8.RuneCountInString(label)
	for i, word := range wordSyntax.FindAllString(text, -1) {
		size := utf8.RuneCountInString(word)
		switch {
		case i == 0:
		case column+1+size > s.width:
			fmt.Fprintf(s, "\n%*s", indent, "")
			column = indent
		default:
			word, size = " "+word, size+1
		}
		fmt.Fprint(s, word)
		column += size
	}
	fmt.Fprintln(s)
}

func (s screen) summary(r *Report) {
	s.withEvidence("Faults in the copies checked", r.filter("", faults...))
	s.withEvidence("Measurements", slices.DeleteFunc(r.filter("", Approximate, Holds), func(f Finding) bool {
		hasRoom := len(r.papers) == 1 && f.Outcome == Approximate
		return !f.claim.Featured && !hasRoom
	}))
	for _, o := range []Outcome{Approximate, Holds} {
		s.byName(r, o)
	}
	s.paragraph("", r.tally()+" Every verdict was computed in this run.")
	s.paragraph("", fmt.Sprintf("For a claim's evidence: %s. For all of it, with figures: --out DIR.", r.Findings[0].Command))
}

// withEvidence lists findings, each with its correction or statement and its first note.
func (s screen) withEvidence(heading string, findings []Finding) {
	if len(findings) == 0 {
		return
	}
	fmt.Fprintln(s, heading)
	for _, f := range findings {
		s.wrap(fmt.Sprintf("  %s %s: ", f.ID, f.Outcome), evidenceIndent, cmp.Or(f.Correction, f.Statement))
		s.paragraph(strings.Repeat(" ", evidenceIndent), f.result.Notes[0])
	}
	fmt.Fprintln(s)
}

var headings = map[Outcome]string{
	Approximate: "All approximations measured",
	Holds:       "Claims that hold (* on sample points)",
}

// byName lists the claims with one outcome, a paragraph for each paper.
func (s screen) byName(r *Report, o Outcome) {
	if len(r.filter("", o)) == 0 {
		return
	}
	fmt.Fprintln(s, headings[o])
	for _, p := range r.papers {
		var ids []string
		for _, f := range r.filter(p.ID, o) {
			id := f.claim.ID
			if o == Holds && f.Sampled {
				id += "*"
			}
			ids = append(ids, id)
		}
		if len(ids) > 0 {
			s.paragraph(fmt.Sprintf("  %-13s", p.ID), strings.Join(ids, " "))
		}
	}
	fmt.Fprintln(s)
}

// tally counts the findings by outcome.
func (r *Report) tally() string {
	var counts []string
	for _, o := range outcomes {
		if n := len(r.filter("", o)); n > 0 {
			counts = append(counts, fmt.Sprintf("%s %d", o, n))
		}
	}
	return fmt.Sprintf("Claims judged: %d (%s).", len(r.Findings), strings.Join(counts, ", "))
}

func (s screen) detail(f Finding) error {
	fmt.Fprintf(s, "%s: %s\n", f.ID, f.Outcome)
	s.paragraph("  claim       ", f.Statement)
	if f.Correction != "" {
		s.paragraph("  correction  ", f.Correction)
	}
	s.paragraph("  evidence    ", f.Evidence)
	if f.claim.Command != "" {
		fmt.Fprintln(s, "  see also    deeptail", f.claim.Command)
	}
	for _, g := range f.result.Grids {
		if err := s.grid(g); err != nil {
			return err
		}
	}
	return nil
}

func (s screen) grid(g *claim.Grid) error {
	fmt.Fprintln(s)
	if g.Title != "" {
		s.paragraph("", g.Title)
	}
	t := tables.Table{Columns: g.Columns}
	for _, row := range g.Rows {
		t.Rows = append(t.Rows, textCells(row...))
	}
	return t.Write(s, tables.Terminal)
}
