package expr

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// TestManual runs the rows of the manual that show coefficients or a message.
func TestManual(t *testing.T) {
	page, err := os.ReadFile("../../docs/expressions.md")
	if err != nil {
		t.Fatal(err)
	}
	rows := regexp.MustCompile("(?m)^\\| `([^`]+)` \\| (position .*|[-0-9/, ]+) \\|\r?$").FindAllStringSubmatch(string(page), -1)
	if len(rows) == 0 {
		t.Fatal("no examples were found")
	}
	for _, row := range rows {
		f, err := expand(t.Context(), row[1], strings.Count(row[2], ","))
		var got []string
		for _, c := range f.Coeffs() {
			got = append(got, c.RatString())
		}
		if err != nil {
			got = []string{err.Error()}
		}
		if strings.Join(got, ", ") != row[2] {
			t.Errorf("%s gives %v, and the manual says %s", row[1], got, row[2])
		}
	}
}
