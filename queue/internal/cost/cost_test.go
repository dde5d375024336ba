package cost

import (
	"errors"
	"math"
	"testing"
)

func TestCheck(t *testing.T) {
	for _, c := range []struct {
		work Work
		want string
	}{
		{Work{MaxSteps, MaxBytes}, ""},
		{Products(1e6, 64).Plus(Balls(1e6, 64)).Repeated(1000), ""},
		{Work{Steps: MaxSteps}.Repeated(2.501), "one value would take about 151 minutes, past the limit of 60"},
		{Balls(1e6, 3360), "one value would take about 1000 MB, past the limit of 800"},
		{Work{Steps: math.Inf(1)}, "one value would take over a million minutes, past the limit of 60"},
		{Work{Steps: math.NaN()}, "one value would take over a million minutes, past the limit of 60"},
	} {
		var got string
		if refusal, ok := errors.AsType[*Error](c.work.Check("at")); ok && refusal.Parameter == "at" {
			got = refusal.Error()
		}
		if got != c.want {
			t.Errorf("%v: got %q, want %q", c.work, got, c.want)
		}
	}
}
