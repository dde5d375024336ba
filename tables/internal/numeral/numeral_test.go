package numeral

import (
	"regexp"
	"slices"
	"testing"
)

var spellings = []struct{ text, point, comma string }{
	{"12", "12", "12"},
	{"+12", "12", "12"},
	{"010/3", "010/3", "010/3"},
	{"-0.800", "-0.800", ""},
	{".5", "0.5", ""},
	{"5.", "5", ""},
	{"−1.5E−07", "-1.5e-07", ""},
	{"1.2D-10", "1.2e-10", ""},
	{"1.2d+05", "1.2e05", ""},
	{"0.12-109", "0.12e-109", ""},
	{"1.2 E-10", "1.2e-10", ""},
	{"1.2*^-10", "1.2e-10", ""},
	{"1.2`20.*^-10", "1.2e-10", ""},
	{"1.2×10^-10", "1.2e-10", ""},
	{"1.2 x 10^(-10)", "1.2e-10", ""},
	{"1.2*10**-10", "1.2e-10", ""},
	{"1.2·10⁻¹⁰", "1.2e-10", ""},
	{"1.2×10<sup>-10</sup>", "1.2e-10", ""},
	{`1.2\cdot10^{-10}`, "1.2e-10", ""},
	{`$1.2 \times 10^{-10}$`, "1.2e-10", ""},
	{`\num{1.2e-10}`, "1.2e-10", ""},
	{`10^{-3}`, "1e-3", "1e-3"},
	{"8.7e-187114", "8.7e-187114", ""},
	{`-\frac{10}{9}`, "-10/9", "-10/9"},
	{`\dfrac{-10}{9}`, "-10/9", "-10/9"},
	{`\tfrac12`, "1/2", "1/2"},
	{`-{136\over135}`, "-136/135", "-136/135"},
	{`$4 \over 3$`, "4/3", "4/3"},
	{`1{1\over2}`, "", ""},
	{`0.\overline{3}`, "", ""},
	{"9.55(-11)", "9.55e-11", ""},
	{"9.55(11)", "", ""},
	{"4 / -3", "-4/3", "-4/3"},
	{"4//3", "4/3", ""},
	{"Fraction(-4, 3)", "-4/3", ""},
	{"np.float64(1.25e-3)", "1.25e-3", ""},
	{"-8.0/3.", "-8/3", ""},
	{"0.50L", "0.50", ""},
	{"(0.5)", "", ""},
	{"P(0)", "", ""},
	{"0X1.8P-3", "0x1.8p-3", "0x1.8p-3"},
	{"0x1e", "0x1ep0", "0x1ep0"},
	{"12.5%", "12.5e-2", ""},
	{"１２．５", "12.5", ""},
	{"**0.25**", "0.25", ""},
	{"0.333…", "0.333", ""},
	{"0,125", "", "0.125"},
	{`0{,}5`, "", "0.5"},
	{"9,55E-11", "", "9.55e-11"},
	{"1,234e5", "", "1.234e5"},
	{"1,234", "1234", "1.234"},
	{"1.234", "1.234", "1234"},
	{"1,234.5", "1234.5", ""},
	{"1.234,5", "", "1234.5"},
	{"12,34,567", "1234567", ""},
	{"1\u202f234\u00a0567", "1234567", "1234567"},
	{"1'234", "1234", "1234"},
	{"1_000", "1000", "1000"},
	{`1\,148\,175`, "1148175", "1148175"},
	{"3.14159 26535 89", "3.141592653589", ""},

	{"", "", ""}, {"NaN", "", ""}, {"-", "", ""}, {"e5", "", ""}, {"1e", "", ""}, {"--1", "", ""},
	{"1 2", "", ""}, {"1,", "", ""}, {"1.2.3", "", ""}, {"0.5 12", "", ""}, {"1,23,4", "", ""},
	{"2024-01-15", "", ""}, {"1/2/3", "", ""}, {"1.5/2", "", ""}, {"2²", "", ""}, {"1½", "", ""},
	{`1\frac{1}{2}`, "", ""}, {`\frac{12}{34`, "", ""}, {"binomial:16", "", ""}, {"210^3", "", ""},
}

func TestRead(t *testing.T) {
	for _, c := range spellings {
		if point, comma := Read(c.text); point != c.point || comma != c.comma {
			t.Errorf("Read(%q) = %q, %q, want %q, %q", c.text, point, comma, c.point, c.comma)
		}
	}
}

func TestForms(t *testing.T) {
	if got := Forms(`10/9 \approx 1.11`); !slices.Equal(got, []string{"10/9", "1.11"}) {
		t.Errorf("got %q", got)
	}
}

var plain = regexp.MustCompile(`^-?(\d+/\d+|\d+(\.\d+)?(e-?\d+)?|0x[0-9a-f.]+p[-+]?\d+)$`)

// Whatever is read comes out plainly spelled and reads as itself, and the
// quick path agrees with the general one.
func FuzzRead(f *testing.F) {
	for _, c := range spellings {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		point, comma := Read(text)
		if slow := simplify(text); respell(slow, Point)+respell(slow, Comma) != "" && (point != respell(slow, Point) || comma != respell(slow, Comma)) {
			t.Fatalf("Read(%q) = %q, %q, but in general %q, %q", text, point, comma, respell(slow, Point), respell(slow, Comma))
		}
		for _, s := range []string{point, comma} {
			if again, _ := Read(s); s != "" && (!plain.MatchString(s) || again != s) {
				t.Fatalf("%q reads as %q, and that as %q", text, s, again)
			}
		}
	})
}
