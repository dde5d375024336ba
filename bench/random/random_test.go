package main

import (
	"strings"
	"testing"
)

func TestQuestionsRepeatAndCoverTheProduct(t *testing.T) {
	var all strings.Builder
	for i := range 400 {
		q := draw(1, i)
		if again := draw(1, i); q.String() != again.String() || q.text != again.text {
			t.Fatalf("question %d is %v, and then %v", i, q, again)
		}
		all.WriteString(q.String() + "\n")
	}
	for _, word := range strings.Fields("clr pmf tail mean variance pole roots coeffs series buffer quantile maxload servers") {
		if !strings.Contains(all.String(), "deeptail "+word+" ") {
			t.Errorf("the command %s is never drawn", word)
		}
	}
	for _, word := range strings.Fields("onoff: mmpp: dbmap: trace: =map: pmf: erlang: --links --high-share --service --law") {
		if !strings.Contains(strings.ReplaceAll(all.String(), "--arrivals ", "="), word) {
			t.Errorf("no question has %s", word)
		}
	}
}

func TestClassify(t *testing.T) {
	for _, c := range []struct{ got, want outcome }{
		{classify(0, "", false, false), answered},
		{classify(2, "deeptail: --load: past the limit", false, false), refused},
		{classify(2, "deeptail: --load: past the limit", false, true), slow},
		{classify(2, "panic: index out of range\n\ngoroutine 1 [running]:", false, false), crashed},
		{classify(3, "deeptail: could not certify", false, true), uncertified},
		{classify(-1, "", false, false), crashed},
		{classify(-1, "", true, true), hung},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
