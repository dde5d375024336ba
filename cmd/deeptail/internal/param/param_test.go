package param

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

func textsOf(values []*Value) []string {
	var texts []string
	for _, v := range values {
		texts = append(texts, v.Text)
	}
	return texts
}

var accepted = []struct {
	param      Param
	text, want string // the values, split by spaces
}{
	{Load, "0.8", "0.8"},
	{Load, " 4/5 , 0.90,1e-3 ", "4/5 0.90 1e-3"},
	{Load, "0.5:0.95:0.15", "0.5 0.65 0.8 0.95"},
	{Load, "0.1:0.3:0.1", "0.1 0.2 0.3"}, // float64 would step past 0.3
	{Load, "0.1:0.35:0.1", "0.1 0.2 0.3"},
	{Load, "1/3:1:1/3", "1/3 2/3 1"},
	{Load, "0.9:0.7:-0.1", "0.9 0.8 0.7"},
	{At, "0.5:2.5", "0.5 1.5 2.5"},
	{Buffer, "1:3,10,20:40:10", "1 2 3 10 20 30 40"},
	{Buffer, "7:7", "7"},
	{Buffer, "1e3,010,6/2", "1000 10 3"},
	{Buffer, "1:20:x2", "1 2 4 8 16"},
	{Buffer, "1e1:1e3:x10", "10 100 1000"},
	{CLR, "1e-12:1e-9:x10", "1e-12 1e-11 1e-10 1e-9"},
	{CLR, "2.5e-3:1e-5:x0.1", "2.5e-3 2.5e-4 2.5e-5"},
	{Prob, "1e-1000000000,1/3", "1e-1000000000 1/3"},
	{Of, "Queue, wait", "queue wait"},
	{Arrivals, "Poisson,binomial:2:4,geometric", "poisson binomial:2 binomial:3 binomial:4 geometric"},
	{Arrivals, "binomial:2,16,negbinomial:3", "binomial:2 binomial:16 negbinomial:3"},
	{Arrivals, "pmf:1/2,0,1/2,poisson", "pmf:1/2,0,1/2 poisson"},
	{Arrivals, "poisson,file:a,geometric.csv", "poisson file:a,geometric.csv"},
	{Arrivals, `file:C:\counts.txt`, `file:C:\counts.txt`},
	{Law, "exponentials:1,2,erlang:3", "exponentials:1,2 erlang:3"},
	{LinkLoads, "0.5,0.7", "0.5,0.7"},
	{HighDelay, "20,1e-9", "20,1e-9"},
	{Series, "compose(x,x:1)", "compose(x,x:1)"},
}

func TestParse(t *testing.T) {
	for _, c := range accepted {
		values, err := c.param.Parse(c.text)
		if got := strings.Join(textsOf(values), " "); err != nil || got != c.want {
			t.Errorf("%v %s gives %q, %v; want %q", c.param, c.text, got, err, c.want)
		}
	}
}

var refused = []struct {
	param      Param
	text, want string
}{
	{Load, " ", "the value is missing"},
	{Load, "NaN", "not a number"},
	{Load, "0.8,", "not a number"},
	{Load, "1/0", "0"},
	{Load, "-0.5", "above 0"},
	{Load, "0", "above 0"},
	{At, "-1", "negative"},
	{Load, "0.1:0.9", "miss the end"},
	{Load, "0.1:0.9:0", "never moves"},
	{Load, "0.1:0.9:x1", "never moves"},
	{Load, "0.9:0.1:0.1", "is empty"},
	{Load, "0.1:0.9:x0.5", "is empty"},
	{At, "0:8:x2", "above 0"},
	{Load, "1:2:3:4", "not a range"},
	{Buffer, "1..5", "not a range"},
	{Buffer, "1-5", "not a range"},
	{Buffer, "10:20:100", "with the step last"},
	{Buffer, "1,000", "would make a list"},
	{Load, "0,8", "the decimal mark is a point"},
	{Load, "1:", "not a number"},
	{Load, "0.1:0.9:1e-7", "limit of 200000"},
	{Load, "1:1e400", "limit of 200000"},
	{Load, "1:2:x1.0000001", "bits in all"},
	{Buffer, "1:2:0.5", "whole number"},
	{Servers, "0", "from 1 up"},
	{Buffer, "1e19", "limit of 1e18"},
	{CLR, "0", "above 0 and below 1"},
	{CLR, "1", "above 0 and below 1"},
	{CLR, "3/2", "above 0 and below 1"},
	{Of, "systm", "did you mean system?"},
	{Arrivals, "poison", "did you mean poisson?"},
	{Arrivals, "poisson:2", "write poisson"},
	{Arrivals, "binomial", "write binomial:N"},
	{Arrivals, "binomial:1.5", "in binomial:N"},
	{Arrivals, "pmf:1,-1", "negative"},
	{Arrivals, "file:", "write file:PATH"},
	{HighDelay, "20", "as in 20,1e-9"},
}

func TestParseRefuses(t *testing.T) {
	for _, c := range refused {
		_, err := c.param.Parse(c.text)
		refusal, ok := errors.AsType[*queue.ParameterError](err)
		if !ok || refusal.Parameter != c.param.Name() || !strings.Contains(refusal.Reason, c.want) {
			t.Errorf("%v %s gives the error %v; want one on that flag with %q", c.param, c.text, err, c.want)
		}
	}
}

func TestKeyIgnoresSpelling(t *testing.T) {
	for _, c := range []struct {
		param Param
		a, b  string
		equal bool
	}{
		{Load, "0.8", "4/5", true},
		{Load, "0.8", "0.81", false},
		{CLR, "1e-3", "0.00100", true},
		{CLR, "1e-3", "1e-4", false},
		{CLR, "1/4", "0.25", true},
		{Arrivals, "pmf:0.5,0.5", "PMF:1/2,1/2", true},
		{Arrivals, "binomial:2", "negbinomial:2", false},
		{Arrivals, "file:A", "file:a", false},
		{HighDelay, "8,1e-6", "8,0.000001", true},
		{HighDelay, "8,1e-6", "8,1e-7", false},
	} {
		a, errA := c.param.Parse(c.a)
		b, errB := c.param.Parse(c.b)
		if err := errors.Join(errA, errB); err != nil {
			t.Fatal(err)
		}
		if equal := a[0].Key() == b[0].Key(); equal != c.equal {
			t.Errorf("%v: %s and %s have the keys %q and %q", c.param, c.a, c.b, a[0].Key(), b[0].Key())
		}
	}
}

func TestParseGrid(t *testing.T) {
	flags := map[Param][]string{Load: {"0.5", "0.7,0.9"}, Buffer: {"1:2"}}
	texts := func(p Param) []string { return flags[p] }
	grid, err := ParseGrid(texts)
	if got := textsOf(grid[Load]); err != nil || !slices.Equal(got, []string{"0.5", "0.7", "0.9"}) || len(grid[Buffer]) != 2 {
		t.Errorf("the loads are %v and the error %v", got, err)
	}
	flags[Buffer] = []string{"1:333334"}
	if grid, err = ParseGrid(texts); err == nil || grid[Load] != nil {
		t.Errorf("a million and two rows give the error %v, after %d loads were read", err, len(grid[Load]))
	}
}

// FuzzParse checks that a text is refused in the flag's name, or else gives
// values that are each read back from the text that a table would show.
func FuzzParse(f *testing.F) {
	for _, c := range slices.Concat(accepted, refused) {
		f.Add(uint8(c.param), c.text)
	}
	f.Fuzz(func(t *testing.T, index uint8, text string) {
		p := Param(index) % count
		least := definitions[p].syntax.count(text)
		if least > 1000 {
			t.Skip("a long range is slow, and no different")
		}
		values, err := p.Parse(text)
		if err != nil {
			if refusal, ok := errors.AsType[*queue.ParameterError](err); !ok || refusal.Parameter != p.Name() {
				t.Fatalf("the error %v does not blame %v", err, p)
			}
			return
		}
		if len(values) == 0 || float64(len(values)) < least {
			t.Fatalf("%d values, but at least %g were counted", len(values), least)
		}
		for _, v := range values {
			if again, err := p.Parse(v.Text); err != nil || len(again) != 1 || again[0].Key() != v.Key() {
				t.Fatalf("%q is read back as %q, %v", v.Text, textsOf(again), err)
			}
		}
	})
}

// FuzzRange compares a range of decimals with a loop over whole numbers.
func FuzzRange(f *testing.F) {
	f.Add(int16(50), int16(95), int16(5), uint8(2))
	f.Add(int16(9), int16(0), int16(-4), uint8(1))
	f.Add(int16(3), int16(1), int16(1), uint8(0))
	f.Add(int16(1), int16(3), int16(0), uint8(9))
	f.Add(int16(1), int16(3), int16(97), uint8(9))
	f.Fuzz(func(t *testing.T, from, to, step int16, places uint8) {
		unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
		scaled := func(n int) *big.Rat { return new(big.Rat).SetFrac(big.NewInt(int64(n)), unit) }
		var parts []string
		for _, n := range []int16{from, to, step} {
			parts = append(parts, scaled(int(n)).FloatString(int(places)))
		}
		var want []*big.Rat
		for n := int(from); step > 0 && n <= int(to) || step < 0 && n >= int(to); n += int(step) {
			want = append(want, scaled(n))
		}
		if len(want) == 1 && from != to {
			want = nil // must be refused: it is likely to mean FROM:STEP:TO
		}
		got, err := expand(strings.Join(parts, ":"))
		if (err != nil) != (want == nil) || !slices.EqualFunc(got, want, func(text string, r *big.Rat) bool {
			read, err := precise.ParseRat(text)
			return err == nil && read.Cmp(r) == 0
		}) {
			t.Errorf("%v gives %v, %v; want %v", parts, got, err, want)
		}
	})
}
