package judge

import (
	"context"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"

	"github.com/deeptail/deeptail/tables"
)

func TestRelativeErrors(t *testing.T) {
	for _, c := range []struct {
		given string
		truth Truth
		want  string
	}{
		{"0.8", exact("4/5"), "0"}, {"8/10", exact("4/5"), "0"}, {"0.8", enclosed("4/5"), "<1e-21"},
		{"0.33340000", enclosed("1/3"), "2.0e-4"}, {"0.3", enclosed("1/3"), "-0.10"}, {"1.001", enclosed("1"), "1.0e-3"},
		{"0.333", exact("1/3"), "-1.0e-3"}, {"1.2e-5000", enclosed("1e-5000"), "0.20"}, {"0", enclosed("2"), "-1.0"},
		{"1", exact("0"), ""}, {"0.0", exact("0"), "0"}, {"NaN", exact("1"), ""}, {"1.7725/2", halfRootPi(), "2.6e-5"},
	} {
		if got := judgeOne(t, c.given, c.truth, Tolerance{}).RelativeError; got != c.want {
			t.Errorf("%s: got %q, want %q", c.given, got, c.want)
		}
	}
}

// The tolerances that are named must pass the table, and one ulp less must not.
func TestAdvisedTolerancePasses(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	checker := Checker{Truth: func(_ context.Context, p []string) (Truth, error) { return exact("1/" + p[0]), nil }}
	for range 20 {
		listing := &tables.Listing{Parameters: []string{"n"}}
		for n := 3; n < 12; n++ {
			x := (1 + float64(random.IntN(60)-30)*0x1p-52) / float64(n)
			listing.Entries = append(listing.Entries, tables.Entry{Parameters: []string{strconv.Itoa(n)}, Value: strconv.FormatFloat(x, 'e', 16, 64)})
		}
		check := func(tolerance Tolerance) (advice string, wrong int) {
			checker.Tolerance = tolerance
			result, err := checker.Check(t.Context(), listing)
			if err != nil {
				t.Fatal(err)
			}
			for _, j := range result.Judgements {
				if j.Grade == Wrong {
					wrong++
				}
			}
			return result.Advice, wrong
		}
		advice, _ := check(Tolerance{})
		flags := regexp.MustCompile(`--ulps (\d+) or --rtol (\S+)$`).FindStringSubmatch(advice)
		if flags == nil {
			t.Fatalf("the advice is %q", advice)
		}
		ulps, _ := strconv.ParseUint(flags[1], 10, 64)
		rtol, _ := new(big.Rat).SetString(flags[2])
		_, byULPs := check(Tolerance{ULPs: &ulps})
		_, byRatio := check(Tolerance{Relative: rtol})
		if _, tighter := check(Tolerance{ULPs: new(ulps - 1)}); byULPs > 0 || byRatio > 0 || tighter == 0 {
			t.Errorf("%s: %d and %d are wrong, and %d with an ulp less", advice, byULPs, byRatio, tighter)
		}
	}
}

func TestAdviceIsTriedOnTheWholeTable(t *testing.T) {
	checker := Checker{Truth: func(_ context.Context, p []string) (Truth, error) { return exact(p[0]), nil }}
	computed := tables.Entry{Parameters: []string{"1/24"}, Value: "0.04166666666666668"}
	for _, c := range []struct {
		entry tables.Entry
		want  string
	}{
		{tables.Entry{Parameters: []string{"0"}, Value: "1.2246467991473532e-17"},
			"1 wrong entry is off only in the last digits, as floating-point results are, and would pass with --ulps 2 or --rtol 4e-16"},
		{tables.Entry{Parameters: []string{"1/3"}, Value: "1/3", Decimal: "0.333"}, ""},
	} {
		result, err := checker.Check(t.Context(), &tables.Listing{Parameters: []string{"x"}, Entries: []tables.Entry{computed, c.entry}})
		if err != nil || result.Advice != c.want {
			t.Errorf("%s: got %+v, %v", c.entry.Value, result, err)
		}
	}
}

func TestATypoGetsNoTolerance(t *testing.T) {
	checker := Checker{Truth: func(context.Context, []string) (Truth, error) { return exact("1/7"), nil }}
	for _, given := range []string{"0.142875", "0.14825714285714285", "1000000/7000001", "0.14285714258714285714", "100000/(700001*sqrt(2)^2/2)"} {
		result, err := checker.Check(t.Context(), &tables.Listing{Entries: []tables.Entry{{Value: given}}})
		if err != nil || result.Advice != "" {
			t.Errorf("%s: got %+v, %v", given, result, err)
		}
	}
}
