package judge

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
)

// exact and enclosed give a number as a rational, and as balls that are never exact.
func exact(text string) Truth {
	r, err := precise.ParseRat(text)
	if err != nil {
		panic(err)
	}
	return Truth{Exact: r}
}

func enclosed(text string) Truth {
	var x precise.Real
	if d, err := precise.ParseDecimal(text); err == nil {
		x = d.Real()
	} else {
		x = precise.Exactly(exact(text).Exact)
	}
	return Truth{Real: func(ctx context.Context, prec uint) (precise.Ball, error) {
		ball, err := x(ctx, prec)
		return ball.Widen(ball.Ldexp(-int64(prec))), err
	}}
}

func judgeOne(t *testing.T, given string, truth Truth, tolerance Tolerance) Judgement {
	t.Helper()
	c := Checker{Tolerance: tolerance, Truth: func(context.Context, []string) (Truth, error) { return truth, nil }}
	result, err := c.Check(t.Context(), &tables.Listing{Entries: []tables.Entry{{Value: given}}})
	if err != nil {
		t.Fatalf("%.40s: %v", given, err)
	}
	return result.Judgements[0]
}

type verdict struct {
	given string
	truth Truth
	grade Grade
	right int
	note  string // a part of it; empty for no note
}

func testVerdicts(t *testing.T, tolerance Tolerance, cases []verdict) {
	t.Helper()
	for _, c := range cases {
		j := judgeOne(t, c.given, c.truth, tolerance)
		if tie := strings.Contains(j.Note, "on the border") || strings.Contains(j.Note, "cannot prove"); j.Tie != tie {
			t.Errorf("%.40s: Tie is %v, with the note %q", c.given, j.Tie, j.Note)
		}
		if j.Grade != c.grade || j.RightDigits != c.right || !strings.Contains(j.Note, c.note) || c.note == "" && j.Note != "" {
			t.Errorf("%.40s for %.40s: got %s, %d digits, %q; want %s, %d, %q", c.given, j.Value, j.Grade, j.RightDigits, j.Note, c.grade, c.right, c.note)
		}
	}
}

func TestDecimals(t *testing.T) {
	x := enclosed("1.23456789123")
	testVerdicts(t, Tolerance{}, []verdict{
		{"1.23457", x, Correct, 6, ""},
		{"1.23456", x, Truncated, 6, ""},
		{"1", x, Correct, 1, ""},
		{"1.23458", x, Wrong, 5, "digit 6 is changed from 7 to 8"},
		{"1.23956789", x, Wrong, 3, "digit 4 is changed from 4 to 9"},
		{"1.24356789", x, Wrong, 2, "digits 3 and 4 are swapped"},
		{"1.2456789", x, Wrong, 2, "digit 3 (3) is dropped"},
		{"1.20345679", x, Wrong, 2, "digit 3 (0) is extra"},
		{"-1.23457", x, Wrong, 0, "the sign is wrong"},
		{"1.23457e-2", x, Wrong, 0, "power of ten is off by -2"},
		{"7.77", x, Wrong, 0, ""},
		{"NaN", x, Wrong, 0, "not a number"},
		{"1/0", x, Wrong, 0, "denominator is 0"},
		{"-0.666", enclosed("-2/3"), Truncated, 3, ""},
		{"1.000", enclosed("0.99996"), Correct, 4, ""},
		{"0.99990", enclosed("1.00001"), Wrong, 4, ""},

		{"0", enclosed("8e-39"), Wrong, 0, "not 0"},
		{"0.0", enclosed("8e-39"), Wrong, 0, "not 0"},
		{"0.000000e00", enclosed("8e-39"), Wrong, 0, "not 0"},
		{"0.00e-2", enclosed("8e-39"), Correct, 0, "no significant digit"},
		{"0.00e-2", enclosed("8e-3"), Wrong, 0, "not 0"},
		{"04-Mar", x, Wrong, 0, "a date"},
		{"0.0000", enclosed("8e-39"), Correct, 0, "no significant digit"},
		{"0.00", enclosed("-0.007"), Truncated, 0, "no significant digit"},
		{"0.00", enclosed("0.07"), Wrong, 0, "not 0"},
		{"0", enclosed("0"), Correct, AllDigits, ""},
		{"1e-17", enclosed("0"), Wrong, 0, ""},
	})
}

// Exponents may be of any size, and NaN and inf are no numbers.
func TestExtremeEntries(t *testing.T) {
	testVerdicts(t, Tolerance{}, []verdict{
		{"8.74e-187114", enclosed("8.7372e-187114"), Correct, 3, ""},
		{"8.73e-1000000000", enclosed("8.7372e-1000000000"), Truncated, 3, ""},
		{"8.74e999999999", enclosed("8.7372e-187114"), Wrong, 0, "power of ten"},
		{"1.5e-999999999", exact("1/3"), Wrong, 0, "should be 0.33"},
		{"0e-999999999", exact("1/3"), Wrong, 0, "not 0"},
		{"inf", enclosed("1"), Wrong, 0, "not a number"},
		{"0." + strings.Repeat("6", precise.MaxDigits), exact("2/3"), Truncated, precise.MaxDigits, ""},
	})
}

func TestBorders(t *testing.T) {
	hair := strings.Repeat("0", 500) + "1"
	testVerdicts(t, Tolerance{}, []verdict{
		{"2.4", enclosed("2.4"), Correct, 2, ""},
		{"2.4000000000000000000000000", enclosed("2.4"), Correct, 26, ""},
		{"2.3999", enclosed("2.4"), Wrong, 4, "on the border"},
		{"0.12", enclosed("0.125"), Correct, 2, "on the border"},
		{"0.13", enclosed("0.125"), Correct, 2, "on the border"},
		{"0.13", enclosed("0.1249999999999999999999999999999999999999999999999999"), Wrong, 1, ""},
		{"0.14", exact("0.145"), Correct, 2, ""},
		{"0.15", exact("0.145"), Correct, 2, ""},
		{"0.14", exact("0.145" + hair), Truncated, 2, ""},
		{"-0.14", exact("-0.145" + hair), Truncated, 2, ""},
		{"2.39", exact("2.4"), Wrong, 2, "should be 2.40"},
	})
}

func TestFractions(t *testing.T) {
	x := exact("38698/42525")
	testVerdicts(t, Tolerance{}, []verdict{
		{"38698/42525", x, Correct, AllDigits, ""},
		{"077396/85050", x, Correct, AllDigits, "not in lowest terms"},
		{"-38698/42525", x, Wrong, 0, "the sign is wrong"},
		{"38968/42525", x, Wrong, 2, "the numerator alone is wrong: digits 3 and 4 are swapped"},
		{"38698/4225", x, Wrong, 0, "the denominator alone is wrong: digit 3 (5) is dropped"},
		{"386/425", x, Wrong, 2, "cut off after 3 digits"},
		{"42525/38698", x, Wrong, 1, "upside down"},
		{"38698", x, Wrong, 0, "the denominator is missing"},
		{"1", x, Wrong, 1, "an integer must be equal"},
		{"51", exact("50"), Wrong, 1, "digit 2 is changed"},
		{"12/5", enclosed("2.4"), Correct, 3 + tieDigits, "cannot prove equality"},
		{"12/5", enclosed("2.4" + strings.Repeat("0", 100) + "1"), Wrong, 3, ""},
		{"1/4", Truth{Real: precise.Exactly(big.NewRat(1, 4))}, Correct, AllDigits, ""},
	})
}

func TestHexadecimalFloats(t *testing.T) {
	tenth := enclosed("0.1")
	testVerdicts(t, Tolerance{}, []verdict{
		{"0x1.999999999999ap-04", tenth, Correct, 16, ""},
		{"0x1.9999999999999p-04", tenth, Truncated, 16, ""},
		{"-0x1.9999999999999p-04", enclosed("-0.1"), Truncated, 16, ""},
		{"0x1.999999999999cp-04", tenth, Wrong, 16, "2 ulps"},
		{"0x1.9ap-04", tenth, Wrong, 4, "ulps"},
		{"0x1p+00", enclosed("0.99999999999999995"), Correct, 16, ""},
		{"0x1p+00", enclosed("0.9999999999999999"), Wrong, 16, "1 ulp "},
		{"0x1p-1074", enclosed("6e-324"), Correct, 0, ""},
		{"0x0p+00", enclosed("1e-5000"), Correct, 0, ""},
	})
}

func TestTolerances(t *testing.T) {
	testVerdicts(t, Tolerance{Relative: big.NewRat(1, 1000)}, []verdict{
		{"0.33340000", enclosed("1/3"), Correct, 3, ""},
		{"0.3", enclosed("1/3"), Wrong, 1, ""},
		{"1.001", enclosed("1"), Correct, 3, "the value is on the border"},
		{"2.4", enclosed("2.4"), Correct, 2, ""},
		{"0", enclosed("1e-400"), Wrong, 0, "not 0"},
		{"1e-300", enclosed("0"), Wrong, 0, ""},
		{"3334/10001", exact("1/3"), Wrong, 4, "numerator"},
	})
	two := uint64(2)
	up := func(steps uint64) string {
		return strconv.FormatFloat(math.Float64frombits(math.Float64bits(0.1)+steps), 'g', -1, 64)
	}
	testVerdicts(t, Tolerance{ULPs: &two}, []verdict{
		{up(0), enclosed("0.1"), Correct, 1, ""},
		{up(2), enclosed("0.1"), Correct, 16, "2 ulps"},
		{up(3), enclosed("0.1"), Wrong, 16, "3 ulps"},
		{"0", enclosed("1e-400"), Correct, 0, "the nearest float64 is 0"},
		{"1e-500", enclosed("1e-400"), Wrong, 0, "outside the range"},
	})
}

// The slow twin grades with rationals, straight from the definition.
func TestAgainstTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	seen := make(map[Grade]int)
	for range trials.Count(t, 1500) {
		units := big.NewRat(random.Int64N(40_001)-20_000, []int64{1, 2, 3, 4, 7, 10, 100, 1000}[random.IntN(8)])
		printed := new(big.Int).Quo(units.Num(), units.Denom()).Int64() + random.Int64N(3) - 1
		exponent := random.IntN(61) - 30
		if printed == 0 {
			continue
		}
		excess := new(big.Rat).Sub(units, big.NewRat(printed, 1))
		if printed < 0 {
			excess.Neg(excess)
		}
		want := Wrong
		if new(big.Rat).Abs(excess).Cmp(big.NewRat(1, 2)) <= 0 {
			want = Correct
		} else if excess.Sign() > 0 && excess.Cmp(big.NewRat(1, 1)) < 0 {
			want = Truncated
		}
		seen[want]++
		given, right := fmt.Sprintf("%de%d", printed, exponent), fmt.Sprintf("%se%d/%s", units.Num(), exponent, units.Denom())
		for _, truth := range []Truth{exact(right), enclosed(right)} {
			if j := judgeOne(t, given, truth, Tolerance{}); j.Grade != want {
				t.Fatalf("%s for %s: got %s, want %s", given, right, j.Grade, want)
			}
		}
	}
	if min(seen[Correct], seen[Truncated], seen[Wrong]) < 50 {
		t.Errorf("too few of some grade: %v", seen)
	}
}

// Any text gets a grade, and only a number near the value passes.
func FuzzClaim(f *testing.F) {
	for _, seed := range []string{"0.333", "1/3", "-0/5", "0x1.5p-2", "0x.p0", "3e-1", "0e99999999999", "1e-99999999999999999", "NaN", "1/3!", "0.6667/2", "sqrt(2)-a^-2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, truth := range []Truth{exact("1000/3"), enclosed("1000/3")} {
			j := judgeOne(t, text, truth, Tolerance{})
			if x, err := strconv.ParseFloat(text, 64); err == nil && j.Grade != Wrong && x != 0 && math.Abs(x-333) > 34 {
				t.Fatalf("%q is %s", text, j.Grade)
			}
		}
	})
}
