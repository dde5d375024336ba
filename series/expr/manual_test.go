package expr

import (
	"context"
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
	tables := regexp.MustCompile(`(?m)^\| expression \|.*\n(\|.*\n)+`).FindAllString(string(page), -1)
	rows := regexp.MustCompile("(?m)^\\| `([^`]+)` \\| (.*) \\|\r?$").FindAllStringSubmatch(strings.Join(tables, ""), -1)
	if len(rows) == 0 {
		t.Fatal("no examples were found")
	}
	for _, row := range rows {
		got, err := listed(t.Context(), row[1], strings.Count(row[2], ","))
		if err != nil {
			got = []string{err.Error()}
		}
		if strings.Join(got, ", ") != row[2] {
			t.Errorf("%s gives %v, and the manual says %s", row[1], got, row[2])
		}
	}
}

// listed returns the first coefficients, with six digits of those that are irrational.
func listed(ctx context.Context, text string, order int) (texts []string, err error) {
	e, err := Parse(text, nil)
	if err != nil {
		return nil, err
	}
	list, err := e.Coefficients(ctx, 0, order)
	for _, c := range list {
		if c.Polynomial != nil {
			texts = append(texts, c.Polynomial.String())
			continue
		}
		d, err := c.Real.Decimal(ctx, 6)
		if err != nil {
			return nil, err
		}
		texts = append(texts, d.String())
	}
	return texts, err
}
