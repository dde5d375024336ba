package verify

import (
	"context"
	"regexp"
	"strings"
	"sync"
	"testing"
)

// everything judges all the papers, once for all tests.
var everything = sync.OnceValues(func() (*Report, error) { return Run(context.Background(), Options{}) })

func runEverything(t *testing.T) *Report {
	t.Helper()
	r, err := everything()
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestErrataListExactlyTheFaults(t *testing.T) {
	found := map[string]Verdict{}
	for _, f := range runEverything(t).filter("", faults...) {
		found[f.ID] = f.Verdict
	}
	row := regexp.MustCompile("(?m)^\\| `(\\S+)` \\| (\\w+) \\|")
	for _, cells := range row.FindAllStringSubmatch(readFile(t, "../docs/errata.md"), -1) {
		id, verdict := cells[1], Verdict(cells[2])
		if found[id] != verdict {
			t.Errorf("the page lists %s as %s, but it is listed twice or its fault is %q", id, verdict, found[id])
		}
		delete(found, id)
	}
	if len(found) > 0 {
		t.Errorf("the page lacks %v", found)
	}
}

func TestErrataGiveTheReferences(t *testing.T) {
	page := strings.Join(strings.Fields(readFile(t, "../docs/errata.md")), " ")
	for _, p := range library() {
		inOrder(t, page, p.Authors, p.Title, p.Source)
	}
}

// A figure that comes twice makes the reader look for a difference.
func TestEvidenceStatesAFigureOnce(t *testing.T) {
	figure := regexp.MustCompile(`-?\d\.\d+e-?\d+|\d\.\d{3,}|\b[bc]_\d+|below 1e-30`)
	for _, f := range runEverything(t).Findings {
		seen := map[string]bool{}
		for _, text := range figure.FindAllString(f.Evidence, -1) {
			if seen[text] {
				t.Errorf("%s repeats %s: %s", f.ID, text, f.Evidence)
			}
			seen[text] = true
		}
	}
}

func TestSummaryFitsTwoScreens(t *testing.T) {
	r := runEverything(t)
	text := summary(t, r, 0)
	fits(t, text, 100, 74)
	inOrder(t, text, "table-b", "7 of 39", "Claims that fail", "Misprints", "4.07e-11")

	onePaper := &Report{Findings: r.filter("van-mieghem", verdicts...), papers: r.papers[:1], only: []string{"van-mieghem"}}
	text = summary(t, onePaper, 0)
	fits(t, text, 100, 79)
	// At load 0.8 and K = 531 the exact loss is 9.53e-101, and (72) gives 2.41e-104.
	inOrder(t, text, "table-b", "Loss formulas", "(70)", "(71)", "(72)", "1e-100", "3.9e3", "(74)")
}
