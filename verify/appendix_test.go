package verify

import (
	"context"
	"math/big"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

func runAppendices(t *testing.T) *Report {
	t.Helper()
	r, err := Run(t.Context(), Options{Only: []string{"van-mieghem/table-b", "van-mieghem/table-c"}})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAppendixFaults(t *testing.T) {
	for i, want := range [][]string{
		{"7 of 39", "b_28, b_29, b_30, b_34, b_35, b_38, b_39.", "7 fractions, 2 decimals and 1 label", "checked: b_36."},
		{"4 of 23", "c_14, c_17, c_22, c_24.", "3 fractions, 2 decimals and 0 labels", "checked: c_18, c_23."},
	} {
		f := runAppendices(t).Findings[i]
		if f.Verdict != Misprint || f.Sampled {
			t.Errorf("%s: got %s, sampled %t", f.ID, f.Verdict, f.Sampled)
		}
		inOrder(t, f.Evidence, want...)
	}
}

// The corrected files, read back and judged as if they had been published, hold.
func TestCorrectedTablesPass(t *testing.T) {
	dir := t.TempDir()
	if _, err := runAppendices(t).WriteDir(t.Context(), dir, nil); err != nil {
		t.Fatal(err)
	}
	for _, a := range appendices() {
		for _, extension := range []string{".csv", ".tex"} {
			sheet, err := tables.ReadFile(filepath.Join(dir, "van-mieghem-"+a.letter+extension))
			if err != nil {
				t.Fatal(err)
			}
			listing, err := sheet.Entries(tables.Query{Parameters: []string{"n"}, Index: "n"})
			if err != nil {
				t.Fatal(err)
			}
			a.published = func() *tables.Listing { return listing }
			r, err := claim.Run(t.Context(), a.claim())
			want := "0 of " + strconv.Itoa(appendixOrder+1-a.first)
			if err != nil || r.Verdict != claim.Holds || !strings.HasPrefix(r.Notes[0], want) {
				t.Errorf("%s%s: got %s %q, %v", a.letter, extension, r.Verdict, r.Notes, err)
			}
		}
	}
	inOrder(t, readFile(t, filepath.Join(dir, "report.html")), "Corrected tables", `<mark class="gap">`, "labelled 28")
}

func TestAppendixRoutesAreCompared(t *testing.T) {
	a := appendices()[0]
	a.byRecurrence = func(ctx context.Context, n int) ([]*big.Rat, error) {
		values, err := a.byTable(ctx, n)
		values[n].Neg(values[n])
		return values, err
	}
	if r, err := claim.Run(t.Context(), a.claim()); err != nil || r.Verdict != claim.Conflict {
		t.Errorf("got %s, %v; want a conflict", r.Verdict, err)
	}
}
