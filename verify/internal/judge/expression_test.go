package judge

import (
	"context"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
)

func halfRootPi() Truth {
	return Truth{Real: func(_ context.Context, prec uint) (precise.Ball, error) {
		return precise.Pi(prec).Sqrt().Ldexp(-1), nil
	}}
}

func testGrades(t *testing.T, tolerance Tolerance, truth Truth, want map[string]string) {
	t.Helper()
	for given, verdict := range want {
		grade, note, _ := strings.Cut(verdict, ": ")
		if j := judgeOne(t, given, truth, tolerance); j.Grade != Grade(grade) || !strings.Contains(j.Note, note) {
			t.Errorf("%s: got %s (%s), want %s", given, j.Grade, j.Note, verdict)
		}
	}
}

func TestFormulas(t *testing.T) {
	testGrades(t, Tolerance{}, exact("1/24"), map[string]string{
		"1.0/24.0": "correct", "1/4!": "correct", "0.125/3": "correct", "1/(2*3*4)": "correct", "sqrt(1/576)": "correct",
		"1.0/42.0": "wrong: digits 1 and 2 are swapped", "-1/4!": "wrong: the sign", "1.0/24.00001": "wrong", "1/5!": "wrong",
		"1.0/23.0":   "wrong", // whole numbers are not rounded
		"sqrt(2)/34": "wrong",
		"oops":       "unjudged: the name oops is unknown", "C3/2": "unjudged: C3", "1/(2": "unjudged: not understood", "0.04I67": "unjudged", "0xFF": "unjudged",
		"9^9^9^9": "unjudged: not understood", "1/(1-1)": "unjudged",
		"NaN": "wrong: not a number", "-Inf": "wrong: not a number", "24-Jan": "wrong: a date",
	})
	testGrades(t, Tolerance{}, halfRootPi(), map[string]string{
		"sqrt(pi)/2": "correct: as far as checked", "sqrt(pi/4)": "correct", "-sqrt(pi)/2": "wrong: the sign",
		"sqrt(pi)/2+1/10^100": "wrong", "sqrt(pi)/2+1+exp(400)-exp(400)": "wrong",
	})
}

// √π is 1.772453851, π is 3.141592654, and 1/√π is 0.564189584.
func TestRoundedDecimalsInFormulas(t *testing.T) {
	testGrades(t, Tolerance{}, halfRootPi(), map[string]string{
		"1.7725/2": "correct", "1.7724/2": "truncated", "1.7726/2": "wrong", "1.7723/2": "wrong", "-1.7725/2": "wrong: the sign",
		"sqrt(3.1416)/2": "correct", "sqrt(3.1415)/2": "truncated", "sqrt(3.1417)/2": "wrong",
		"1/(2*0.5642)": "correct", "1/(2*0.5641)": "truncated", "1/(2*0.5643)": "wrong", "0.5641^-1/2": "truncated",
		"1-0.1138": "correct", "1-0.1137": "truncated", "1-0.1139": "wrong",
		"2.000001-1.113775": "correct", "2.000001-1.113771": "wrong", // the two ranges add up
		"pi^0.5/2": "correct", "pi^0.51/2": "wrong",
	})
	testGrades(t, Tolerance{Relative: exact("1e-3").Exact}, halfRootPi(), map[string]string{"1.7731/2": "correct", "1.78/2": "wrong"})
}

// Each wrong entry here would pass if its short decimal stood for a range.
func TestNoTypoHidesInAShortDecimal(t *testing.T) {
	testGrades(t, Tolerance{}, exact("1/240"), map[string]string{
		"0.5/120": "correct", "0.5/121": "wrong", "0.125/30": "correct", "0.1/25": "wrong", "1.50/361": "wrong",
		"1e0/240e0": "correct", "1e0/241e0": "wrong", "1.0/2.4e2": "correct", "1.0/2.3e2": "wrong",
		"0.5-119/240": "correct", "0.5-118/240": "wrong", "0.0625/15": "correct", "0.0625*1000/14999": "wrong",
		"4.2*10^-3": "correct", "(0.0041)": "truncated", "4.3/10^3": "wrong",
	})
	testGrades(t, Tolerance{Relative: exact("0.01").Exact}, exact("1/240"), map[string]string{"0.5/121": "correct", "1/241": "wrong"})
	testGrades(t, Tolerance{}, Truth{Polynomial: "35*a^2/8 + 3/8"}, map[string]string{
		"0.125*(35*a^2+3)": "correct", "0.5*(35*a^2+3)/4": "correct", "0.5*(36*a^2+3)/4": "wrong",
		"4.4*a^2+0.38": "correct", "a*(4.4*a)+0.38": "correct", "4.4*a^2+0.2+1/7": "wrong",
	})
	testGrades(t, Tolerance{}, Truth{Polynomial: "2001*a/1000"}, map[string]string{"2.00*a": "correct", "2.0*a": "wrong", "2.0000*a": "wrong"})
}

// Cutting off never loses a whole unit.
func TestTheEndsOfARange(t *testing.T) {
	testGrades(t, Tolerance{}, Truth{Polynomial: "a/4"}, map[string]string{"0.24*a": "wrong", "0.2*a": "correct", "0.3*a": "correct", "0.249*a": "wrong"})
	for _, truth := range []Truth{exact("0.0617"), enclosed("0.0617")} {
		testGrades(t, Tolerance{}, truth, map[string]string{"0.1233/2": "wrong", "0.309/5": "correct", "-0.309/-5": "correct", "0.308/5": "correct"})
	}
	if j := judgeOne(t, "0.309/5", exact("0.0617"), Tolerance{}); j.Tie {
		t.Error("two fractions were compared by enclosures")
	}
}

func TestRoundedDecimalsThatAreNoFactors(t *testing.T) {
	testGrades(t, Tolerance{}, halfRootPi(), map[string]string{
		"(1+0.7725)/2": "correct", "0.5*(2-0.2275)": "correct", "-(0.7724+1)/-2": "truncated", "(1+0.7726)/2": "wrong",
		"3.1416^(1/2)/2": "correct", "3.1417^(1/2)/2": "wrong", "0.31831^(-1/2)/2": "correct",
		"exp(-0.1208)": "unjudged: --rtol", "0.7071*(1+0.2536)": "unjudged: --rtol",
	})
	testGrades(t, Tolerance{}, Truth{Polynomial: "a/6 + b/3"}, map[string]string{
		"(0.3333*a+0.6667*b)/2": "correct", "-(-0.17*a-0.33*b)": "correct", "(0.3333*a+0.6668*b)/2": "wrong: should be b/3",
		"sqrt(1.21)*a+b/3": "unjudged: --rtol",
	})
}

// A term that is lost to cancellation must not leave an enclosure so wide that it passes for a tie.
func TestCancellationIsNoTie(t *testing.T) {
	testGrades(t, Tolerance{}, halfRootPi(), map[string]string{
		"1.234+(sqrt(2)^2-2)": "wrong", "1.234+10^400*pi-10^400*pi": "wrong", "0.8862+10^400*pi-10^400*pi": "correct",
	})
}

func TestPolynomials(t *testing.T) {
	testGrades(t, Tolerance{}, Truth{Polynomial: "a^2/3 - 2*a*b + b/c"}, map[string]string{
		"a^2/3-2*a*b+b/c": "correct", "b*(1/c-2a)+a*a/3": "correct",
		"0.3333*a^2-2*a*b+b/c": "correct", "0.3334*a^2-2*a*b+b/c": "wrong: should be a^2/3",
		"a^2/3-3*a*b+b/c":   "wrong: the term -3*a*b should be -2*a*b",
		"a^2/3-2*a*b":       "wrong: the term b/c is missing",
		"a^2/3-2*a*b+b/c+d": "wrong: the term d is extra",
		"2*a*b-a^2/3-b/c":   "wrong: the sign is wrong",
		"1":                 "wrong: 1 more of the terms", "pi": "wrong", "NaN": "wrong",
		"p^2/3-2*p*q+q/r": "unjudged: the name p is unknown", "a+": "unjudged",
		"a^2/3-2ab+b/c": "unjudged: write a product as a*b",
	})
	testGrades(t, Tolerance{}, Truth{Polynomial: "2*a/3"}, map[string]string{"0.666*a": "truncated", "0.667*a": "correct", "0.668*a": "wrong"})
	testGrades(t, Tolerance{Relative: exact("0.01").Exact}, Truth{Polynomial: "2*a/3"}, map[string]string{"0.668*a": "correct", "0.68*a": "wrong"})
}

// A name is a parameter if any row's value has it, and a row without a value is not judged.
func TestRowsShareTheirParameters(t *testing.T) {
	truths := map[string]Truth{"1": exact("1"), "2": {Polynomial: "-a"}, "3": {Refusal: "too far"}, "4": exact("4")}
	listing := &tables.Listing{Parameters: []string{"n"}, Entries: []tables.Entry{
		{Parameters: []string{"1"}, Value: "a"}, {Parameters: []string{"2"}, Value: "-a", Note: "from the reader"},
		{Parameters: []string{"3"}, Value: "3"}, {Parameters: []string{"4"}, Value: "5", Unread: "a macro"},
	}}
	result, err := Checker{Index: "n", Truth: func(_ context.Context, p []string) (Truth, error) { return truths[p[0]], nil }}.Check(t.Context(), listing)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"wrong: the value is a number, without parameters", "correct: from the reader", "unjudged: too far", "unjudged: not understood: a macro"} {
		if j := result.Judgements[i]; string(j.Grade)+": "+j.Note != want {
			t.Errorf("row %d: got %s (%s), want %s", i+1, j.Grade, j.Note, want)
		}
	}
}
