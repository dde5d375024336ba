// Package claimtest has the checks that the tests of several papers share.
package claimtest

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// Findings runs every claim of a paper. verdicts lists the ids that should get
// each verdict, and evidence the figures that a claim's notes should contain.
func Findings(t *testing.T, paper claim.Paper, verdicts map[claim.Verdict]string, evidence map[string][]string) {
	want := map[string]claim.Verdict{}
	for verdict, ids := range verdicts {
		for id := range strings.FieldsSeq(ids) {
			want[id] = verdict
		}
	}
	if len(want) != len(paper.Claims) {
		t.Errorf("%d verdicts are expected of %d claims", len(want), len(paper.Claims))
	}
	for _, cl := range paper.Claims {
		t.Run(cl.ID, func(t *testing.T) {
			result, err := claim.Run(t.Context(), cl)
			if err != nil {
				t.Fatal(err)
			}
			notes := strings.Join(result.Notes, "\n")
			t.Log(notes)
			if (cl.Correction != "") != (want[cl.ID] == claim.Misprint) {
				t.Errorf("the correction %q does not suit the verdict", cl.Correction)
			}
			if result.Verdict != want[cl.ID] {
				t.Errorf("the verdict is %q, want %q", result.Verdict, want[cl.ID])
			}
			for _, figure := range evidence[cl.ID] {
				if !strings.Contains(notes, figure) {
					t.Errorf("the evidence lacks %q", figure)
				}
			}
		})
	}
}

// Verdict runs a check on its own.
func Verdict(t *testing.T, check claim.Test) claim.Verdict {
	t.Helper()
	result, err := claim.Run(t.Context(), claim.Claim{Check: check})
	if err != nil {
		t.Fatal(err)
	}
	return result.Verdict
}

// Inside runs code that needs a check.
func Inside(t *testing.T, f func(*claim.Check)) {
	t.Helper()
	_, err := claim.Draw(t.Context(), func(c *claim.Check) tables.Plot {
		f(c)
		return tables.Plot{}
	})
	if err != nil {
		t.Fatal(err)
	}
}

// Figure draws one of a paper's figures, and requires that each curve shows.
func Figure(t *testing.T, paper claim.Paper, id string) tables.Plot {
	t.Helper()
	i := slices.IndexFunc(paper.Figures, func(f claim.Figure) bool { return f.ID == id })
	if i < 0 {
		t.Fatalf("there is no figure %s", id)
	}
	plot, err := claim.Draw(t.Context(), paper.Figures[i].Plot)
	if err != nil {
		t.Fatalf("figure %s: %v", id, err)
	}
	for _, curve := range plot.Curves {
		gap := func(p tables.Point) bool { return math.IsNaN(p.Y) || math.IsInf(p.Y, 0) }
		if len(slices.DeleteFunc(slices.Clone(curve.Points), gap)) < 2 {
			t.Errorf("figure %s, curve %q %s: points %v", id, curve.Name, curve.Method, curve.Points)
		}
	}
	return *plot
}

// Passes requires that a curve of the plot has about the value y at x.
func Passes(t *testing.T, plot tables.Plot, name, method string, x, y float64) {
	t.Helper()
	for _, curve := range plot.Curves {
		i := slices.IndexFunc(curve.Points, func(p tables.Point) bool { return p.X == x })
		if curve.Name != name || curve.Method != method || i < 0 {
			continue
		}
		got := curve.Points[i].Y
		if plot.LogY {
			got = math.Pow(10, got)
		}
		if !(math.Abs(got/y-1) < 1e-4) {
			t.Errorf("curve %q %s has %g at %g, want %g", name, method, got, x, y)
		}
		return
	}
	t.Errorf("no curve %q %s has a point at %g", name, method, x)
}
