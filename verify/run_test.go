package verify

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/mathml"
)

// toyPaper has a claim that holds, a misprint, and whatever else is given.
func toyPaper(more ...claim.Claim) claim.Paper {
	identity := func(printed string) func(*claim.Check) claim.Verdict {
		return func(c *claim.Check) claim.Verdict {
			return c.Identity([]claim.Point{{At: "x = 1", Printed: claim.Num(printed), Corrected: claim.Num("2"), Truth: claim.Num("2")}})
		}
	}
	return claim.Paper{
		ID: "toy", Authors: "A <b> Author", Title: "On toys", Source: "Toys 1 (2001) 1–2",
		Claims: append([]claim.Claim{
			{ID: "1", Statement: "One and one are two.", Formula: `x+1=2`, Correction: "Never shown.", Check: identity("2")},
			{ID: "2", Statement: "One and one are three.", Formula: `x+1=3`, Correction: "Read 2 for 3.", Corrected: `x+1=2`, Check: identity("3")},
		}, more...),
		Figures: []claim.Figure{{ID: "1", Caption: "A line.", Plot: func(*claim.Check) tables.Plot {
			return tables.Plot{Curves: []tables.Curve{{Points: []tables.Point{{X: 0, Y: 0}, {X: 1, Y: 1}}}}}
		}}},
	}
}

func runToy(t *testing.T, paper claim.Paper, only ...string) *Report {
	t.Helper()
	r, err := run(t.Context(), []claim.Paper{paper}, Options{Only: only})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func summary(t *testing.T, r *Report, width int) string {
	t.Helper()
	var text strings.Builder
	if err := r.WriteSummary(&text, width); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// inOrder reports an error unless text holds the parts one after the other.
func inOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Errorf("%q is missing or out of place in:\n%.3000s", part, text)
			return
		}
	}
}

func TestFaultsComeFirst(t *testing.T) {
	r := runToy(t, toyPaper())
	if f := r.Findings; f[0].ID != "toy/2" || f[0].Correction == "" || f[1].Verdict != Holds || f[1].Correction != "" || !r.Consistent() {
		t.Errorf("got %+v", f)
	}
	text := summary(t, r, 60)
	inOrder(t, text, "Checked 2 claims", "1 fault.", "toy  A <b> Author, “On toys”", "Misprints", "toy/2  Read 2 for 3.", "holds", "points: 2")
	fits(t, text, 60, 19)
	inOrder(t, summary(t, runToy(t, toyPaper(), "toy"), 0), "toy/2  Read 2 for 3.", "Claims that hold", "toy/…  1")
}

func fits(t *testing.T, text string, width, height int) {
	t.Helper()
	if lines := strings.Count(text, "\n"); lines > height {
		t.Errorf("%d lines are more than %d:\n%s", lines, height, text)
	}
	for line := range strings.Lines(text) {
		if utf8.RuneCountInString(line) > width+1 {
			t.Errorf("the line is wider than %d: %q", width, line)
		}
	}
}

func TestOneClaimIsShownInFull(t *testing.T) {
	r := runToy(t, toyPaper(), "TOY/2", "toy/2")
	if len(r.Findings) != 1 {
		t.Fatalf("got %d findings, want 1", len(r.Findings))
	}
	inOrder(t, summary(t, r, 0), "toy/2: misprint", "Read 2 for 3.", "sample points", "true value", "x = 1")
}

func TestConflictIsInconsistent(t *testing.T) {
	r := runToy(t, toyPaper(claim.Claim{ID: "3", Check: func(c *claim.Check) claim.Verdict {
		c.Agree("x", claim.Num("1"), claim.Num("2"))
		return claim.Holds
	}}))
	if r.Consistent() || r.Findings[0].Verdict != Conflict {
		t.Errorf("got %+v", r.Findings[0])
	}
}

func TestUnknownNames(t *testing.T) {
	for name, remedy := range map[string]string{"tyo": "from toy", "": "from toy", "toy/9": "from toy/1, 2", "toy/": "toy/1"} {
		_, err := run(t.Context(), []claim.Paper{toyPaper()}, Options{Only: []string{name}})
		if err == nil || !strings.Contains(err.Error(), remedy) {
			t.Errorf("%q: got %v, want a choice %q", name, err, remedy)
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestReportPage(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	drawn := 0
	r := runToy(t, toyPaper())
	r.Version = "v1.2.3"
	paths, err := r.WriteDir(t.Context(), dir, func(done, _ int) { drawn = done })
	if err != nil || !slices.Equal(paths, []string{filepath.Join(dir, "report.html")}) || drawn != 1 {
		t.Fatalf("got %v, %v after %d figures", paths, err, drawn)
	}
	html := readFile(t, paths[0])
	inOrder(t, html, "version v1.2.3", "On toys", "Toys 1 (2001)", `id="toy-2"`, "<math", "Read 2 for 3.", "<math", "deeptail verify toy/2",
		"A &lt;b&gt; Author", `id="toy-1"`, "<svg", "A line.")
	for _, unwanted := range []string{"Never shown", "<script", "<link", "src=", `href="http`} {
		if strings.Contains(html, unwanted) {
			t.Errorf("the page contains %s", unwanted)
		}
	}
}

func TestInterruptLeavesNothing(t *testing.T) {
	parent := t.TempDir()
	ctx, interrupt := context.WithCancel(t.Context())
	_, err := runToy(t, toyPaper()).WriteDir(ctx, filepath.Join(parent, "out"), func(int, int) { interrupt() })
	if left, _ := os.ReadDir(parent); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got %v, and left %v", err, left)
	}
}

func TestBadFolderFailsBeforeDrawing(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, dir := range []string{"", file, filepath.Join(file, "below")} {
		_, err := runToy(t, toyPaper()).WriteDir(t.Context(), dir, func(int, int) { t.Errorf("%q: a figure was drawn", dir) })
		if err == nil {
			t.Errorf("%q: no error", dir)
		}
	}
}

func TestEveryClaimIsComplete(t *testing.T) {
	seen := map[string]bool{}
	for _, p := range library() {
		for _, cl := range p.Claims {
			id := claimID(p, cl)
			if seen[id] || id != strings.ToLower(id) || cl.Statement == "" || cl.Formula == "" {
				t.Errorf("%s is repeated, not in lower case, or lacks its statement or formula", id)
			}
			seen[id] = true
			for _, tex := range []string{cl.Formula, cl.Corrected} {
				if _, err := mathml.Convert(tex); err != nil {
					t.Errorf("%s: %v", id, err)
				}
			}
		}
	}
}
