package judge

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/tables"
)

// The right coefficients in testdata were computed with PARI/GP.
func TestPublishedTables(t *testing.T) {
	for _, c := range []struct {
		name                         string
		listing                      *tables.Listing
		fractions, decimals, indices string
		notes                        []string
	}{
		{"b", tables.PublishedB(), "[28 28 30 34 35 38 39]", "[28 35 38]", "[n = 29 n = 36] [n = 28]",
			[]string{"decimal: this is the value for n = 29", "the denominator alone is wrong: digit 8 (9) is dropped"}},
		{"c", tables.PublishedC(), "[14 17 24]", "[17 22]", "[n = 18 n = 23] []",
			[]string{"decimal: this is the value for n = 18", "decimal: this is the value for n = 23", "it belongs to n = 18"}},
	} {
		sheet, err := tables.ReadFile("testdata/" + c.name + ".txt")
		if err != nil {
			t.Fatal(err)
		}
		right, err := sheet.Coefficients()
		if err != nil {
			t.Fatal(err)
		}
		result, err := Checker{Index: "n", Truth: func(_ context.Context, p []string) (Truth, error) {
			n, err := strconv.Atoi(p[0])
			return Truth{Exact: right[n]}, err
		}}.Check(t.Context(), c.listing)
		if err != nil {
			t.Fatal(err)
		}
		var fractions, decimals []string
		notes := ""
		for _, j := range result.Judgements {
			if j.ValueGrade != Correct {
				fractions = append(fractions, j.Entry.Parameters[0])
			}
			if j.DecimalGrade != Correct && j.DecimalGrade != "" {
				decimals = append(decimals, j.Entry.Parameters[0])
			}
			notes += j.Note + "\n"
		}
		got := fmt.Sprint(fractions, decimals, result.Missing, result.Repeated)
		if want := c.fractions + " " + c.decimals + " " + c.indices; got != want {
			t.Errorf("%s: got %s, want %s", c.name, got, want)
		}
		for _, note := range c.notes {
			if !strings.Contains(notes, note) {
				t.Errorf("%s: no note %q", c.name, note)
			}
		}
	}
}

// squares lists rows of "load n value", where the right value is n².
func squares(rows ...string) (Checker, *tables.Listing) {
	listing := &tables.Listing{Name: "f", Parameters: []string{"load", "n"}}
	for i, row := range rows {
		words := strings.Fields(row)
		listing.Entries = append(listing.Entries, tables.Entry{Line: i + 1, Parameters: words[:2], Value: words[2]})
	}
	return Checker{Index: "n", Truth: func(_ context.Context, p []string) (Truth, error) {
		n, err := strconv.Atoi(p[1])
		return enclosed(strconv.Itoa(n * n)), err
	}}, listing
}

func TestGaps(t *testing.T) {
	for indices, want := range map[string]string{
		"1 2 4": "[n = 3]", "6 5 1 2": "[n = 3 to 4]", "10 20 30 50": "[n = 40]",
		"10 100 1000": "[]", "1 2 5 10": "[]", "1 3": "[]", "7": "[]",
	} {
		var rows []string
		for _, n := range strings.Fields(indices) {
			rows = append(rows, "0.5 "+n+" 1")
		}
		checker, listing := squares(rows...)
		if result, err := checker.Check(t.Context(), listing); err != nil || fmt.Sprint(result.Missing) != want {
			t.Errorf("%s: got %+v, %v, want %s", indices, result, err, want)
		}
	}
}

func TestRunsAndStrayValues(t *testing.T) {
	checker, listing := squares("a 11 121", "a 12 144", "a 14 900.0", "b 13 169", "b 13 196.0", "c 30 900")
	result, err := checker.Check(t.Context(), listing)
	if err != nil {
		t.Fatal(err)
	}
	var notes []string
	for _, j := range result.Judgements {
		notes = append(notes, j.Note)
	}
	want := []string{"", "", "this is the value for load = c, n = 30; load = a, n = 13 is missing", "",
		"this is the value for n = 14; load = b, n = 13 is repeated from line 4", ""}
	if !slices.Equal(notes, want) {
		t.Errorf("got %q, want %q", notes, want)
	}
}

func TestErrors(t *testing.T) {
	checker, listing := squares("a 1 1", "a x 4", "a y 9")
	if _, err := checker.Check(t.Context(), listing); !errors.Is(err, strconv.ErrSyntax) || !strings.HasPrefix(err.Error(), "f:2: ") {
		t.Errorf("got %v, want the first bad row's error", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := checker.Check(ctx, listing); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
	if _, err := checker.Check(t.Context(), &tables.Listing{}); err == nil {
		t.Error("a table without entries was accepted")
	}
}

// Time and memory per row should not grow with the rows, right or wrong.
func BenchmarkCheck(b *testing.B) {
	for _, suffix := range []string{".000", ".123"} {
		for _, size := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(suffix, "/", size), func(b *testing.B) {
				rows := make([]string, size)
				for n := range rows {
					rows[n] = fmt.Sprint("a ", n, " ", n*n, suffix)
				}
				checker, listing := squares(rows...)
				b.ReportAllocs()
				for b.Loop() {
					if _, err := checker.Check(b.Context(), listing); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
