package verify

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/verify/internal/claim"
)

// The widths of the summary, in characters.
const (
	minWidth = 60
	maxWidth = 100
)

// WriteSummary writes the findings for a terminal of the given width (0 if
// unknown), the faults first. The fewer claims the run asked for, the more it
// says: it lists every claim of a named paper, and gives all the evidence if the
// run named a single claim. The layout is for reading, and may change.
func (r *Report) WriteSummary(w io.Writer, width int) error {
	if width <= 0 {
		width = maxWidth
	}
	s := screen{bufio.NewWriter(w), min(max(width, minWidth), maxWidth)}
	write := s.summary
	if slices.ContainsFunc(r.only, func(name string) bool { return strings.Contains(name, "/") }) {
		write = s.details
	}
	if err := write(r); err != nil {
		return err
	}
	return s.Flush()
}

func (s screen) summary(r *Report) error {
	s.paragraph("", fmt.Sprintf("Checked %s (formulas, tables and figures quoted in the text) of %s on queues against independently computed values, and found %s.",
		counted(len(r.Findings), "claim"), counted(len(r.papers), "paper"), counted(len(r.filter("", Fails, Misprint)), "fault")))
	s.list("", r.longestPaperID(), r.references())

	// Each finding goes to the first section that wants it.
	rest := slices.Clone(r.Findings)
	take := func(wanted func(Finding) bool) []Finding {
		taken := keep(rest, wanted)
		rest = slices.DeleteFunc(rest, wanted)
		return taken
	}
	is := func(v Verdict) func(Finding) bool { return func(f Finding) bool { return f.Verdict == v } }
	featured := func(f Finding) bool { return f.claim.Featured }
	section := func(heading string, items ...item) { s.list(heading, r.longestID(), items) }

	section("Conflicts: two of deeptail's own routes disagree, which is a bug", headlines(take(is(Conflict)))...)
	section("Published tables, regenerated exactly", headlines(take(Finding.isTable))...)
	section("Claims that fail", headlines(take(is(Fails)))...)
	section("Misprints: wrong as printed, right once corrected", headlines(take(is(Misprint)))...)
	if len(r.only) == 0 {
		section("Some measurements", headlines(take(featured))...)
		return s.overview(r)
	}
	for _, g := range featuredGrids(take(func(f Finding) bool { return len(featuredGrids(f)) > 0 })...) {
		if err := s.grid(g); err != nil {
			return err
		}
	}
	section("Approximations, against exact values", headlines(take(is(Approximate)))...)
	holding := headlines(take(featured))
	section("Claims that hold", append(holding, r.byPaper(rest)...)...)
	return s.overview(r)
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// references names each paper by its authors and title.
func (r *Report) references() (items []item) {
	for _, p := range r.papers {
		items = append(items, item{p.ID, []string{reference(p)}})
	}
	return items
}

func reference(p claim.Paper) string { return p.Authors + ", “" + p.Title + "”" }

func (r *Report) longestPaperID() (length int) {
	for _, p := range r.papers {
		length = max(length, len(p.ID))
	}
	return length
}

func (r *Report) longestID() (length int) {
	for _, f := range r.Findings {
		length = max(length, len(f.ID))
	}
	return length
}

func headlines(findings []Finding) (items []item) {
	for _, f := range findings {
		items = append(items, item{f.ID, f.headline()})
	}
	return items
}

// byPaper lists findings by name alone.
func (r *Report) byPaper(findings []Finding) (items []item) {
	for _, p := range r.papers {
		var ids []string
		for _, f := range keep(findings, func(f Finding) bool { return f.paper == p.ID }) {
			ids = append(ids, f.claim.ID)
		}
		if len(ids) > 0 {
			items = append(items, item{p.ID + "/…", []string{strings.Join(ids, " ")}})
		}
	}
	return items
}

// featuredGrids returns the findings' grids for the summary, those with one title joined.
func featuredGrids(findings ...Finding) (joined []claim.Grid) {
	for _, f := range findings {
		for _, g := range f.result.Grids {
			switch i := slices.IndexFunc(joined, func(other claim.Grid) bool { return other.Title == g.Title }); {
			case !g.Featured:
			case i < 0:
				joined = append(joined, *g)
			default:
				joined[i].Rows = slices.Concat(joined[i].Rows, g.Rows)
			}
		}
	}
	return joined
}

// overview counts the verdicts, and says how to see more.
func (s screen) overview(r *Report) error {
	counts := claim.Grid{Columns: []string{"paper"}}
	for _, v := range r.counted() {
		counts.Columns = append(counts.Columns, string(v))
	}
	for _, p := range r.papers {
		row := []string{p.ID}
		for _, v := range r.counted() {
			row = append(row, strconv.Itoa(len(r.filter(p.ID, v))))
		}
		counts.Row(row...)
	}
	err := s.grid(counts)
	fmt.Fprintln(s)
	sampled := keep(r.Findings, func(f Finding) bool { return f.Sampled })
	s.paragraph("", fmt.Sprintf("A fault is one in the copy checked, a machine transcription, and may not be in the journal. "+
		"Verdicts that rest on sample points: %d. For the evidence, name a claim, as in deeptail verify %s. "+
		"--out DIR writes the corrected tables and a report.", len(sampled), r.Findings[0].ID))
	return err
}

func (s screen) details(r *Report) error {
	for i, f := range r.Findings {
		if i > 0 {
			fmt.Fprintln(s)
		}
		fmt.Fprintf(s, "%s: %s\n", f.ID, f.Verdict)
		s.paragraph("  paper       ", reference(r.papers[slices.IndexFunc(r.papers, func(p claim.Paper) bool { return p.ID == f.paper })]))
		s.paragraph("  claim       ", f.Statement)
		if f.Correction != "" {
			s.paragraph("  correction  ", f.Correction)
		}
		s.paragraph("  evidence    ", f.Evidence)
		if f.claim.Command != "" {
			fmt.Fprintln(s, "  see also    deeptail", f.claim.Command)
		}
		for _, g := range f.result.Grids {
			if err := s.grid(*g); err != nil {
				return err
			}
		}
	}
	return nil
}
