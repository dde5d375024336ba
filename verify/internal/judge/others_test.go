package judge

import (
	"context"
	"testing"

	"github.com/deeptail/deeptail/tables"
)

func TestOtherColumns(t *testing.T) {
	truth := enclosed("1/3")
	truth.Others = map[string]Truth{"loss-before": enclosed("-2/3"), "count": exact("12"), "huge": enclosed("-1e400")}
	checker := Checker{Truth: func(context.Context, []string) (Truth, error) { return truth, nil }}
	for _, c := range []struct{ column, given, note string }{
		{"LossBefore", "-0.666", ""},
		{"loss_before", "-0.687", "loss_before: digit 2 is changed from 6 to 8; should be -0.667"},
		{"loss-before", "", ""},
		{"loss-before", "<0.7", ""},
		{"loss-before", "<0.6", "loss-before: it does not bound its size"},
		{"count", "12", ""},
		{"count", "21", "count: digits 1 and 2 are swapped; should be 12"},
		{"lower", "0.33", ""},
		{"lower", "0.34", "lower: it does not bound the value"},
		{"upper", "0.34", ""},
		{"upper", "0.33", "upper: it does not bound the value"},
		{"upper", "NaN", "upper: not a number"},
		{"loss-before-upper", "-0.66", ""},
		{"count-lower", "12", ""},
		{"float64", "0x1.5555555555555p-02", ""},
		{"Value-float64", "0.3333333333333333", ""},
		{"float64", "0.3333333333333334", "float64: the nearest float64 is 0.3333333333333333"},
		{"huge-float64", "math.Inf(-1)", ""},
		{"huge-float64", "INFINITY", "huge-float64: the nearest float64 is -Inf"},
	} {
		listing := &tables.Listing{Others: []string{c.column, "seconds"}, Entries: []tables.Entry{{Value: "0.333", Others: []string{c.given, "7"}}}}
		result, err := checker.Check(t.Context(), listing)
		if err != nil {
			t.Fatal(err)
		}
		if j := result.Judgements[0]; j.Note != c.note || (j.Grade == Wrong) != (c.note != "") {
			t.Errorf("%s %s: got %s, %q, want %q", c.column, c.given, j.Grade, j.Note, c.note)
		}
		if len(result.Unjudged) != 1 || result.Unjudged[0] != "seconds" {
			t.Errorf("%s: the columns not judged are %q", c.column, result.Unjudged)
		}
	}
}
